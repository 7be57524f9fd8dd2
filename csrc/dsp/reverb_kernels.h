/* The reverb's inner loops; see dsp/each_path.h. Every loop is longer than a block, so a vector holds
   successive samples of one line, and every path does the same sums. */

#include "dsp/floats_kernels.h"

/* A Hadamard matrix, as two rounds that each mix the rows in fours. */
KERNEL void ON_PATH(mix_rows)(Rows rows) {
    for (int apart = 1; apart <= 4; apart *= 4) {
        for (int group = 0; group < 4; group++) {
            int first = group * 4 / apart;
            for (int i = 0; i < EFFECT_BLOCK; i += FLOAT_LANES) {
                Floats *a = (Floats *)&rows[first][i], *b = (Floats *)&rows[first + apart][i];
                Floats *c = (Floats *)&rows[first + 2 * apart][i], *d = (Floats *)&rows[first + 3 * apart][i];
                Floats sums[2] = {*a + *b, *c + *d}, differences[2] = {*a - *b, *c - *d};
                *a = sums[0] + sums[1];
                *b = differences[0] + differences[1];
                *c = sums[0] - sums[1];
                *d = differences[0] - differences[1];
            }
        }
    }
}

KERNEL void ON_PATH(diffuse)(Reverb *reverb) {
    _Alignas(32) Rows rows;
    for (int line = 0; line < REVERB_LINES; line++) {
        const float *tap = line_window(&reverb->tapped[line % 2], EFFECT_BLOCK + TAPS[line]);
        for (int i = 0; i < EFFECT_BLOCK; i += FLOAT_LANES)
            *(Floats *)&rows[line][i] = *(const Floats *)&tap[i] * sign(TAP_SIGNS, line);
    }
    ON_PATH(mix_rows)(rows);
    for (int line = 0; line < REVERB_LINES; line++)
        line_write(&reverb->diffusers[line], rows[line]);
}

KERNEL void ON_PATH(read_damped)(const Reverb *reverb, int line, float *restrict row) {
    const float *x = line_window(&reverb->loops[line], LOOPS[line] + SMOOTHING_REACH) + SMOOTHING_REACH;
    const ReverbGains *from = &reverb->last_gains, *to = &reverb->gains;
    Ramp plain = {from->plain[line], to->plain[line]}, smoothed = {from->smoothed[line], to->smoothed[line]};
    for (int i = 0; i < EFFECT_BLOCK; i++) {
        float sum = 4 * x[i] + 3 * (x[i - 1] + x[i + 1]) + 2 * (x[i - 2] + x[i + 2]) + (x[i - 3] + x[i + 3]);
        row[i] = ramp_at(plain, i) * x[i] + ramp_at(smoothed, i) * sum;
    }
}

KERNEL void ON_PATH(rotate)(float *restrict first, float *restrict second, Angle from, Angle to) {
    for (int i = 0; i < EFFECT_BLOCK; i++) {
        float cosine = ramp_at((Ramp){from.cosine, to.cosine}, i);
        float sine = ramp_at((Ramp){from.sine, to.sine}, i);
        float a = first[i], b = second[i];
        first[i] = cosine * a - sine * b;
        second[i] = sine * a + cosine * b;
    }
}

KERNEL void ON_PATH(circulate)(Reverb *reverb, EffectBlock *wet) {
    _Alignas(32) Rows rows;
    for (int line = 0; line < REVERB_LINES; line++)
        ON_PATH(read_damped)(reverb, line, rows[line]);
    for (int pair = 0; pair < REVERB_LINES / 2; pair++) {
        Angle from = reverb->angles[pair], to = reverb->angles[pair] = turned(from, ROTATION_HZ[pair]);
        ON_PATH(rotate)(rows[2 * pair], rows[2 * pair + 1], from, to);
    }
    for (int line = 0; line < REVERB_LINES; line++) {
        const float *diffused = line_window(&reverb->diffusers[line], EFFECT_BLOCK + DIFFUSERS[line]);
        for (int i = 0; i < EFFECT_BLOCK; i += FLOAT_LANES)
            *(Floats *)&rows[line][i] += *(const Floats *)&diffused[i] * sign(DIFFUSER_SIGNS, line);
    }
    ON_PATH(mix_rows)(rows);
    for (int line = 0; line < REVERB_LINES; line++)
        line_write(&reverb->loops[line], rows[line]);
    memcpy(wet->sides, rows, sizeof wet->sides);
}
