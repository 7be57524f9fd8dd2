/* Converts mono audio between any two rates with a polyphase FIR. Time is kept in whole numbers, so it
   never drifts, and the output is the same however it is split and on every CpuPath. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dsp/cpu.h"

/* The most input that may be written beyond what the next frame needs. */
enum { RESAMPLER_MAX_WRITE = 2048 };

typedef struct {
    CpuPath path;
    size_t taps;
    float *kernel; /* rows of `taps`, for evenly spaced fractions of an input sample */
    float *input;
    size_t capacity, filled;
    size_t position;   /* the last frame was made from the `taps` inputs before this one... */
    uint64_t fraction; /* ...and lay this far on, in 1/denominator of an input */
    uint64_t step;     /* between frames, likewise */
    uint64_t denominator;
} Resampler;

/* From clock_hz / clock_divider to output_hz. False if memory ran out. */
bool resampler_init(Resampler *resampler, uint32_t clock_hz, uint32_t clock_divider, uint32_t output_hz,
                    CpuPath path);
/* The other way: from input_hz to clock_hz / clock_divider. */
bool resampler_init_to_clock(Resampler *resampler, uint32_t input_hz, uint32_t clock_hz,
                             uint32_t clock_divider, CpuPath path);
/* Also safe on one that is all zero, or whose init failed. */
void resampler_free(Resampler *resampler);
/* Back to just initialised. */
void resampler_clear(Resampler *resampler);

/* The least further input after which `frames` can be read. The first n frames need
   floor(n * input rate / output rate) inputs, so it never looks ahead. */
size_t resampler_needed(const Resampler *resampler, size_t frames);
void resampler_write(Resampler *resampler, const float *in, size_t count);
void resampler_read(Resampler *resampler, float *out, size_t frames);
/* For two that are always written and read alike. It is cheaper than two reads, and rounds a little
 * otherwise. */
void resampler_read_pair(Resampler pair[2], float *left, float *right, size_t frames);
