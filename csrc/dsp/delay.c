#include "dsp/delay.h"

static const float DARKEST_POLE = 0.88f; /* 840 Hz */

static float pole(const DelaySettings *settings) {
    return DARKEST_POLE * settings->damping * (2 - settings->damping);
}

void delay_init(Delay *delay, float **memory) {
    for (int side = 0; side < 2; side++)
        line_init(&delay->lines[side], DELAY_LONGEST_SECONDS * EFFECT_RATE, memory);
}

void delay_start(Delay *delay, const DelaySettings *settings) {
    for (int side = 0; side < 2; side++) {
        line_clear(&delay->lines[side]);
        delay->low_passed[side] = 0;
    }
    delay->tap = tap_still(effect_samples(settings->seconds));
    delay->feedback = eased_still(settings->feedback);
    delay->pole = eased_still(pole(settings));
    delay->crossing = eased_still(settings->ping_pong);
}

static void damp(Delay *delay, EffectBlock *echo) {
    float left = delay->low_passed[0], right = delay->low_passed[1], kept = delay->pole.ramp.to;
    for (int i = 0; i < EFFECT_BLOCK; i++) {
        echo->sides[0][i] = left = echo->sides[0][i] * (1 - kept) + left * kept;
        echo->sides[1][i] = right = echo->sides[1][i] * (1 - kept) + right * kept;
    }
    delay->low_passed[0] = left;
    delay->low_passed[1] = right;
}

void delay_run(Delay *delay, const DelaySettings *settings, const EffectBlock *in, EffectBlock *wet) {
    tap_follow(&delay->tap, effect_samples(settings->seconds));
    ease(&delay->feedback, settings->feedback);
    ease(&delay->pole, pole(settings));
    ease(&delay->crossing, settings->ping_pong);

    EffectBlock echo, next;
    for (int side = 0; side < 2; side++) {
        tap_read(delay->tap, &delay->lines[side], -EFFECT_LATENCY, wet->sides[side]);
        tap_read(delay->tap, &delay->lines[side], 0, echo.sides[side]);
    }
    damp(delay, &echo);
    for (int i = 0; i < EFFECT_BLOCK; i++) {
        float feedback = ramp_at(delay->feedback.ramp, i), crossing = ramp_at(delay->crossing.ramp, i);
        float left = echo.sides[0][i] * feedback, right = echo.sides[1][i] * feedback;
        float both = (in->sides[0][i] + in->sides[1][i]) * (float)M_SQRT1_2;
        next.sides[0][i] = mixf(in->sides[0][i] + left, both + right, crossing);
        next.sides[1][i] = mixf(in->sides[1][i] + right, left, crossing);
    }
    for (int side = 0; side < 2; side++)
        line_write(&delay->lines[side], next.sides[side]);
}
