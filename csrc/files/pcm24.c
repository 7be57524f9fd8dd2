#include "files/pcm24.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a step's low three bytes must come first");

enum { CHUNK = 256, HIGHEST_STEP = (1 << 23) - 1 };

/* Positive floats sort as their bits do, and the compiler vectorizes comparisons of integers. */
typedef union {
    float value;
    int32_t bits;
} Float;

static const Float ONE = {1}, INFINITE = {__builtin_inff()}, FULL_SCALE = {0x1p23f};

/* Returns the peak so far. */
static Float round_to_steps(const float *samples, size_t count, int32_t *steps, Float peak) {
    for (size_t i = 0; i < count; i++) {
        Float sample = {samples[i]}, size = {.bits = sample.bits & INT32_MAX};
        size.bits = size.bits > INFINITE.bits ? 0 : size.bits;
        size.bits = size.bits < ONE.bits ? size.bits : ONE.bits;
        peak.bits = size.bits > peak.bits ? size.bits : peak.bits;
        /* From 2^23 on a float has no fraction, so the sum rounds and its low bits count the steps. */
        Float rounded = {size.value * FULL_SCALE.value + FULL_SCALE.value};
        int32_t step = rounded.bits - FULL_SCALE.bits;
        step = sample.bits < 0 ? -step : step;
        steps[i] = step < HIGHEST_STEP ? step : HIGHEST_STEP;
    }
    return peak;
}

float pcm24_pack(const float *samples, size_t count, uint8_t *bytes) {
    Float peak = {0};
    for (size_t start = 0; start < count; start += CHUNK) {
        int32_t steps[CHUNK];
        size_t length = count - start < CHUNK ? count - start : CHUNK;
        peak = round_to_steps(samples + start, length, steps, peak);
        for (size_t i = 0; i < length; i++)
            memcpy(bytes + 3 * (start + i), &steps[i], sizeof steps[i]);
    }
    return peak.value;
}
