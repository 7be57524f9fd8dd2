#include "files/pcm24.h"

#include <math.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a step's low three bytes must come first");

enum { CHUNK = 256, FULL_SCALE = 1 << 23 };

/* Positive floats sort as their bits do, and the compiler vectorizes comparisons of integers. */
static inline int32_t bits_of(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float float_of(int32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* `peak` and the result are the bits of the peak so far. */
static int32_t round_to_steps(const float *samples, size_t count, int32_t *steps, int32_t peak) {
    for (size_t i = 0; i < count; i++) {
        int32_t sample = bits_of(samples[i]), size = sample & INT32_MAX;
        size &= -(size <= bits_of(INFINITY));
        size = size < bits_of(1) ? size : bits_of(1);
        peak = size > peak ? size : peak;
        /* From 2^23 on a float has no fraction, so the sum rounds and its low bits count the steps. */
        int32_t step = bits_of(float_of(size) * FULL_SCALE + FULL_SCALE) - bits_of(FULL_SCALE);
        step = sample < 0 ? -step : step;
        steps[i] = step - (step == FULL_SCALE);
    }
    return peak;
}

float pcm24_pack(const float *samples, size_t count, uint8_t *bytes) {
    int32_t peak = 0;
    for (size_t start = 0; start < count; start += CHUNK) {
        int32_t steps[CHUNK];
        size_t length = count - start < CHUNK ? count - start : CHUNK;
        peak = round_to_steps(samples + start, length, steps, peak);
        for (size_t i = 0; i < length; i++)
            memcpy(bytes + 3 * (start + i), &steps[i], sizeof steps[i]);
    }
    return float_of(peak);
}
