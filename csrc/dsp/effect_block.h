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

/* A straight line through one block. */
typedef struct {
    float from, to;
} Ramp;

static inline float ramp_at(Ramp ramp, int sample) {
    return mixf(ramp.from, ramp.to, (float)sample * (1.0f / EFFECT_BLOCK));
}

/* A setting that follows its goal through two lags of 12 ms, so that it starts to move without a corner. */
typedef struct {
    float halfway; /* after the first lag */
    Ramp ramp;
} Eased;

static inline Eased eased_still(float value) {
    return (Eased){value, {value, value}};
}

static inline float lagged(float value, float goal) {
    return fabsf(goal - value) < 1e-5f * (1 + fabsf(goal)) ? goal : mixf(value, goal, 1 / 16.0f);
}

/* Moves on by one block. */
static inline void ease(Eased *eased, float goal) {
    eased->halfway = lagged(eased->halfway, goal);
    eased->ramp = (Ramp){eased->ramp.to, lagged(eased->ramp.to, eased->halfway)};
}

static inline bool eased_rests_at(Eased eased, float value) {
    return eased.ramp.from == value && eased.ramp.to == value;
}
