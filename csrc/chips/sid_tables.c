#include "chips/sid_tables.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "dsp/decimator.h"

enum { ENVELOPE_BITS = 8, CUTOFF_BITS = 11 };

static const double OUTPUT_LOWPASS_HZ = 15915; /* 10 kohm and 1 nF on the C64's board */
static const double OUTPUT_HIGHPASS_HZ = 15.9; /* its 10 uF into 1 kohm */
static const double HIGHEST_CUTOFF = 0.3;      /* of the sample rate; only slow clocks get there */

/* The 6581's distortion, in the units of drive_of(). */
static const double DRIVE_PER_SWING = 68, DRIVE_KNEE = 5, MOST_DRIVE = 130;
static const double STABLE_DRIVE = 0.66; /* per sample; only slow clocks get there */

/* The weight of each bit of an R-2R ladder, scaled so that all of them add up to the highest code. The
   8580's ladders are true. The 6581's lack the end resistor and have 2R/R = 2.2 (Dag Lem). */
static void solve_ladder(SidModel model, int bits, double *weights) {
    const double leg = model == SID_6581 ? 2.2 : 2;
    double below = model == SID_6581 ? INFINITY : leg, sum = 0; /* resistance towards the low bits */
    for (int bit = 0; bit < bits; bit++) {
        double passed_on = leg / (leg + below);
        for (int lower = 0; lower < bit; lower++)
            weights[lower] *= passed_on;
        weights[bit] = 1 - passed_on;
        below = 1 + leg * weights[bit];
    }
    for (int bit = 0; bit < bits; bit++)
        sum += weights[bit];
    for (int bit = 0; bit < bits; bit++)
        weights[bit] *= ((1 << bits) - 1) / sum;
}

static double ladder_output(const double *weights, unsigned code) {
    double sum = 0;
    for (; code; code >>= 1, weights++)
        sum += code & 1 ? *weights : 0;
    return sum;
}

static void fill_wave_dac(SidTables *tables) {
    double weights[SID_WAVE_BITS];
    solve_ladder(tables->model, SID_WAVE_BITS, weights);
    for (int bit = 0; bit < SID_WAVE_BITS; bit++)
        weights[bit] = round(weights[bit] * SID_WAVE_FULL_SCALE / (SID_PHASES - 1));
    tables->wave_dac[0] = 0;
    for (int bit = 0; bit < SID_WAVE_BITS; bit++)
        for (int lower = 0; lower < 1 << bit; lower++)
            tables->wave_dac[1 << bit | lower] = (int16_t)(tables->wave_dac[lower] + (int)weights[bit]);
}

/* The ladder is close enough to a straight line that what `step` leaves over is small. */
static void split_by_nibble(SidSlope *slope, bool folded) {
    const int16_t *levels = slope->by_phase;
    const int centre = 0x80, step = (levels[centre] + centre / 2) / centre;
    const int mean_excess = (levels[0xFF] - step * 0xFF) / 2;
    SidNibbleDac *dac = &slope->by_nibble;
    dac->step = (uint8_t)step;
    for (int nibble = 0; nibble < 16; nibble++) {
        int top = levels[nibble << 8 | (folded && nibble >= 8 ? 0xFF : 0)] + step * centre + mean_excess;
        dac->top_high[nibble] = (int8_t)(top >> 8);
        dac->top_low[nibble] = (int8_t)top;
        dac->middle[nibble ^ centre >> 4] = (int8_t)(levels[nibble << 4] - step * (nibble << 4));
        dac->bottom[nibble] = (int8_t)(levels[nibble] - step * nibble - mean_excess);
    }
}

static void fill_slopes(SidTables *tables) {
    memcpy(tables->sawtooth.by_phase, tables->wave_dac, sizeof tables->wave_dac);
    int16_t *triangle = tables->triangle.by_phase;
    for (int phase = 0; phase < SID_PHASES / 2; phase++)
        triangle[phase] = triangle[SID_PHASES - 1 - phase] = tables->wave_dac[2 * phase];
    split_by_nibble(&tables->sawtooth, false);
    split_by_nibble(&tables->triangle, true);
}

static void fill_combined(SidTables *tables) {
    for (SidCombination combination = 0; combination < SID_COMBINATIONS; combination++) {
        sid_combined_fill(tables->combined[combination], tables->model, combination);
        for (unsigned phase = 0; phase < SID_PHASES; phase++)
            tables->combined_level[combination][phase] =
                tables->wave_dac[tables->combined[combination][phase]];
    }
}

static void fill_envelope_dac(SidTables *tables) {
    double weights[ENVELOPE_BITS];
    solve_ladder(tables->model, ENVELOPE_BITS, weights);
    for (unsigned level = 0; level < 256; level++)
        tables->envelope_dac[level] = (float)(ladder_output(weights, level) / 255);
}

static double integrator_gain(const SidTables *tables, double hz) {
    return tan(M_PI * fmin(hz / tables->sample_hz, HIGHEST_CUTOFF));
}

