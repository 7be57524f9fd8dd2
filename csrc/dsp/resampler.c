#include "dsp/resampler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/kaiser.h"
#include "dsp/system.h"

/* Blending two of 64 rows leaves errors 90 dB down at a sixth of the input rate, and less below. */
enum { ROWS = 64, LANES = 16 };

static const double REJECTION_DB = 90;
static const double AUDIBLE_HZ = 20000;
static const double HIGHEST_STOP_HZ = 36000;
static const double NARROWEST_TRANSITION = 0.09; /* of the lower rate; narrower would add delay */

/* Walks through the input, a frame at a time. */
typedef struct {
    size_t position, whole_step;
    uint64_t fraction, fraction_step, denominator;
    double rows_per_fraction;
    int row;
    float blend; /* towards the next row */
} Cursor;

static inline Cursor cursor_of(const Resampler *resampler) {
    const uint64_t step = resampler->step, denominator = resampler->denominator;
    return (Cursor){resampler->position, step / denominator,
                    resampler->fraction, step % denominator,
                    denominator,         .rows_per_fraction = (double)ROWS / (double)denominator};
}

static inline void next_frame(Cursor *cursor) {
    cursor->fraction += cursor->fraction_step;
    bool carry = cursor->fraction >= cursor->denominator;
    cursor->fraction -= carry ? cursor->denominator : 0;
    cursor->position += cursor->whole_step + carry;
    double between_rows = (double)(int64_t)cursor->fraction * cursor->rows_per_fraction;
    cursor->row = (int)between_rows;
    cursor->blend = (float)(between_rows - cursor->row);
}

#define PATH_KERNELS "dsp/resampler_kernels.h"
#include "dsp/each_path.h"

/* Each row has a gain of exactly 1. `cutoff` is a fraction of the input rate. */
static void fill_kernel(float *kernel, size_t taps, double cutoff) {
    const double half = (double)taps / 2;
    for (int row = 0; row <= ROWS; row++, kernel += taps) {
        double sum = 0;
        for (size_t tap = 0; tap < taps; tap++) {
            double time = (double)tap + 1 - half - (double)row / ROWS;
            kernel[tap] = (float)kaiser_sinc(time, cutoff, half, REJECTION_DB);
            sum += kernel[tap];
        }
        for (size_t tap = 0; tap < taps; tap++)
            kernel[tap] = (float)(kernel[tap] / sum);
    }
}

/* `step` / `denominator` inputs make one frame. */
static bool init(Resampler *resampler, double input_hz, uint64_t step, uint64_t denominator, CpuPath path) {
    double lower_hz = fmin(input_hz, input_hz * (double)denominator / (double)step);
    /* Aliases may land above hearing, which shortens the filter. */
    double stop_hz = fmin(fmax(lower_hz / 2, lower_hz - AUDIBLE_HZ), HIGHEST_STOP_HZ);
    double pass_hz = fmin(AUDIBLE_HZ, stop_hz - NARROWEST_TRANSITION * fmin(lower_hz, 2 * stop_hz));
    double kaiser_taps = kaiser_transition(REJECTION_DB) * input_hz / (stop_hz - pass_hz);
    size_t taps = (size_t)ceil(kaiser_taps / LANES) * LANES;
    size_t capacity = taps + step / denominator + 1 + RESAMPLER_MAX_WRITE;
    *resampler = (Resampler){
        .path = path,
        .taps = taps,
        .kernel = system_aligned_alloc(LANES * sizeof(float), (ROWS + 1) * taps * sizeof(float)),
        .input = calloc(capacity, sizeof(float)),
        .capacity = capacity,
        .step = step,
        .denominator = denominator,
    };
    if (!resampler->kernel || !resampler->input) {
        resampler_free(resampler);
        return false;
    }
    fill_kernel(resampler->kernel, taps, (pass_hz + stop_hz) / 2 / input_hz);
    resampler_clear(resampler);
    return true;
}

bool resampler_init(Resampler *resampler, uint32_t clock_hz, uint32_t clock_divider, uint32_t output_hz,
                    CpuPath path) {
    return init(resampler, (double)clock_hz / clock_divider, clock_hz, (uint64_t)output_hz * clock_divider,
                path);
}

bool resampler_init_to_clock(Resampler *resampler, uint32_t input_hz, uint32_t clock_hz,
                             uint32_t clock_divider, CpuPath path) {
    return init(resampler, input_hz, (uint64_t)input_hz * clock_divider, clock_hz, path);
}

void resampler_free(Resampler *resampler) {
    system_aligned_free(resampler->kernel);
    free(resampler->input);
    *resampler = (Resampler){0};
}

void resampler_clear(Resampler *resampler) {
    memset(resampler->input, 0, resampler->taps * sizeof(float));
    resampler->filled = resampler->position = resampler->taps;
    resampler->fraction = 0;
}

size_t resampler_needed(const Resampler *resampler, size_t frames) {
    size_t end =
        resampler->position + (resampler->fraction + frames * resampler->step) / resampler->denominator;
    return end > resampler->filled ? end - resampler->filled : 0;
}

void resampler_write(Resampler *resampler, const float *in, size_t count) {
    if (resampler->filled + count > resampler->capacity) {
        size_t used_up = resampler->position - resampler->taps;
        resampler->filled -= used_up;
        resampler->position -= used_up;
        memmove(resampler->input, resampler->input + used_up, resampler->filled * sizeof(float));
    }
    memcpy(resampler->input + resampler->filled, in, count * sizeof(float));
    resampler->filled += count;
}

void resampler_read(Resampler *resampler, float *out, size_t frames) {
    FOR_PATH(resampler->path, read)(resampler, out, frames);
}

void resampler_read_pair(Resampler pair[2], float *left, float *right, size_t frames) {
    FOR_PATH(pair->path, read_pair)(pair, left, right, frames);
    pair[1].position = pair[0].position;
    pair[1].fraction = pair[0].fraction;
}
