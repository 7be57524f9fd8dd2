/* Takes a block of one signal down to the effects' rate, a third of the mix's, and another back up. */
#pragma once

#include "dsp/cpu.h"
#include "dsp/effect_block.h"

enum { THIRD_RATE_FACTOR = 3, FULL_RATE_BLOCK = THIRD_RATE_FACTOR * EFFECT_BLOCK, THIRD_RATE_TAPS = 17 };

/* A low-pass, as one row of taps for each of three successive full-rate samples. */
typedef struct {
    CpuPath path;
    float taps[THIRD_RATE_FACTOR][THIRD_RATE_TAPS];
} ThirdRateFilter;

/* The recent past of a signal. It starts as all zero. */
typedef struct {
    float going_down[THIRD_RATE_FACTOR][THIRD_RATE_TAPS - 1 + EFFECT_BLOCK];
    float going_up[THIRD_RATE_TAPS - 1 + EFFECT_BLOCK];
} ThirdRate;

void third_rate_filter_init(ThirdRateFilter *filter, CpuPath path);

/* Together they delay by THIRD_RATE_TAPS - 1 samples at the lower rate. */
void third_rate_down(ThirdRate *state, const ThirdRateFilter *filter, const float in[FULL_RATE_BLOCK],
                     float out[EFFECT_BLOCK]);
void third_rate_up(ThirdRate *state, const ThirdRateFilter *filter, const float in[EFFECT_BLOCK],
                   float out[FULL_RATE_BLOCK]);
