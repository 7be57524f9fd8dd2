/* Takes a chip's 15-bit levels down to an eighth of their rate. The arithmetic is exact. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "dsp/cpu.h"

enum {
    DECIMATOR_FACTOR = 8,
    DECIMATOR_TAPS = 32,
    DECIMATOR_BATCH = 16, /* both arrays need room for `count` rounded up to a multiple of this */
    DECIMATOR_GROUP = 4,  /* outputs to a bit of `moving` */
};

/* out[i] is the low-passed level of the DECIMATOR_TAPS inputs from in[i * DECIMATOR_FACTOR] on. A bit of
   `moving` may be 0 if all the inputs of that group of outputs are equal, which saves filtering them. */
void decimate(CpuPath path, const int16_t *in, float *out, size_t count, uint64_t moving);

/* The bits of `moving` for a level that changes in the inputs from `first` to `last`. These count from the
   newest DECIMATOR_FACTOR inputs of out[0]. */
static inline uint64_t decimator_groups(uint32_t first, uint32_t last) {
    enum { INPUTS = DECIMATOR_GROUP * DECIMATOR_FACTOR, REACH = DECIMATOR_TAPS - DECIMATOR_FACTOR - 1 };
    return (UINT64_C(2) << (last + REACH) / INPUTS) - (UINT64_C(1) << first / INPUTS);
}

/* One such output, without vectors. */
float decimate_one(const int16_t in[DECIMATOR_TAPS]);

/* The gain at a frequency given as a fraction of the input rate. */
double decimator_gain(double frequency);
