#include "dsp/limiter.h"

#include <math.h>

static const float KNEE = 0.6f;
static const float CEILING = 0.95f;
/* Longer than a cycle of the deepest bass, so that the gain stands still under a steady chord. */
static const float HOLD_SECONDS = 0.05f;
static const float RELEASE_SECONDS = 0.25f;
/* Done before a new note is heard through the resampler and its own attack. */
static const float RISE_SECONDS = 0.0007f, LEAST_RISE = 0.001f;
static const float NEAR_PEAK = 0.94f;

void limiter_init(Limiter *limiter, uint32_t sample_rate) {
    *limiter = (Limiter){
        .peak = KNEE,
        .gain = 1,
        .release = expf(-1 / (RELEASE_SECONDS * (float)sample_rate)),
        .rise_frames = (uint32_t)(RISE_SECONDS * (float)sample_rate),
        .hold_frames = (uint32_t)(HOLD_SECONDS * (float)sample_rate),
    };
}

/* The edge of a new peak follows this curve, so it is rounded and never cut flat. */
static void set_peak(Limiter *limiter, float peak) {
    float excess = (peak - KNEE) / (CEILING - KNEE);
    limiter->peak = peak;
    limiter->gain = (KNEE + (CEILING - KNEE) * excess / (1 + excess)) / peak;
}

void limiter_expect(Limiter *limiter, float peak) {
    if (peak > limiter->peak * NEAR_PEAK)
        limiter->hold_left = 2 * limiter->hold_frames;
    if (peak > limiter->peak && peak > limiter->expected) {
        limiter->expected = peak;
        limiter->rise = fmaxf(LEAST_RISE, (peak - limiter->peak) / (float)limiter->rise_frames);
    }
}

static void rise_to_expected(Limiter *limiter) {
    if (limiter->peak < limiter->expected)
        set_peak(limiter, fminf(limiter->expected, limiter->peak + limiter->rise));
    else
        limiter->expected = 0;
}

static void follow(Limiter *limiter, float level) {
    if (limiter->expected > 0)
        rise_to_expected(limiter);
    if (level > limiter->peak * NEAR_PEAK && limiter->hold_left < limiter->hold_frames)
        limiter->hold_left = limiter->hold_frames;
    if (level > limiter->peak)
        set_peak(limiter, level);
    else if (limiter->hold_left > 0)
        limiter->hold_left--;
    else if (limiter->peak > KNEE)
        set_peak(limiter, fmaxf(KNEE, limiter->peak * limiter->release));
}

void limiter_run(Limiter *limiter, const float *left, const float *right, float *stereo, size_t frames) {
    Limiter state = *limiter;
    for (size_t i = 0; i < frames; i++) {
        float left_level = fabsf(left[i]), right_level = fabsf(right[i]);
        follow(&state, left_level > right_level ? left_level : right_level);
        stereo[2 * i] = left[i] * state.gain;
        stereo[2 * i + 1] = right[i] * state.gain;
    }
    *limiter = state;
}
