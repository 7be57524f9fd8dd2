/* What the effects share. They run at one rate, whatever the output's, and always a whole block at a time: so
   they sound alike everywhere, and their loops have a fixed length that suits vectors. */
#pragma once

#include <stdbool.h>

#include "dsp/scalar.h"

enum { EFFECT_RATE = 41052, EFFECT_BLOCK = 32 };

/* Samples by which an effect's output is heard late: one block, and the filters of dsp/third_rate.h. Each
   effect takes that off its own delay. */
enum { EFFECT_LATENCY = 48 };

typedef struct {
    float sides[2][EFFECT_BLOCK];
} EffectBlock;

static inline int effect_samples(float seconds) {
    return (int)(seconds * EFFECT_RATE + 0.5f);
}

/* A setting that follows its goal with a lag of 25 ms, and in a straight line within a block. */
typedef struct {
    float from, to;
} Eased;

static inline Eased eased_still(float value) {
    return (Eased){value, value};
}

/* Moves on by one block. */
static inline void ease(Eased *eased, float goal) {
    eased->from = eased->to;
    eased->to = fabsf(goal - eased->to) < 1e-5f * (1 + goal) ? goal : mixf(eased->to, goal, 1 / 32.0f);
}

static inline float eased_at(Eased eased, int sample) {
    return mixf(eased.from, eased.to, (float)sample * (1.0f / EFFECT_BLOCK));
}