/* Fitted to chip 8580R5 3691. The data sheet puts the bottom at 30 Hz. */
static SidCutoffResistor cutoff_8580(const SidTables *tables, double dac) {
    double hz = hypot(30, dac * (6.876 - 0.000258 * dac));
    return (SidCutoffResistor){.hz = (float)hz, .fixed_gain = (float)integrator_gain(tables, hz)};
}

/* Drives are stated as the square root of the Hz that they add. */
static double drive_of(const SidTables *tables, double root_hz) {
    return root_hz * sqrt(M_PI / tables->sample_hz);
}

/* The curve has Dag Lem's form, fitted to chip 6581R4AR 3789 at the default brightness. Chips differ
   mostly in where its rise lies; the range is that of his brightest and darkest. */
static SidCutoffResistor cutoff_6581(const SidTables *tables, double dac, double brightness) {
    const double floor_hz = 324, rise_hz = 25400, middle = 1553, width = 313, middle_range = 1560;
    double past_middle = dac - middle + middle_range * (brightness - SID_DEFAULT_BRIGHTNESS);
    double hz = floor_hz + rise_hz / (1 + exp(-2 * past_middle / width));
    double gain = integrator_gain(tables, hz), knee = drive_of(tables, DRIVE_KNEE);
    /* The foot of the curve is the transistor's soft threshold: there the drive is below zero. */
    double conducting = sqrt(gain - integrator_gain(tables, floor_hz));
    double drive = knee * log(expm1(conducting / knee)), least = fmax(drive, 0);
    double most = fmax(least, fmin(drive_of(tables, MOST_DRIVE), STABLE_DRIVE));
    return (SidCutoffResistor){(float)dac,   (float)hz,    (float)(gain - least * least),
                               (float)drive, (float)least, (float)most};
}

static void fill_filter(SidTables *tables, float brightness) {
    const bool is_6581 = tables->model == SID_6581;
    double weights[CUTOFF_BITS];
    solve_ladder(tables->model, CUTOFF_BITS, weights);
    for (unsigned fc = 0; fc < SID_CUTOFFS; fc++) {
        double dac = ladder_output(weights, fc);
        tables->cutoffs[fc] = is_6581 ? cutoff_6581(tables, dac, brightness) : cutoff_8580(tables, dac);
    }
    tables->drive_per_signal = (float)drive_of(tables, DRIVE_PER_SWING);
    /* By the dies' resistors, damping falls in a straight line on the 6581 and Q doubles every 8 steps on
       the 8580. The 6581's weak amplifiers stop it at a Q of 2. */
    for (int resonance = 0; resonance < 16; resonance++)
        tables->damping[resonance] =
            (float)(is_6581 ? M_SQRT2 - (M_SQRT2 - 0.5) * resonance / 15 : exp2((4 - resonance) / 8.0));
}

/* The z for which (1 - z/Z) / (1 - z) has the squared gain 1 + `curvature` sin^2(w/2). */
static double root_for(double curvature) {
    return (sqrt(1 + curvature) - 1) / (sqrt(1 + curvature) + 1);
}

/* The low-pass's zero also makes up for the decimator's droop, exactly so at `matched`. */
static void fill_output_stage(SidTables *tables) {
    const double matched = 0.13; /* of the sample rate */
    double corner = OUTPUT_LOWPASS_HZ / tables->sample_hz, sine_squared = pow(sin(M_PI * matched), 2);
    double wanted = 1 / (1 + pow(matched / corner, 2)) / pow(decimator_gain(matched / DECIMATOR_FACTOR), 2);
    double pole_curvature = pow(M_PI * corner, -2);
    double zero = root_for((wanted * (1 + pole_curvature * sine_squared) - 1) / sine_squared);
    double pole = root_for(pole_curvature), gain = (1 - pole) / (1 - zero);
    tables->lowpass_pole = (float)pole;
    tables->lowpass_now = (float)gain;
    tables->lowpass_before = (float)(-zero * gain);
    tables->highpass_pole = (float)exp(-2 * M_PI * OUTPUT_HIGHPASS_HZ / tables->sample_hz);
}

void sid_tables_init(SidTables *tables, SidModel model, double clock_hz, float brightness, CpuPath path) {
    tables->model = model;
    tables->path = path;
    tables->brightness = brightness;
    tables->sample_hz = (float)(clock_hz / SID_CYCLES_PER_SAMPLE);
    fill_wave_dac(tables);
    fill_slopes(tables);
    fill_combined(tables);
    fill_envelope_dac(tables);
    fill_filter(tables, brightness);
    fill_output_stage(tables);
}

float sid_cutoff_hz(const SidTables *tables, unsigned fc) {
    return tables->cutoffs[fc % SID_CUTOFFS].hz;
}

SidCutoffResistor sid_shifted_cutoff(const SidTables *tables, unsigned fc, float shift) {
    const SidCutoffResistor *own = &tables->cutoffs[fc % SID_CUTOFFS];
    return tables->model == SID_6581 ? cutoff_6581(tables, own->code, tables->brightness + shift) : *own;
}
