/* Written by scripts/fit_atari_mix.py. */
.quiet_gain = 0.5491f,
.rise = 0.1785f,
.rise_level = 0.0612f,
.loading = 0.3889f,
.ceiling = 0.7259f,
.ceiling_slope = 1.7750f,
.ceiling_curve = -0.2052f,
