/* The inner loops of the change of rate; see dsp/each_path.h. A vector holds successive outputs, so every
   path does the same sums. */

#include "dsp/floats_kernels.h"

KERNEL void ON_PATH(convolve)(const float *signal, const float *taps, float out[EFFECT_BLOCK]) {
    Floats sums[EFFECT_BLOCK / FLOAT_LANES] = {0};
    for (int tap = 0; tap < THIRD_RATE_TAPS; tap++)
        for (int v = 0; v < EFFECT_BLOCK / FLOAT_LANES; v++)
            sums[v] += *(const Floats *)(signal + tap + v * FLOAT_LANES) * taps[tap];
    for (int v = 0; v < EFFECT_BLOCK / FLOAT_LANES; v++)
        *(Floats *)(out + v * FLOAT_LANES) = sums[v];
}

KERNEL void ON_PATH(down)(ThirdRate *restrict state, const ThirdRateFilter *filter, const float *restrict in,
                          float *restrict out) {
    float phases[THIRD_RATE_FACTOR][EFFECT_BLOCK];
    for (int i = 0; i < EFFECT_BLOCK; i++)
        for (int phase = 0; phase < THIRD_RATE_FACTOR; phase++)
            state->going_down[phase][HISTORY + i] = in[THIRD_RATE_FACTOR * i + phase];
    for (int phase = 0; phase < THIRD_RATE_FACTOR; phase++) {
        float *signal = state->going_down[phase];
        ON_PATH(convolve)(signal, filter->taps[phase], phases[phase]);
        memcpy(signal, signal + EFFECT_BLOCK, HISTORY * sizeof *signal);
    }
    for (int i = 0; i < EFFECT_BLOCK; i++)
        out[i] = (phases[0][i] + phases[1][i] + phases[2][i]) * (1.0f / THIRD_RATE_FACTOR);
}

KERNEL void ON_PATH(up)(ThirdRate *restrict state, const ThirdRateFilter *filter, const float *restrict in,
                        float *restrict out) {
    float phases[THIRD_RATE_FACTOR][EFFECT_BLOCK], *signal = state->going_up;
    memcpy(signal + HISTORY, in, EFFECT_BLOCK * sizeof *in);
    for (int phase = 0; phase < THIRD_RATE_FACTOR; phase++)
        ON_PATH(convolve)(signal, filter->taps[THIRD_RATE_FACTOR - 1 - phase], phases[phase]);
    memcpy(signal, signal + EFFECT_BLOCK, HISTORY * sizeof *signal);
    for (int i = 0; i < EFFECT_BLOCK; i++)
        for (int phase = 0; phase < THIRD_RATE_FACTOR; phase++)
            out[THIRD_RATE_FACTOR * i + phase] = phases[phase][i];
}
