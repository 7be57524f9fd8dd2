/* The PSG's counters and noise register. A run of up to 64 ticks is worked out at once:
   bit i of a word tells the state after the run's tick i. */
#pragma once

#include <stdbool.h>

#include "chips/psg_tables.h"

/* A counter, and the flip-flop that it toggles. */
typedef struct {
    uint32_t period, count; /* ticks */
    bool high;
} PsgCounter;

typedef struct {
    PsgCounter tones[PSG_CHANNELS], noise, envelope;
    uint32_t noise_bits;
    uint32_t envelope_position; /* in a shape's two ramps */
} PsgGenerators;

enum { PSG_NOISE_BITS = 17, PSG_NOISE_TAP = 3 };

typedef struct {
    uint64_t fires, high;
} PsgWave;

static inline uint64_t psg_all_ticks_if(bool condition) {
    return -(uint64_t)condition;
}

static inline uint64_t psg_first_ticks(unsigned ticks) {
    return UINT64_MAX >> (PSG_RUN_TICKS - ticks);
}

/* The count goes up, and fires once it is at or past the period. So a new period never restarts it. */
static inline PsgWave psg_run_counter(PsgCounter *counter, const PsgTables *tables, unsigned ticks) {
    PsgWave wave = {.high = psg_all_ticks_if(counter->high)};
    uint32_t first = counter->count < counter->period ? counter->period - counter->count - 1 : 0;
    if (first >= ticks) {
        counter->count += ticks;
        return wave;
    }
    uint32_t period = counter->period < PSG_RUN_TICKS ? counter->period : PSG_RUN_TICKS;
    wave.fires = tables->firings[period] << first & psg_first_ticks(ticks);
    wave.high ^= tables->squares[period] << first;
    counter->count = ticks - (PSG_RUN_TICKS - (unsigned)__builtin_clzll(wave.fires));
    counter->high = wave.high >> (ticks - 1) & 1;
    return wave;
}

static inline uint64_t psg_every_second_firing(PsgWave wave) {
    return wave.fires & ~wave.high;
}

/* Returns the noise output, or anything at all unless it is `heard`. */
static inline uint64_t psg_run_noise(PsgGenerators *generators, const PsgTables *tables, unsigned ticks,
                                     bool heard) {
    uint64_t shifts = psg_every_second_firing(psg_run_counter(&generators->noise, tables, ticks));

    /* Lay the coming bits out above the register. The taps lie so low that 14 are known at a time. */
    enum { KNOWN = PSG_NOISE_BITS - PSG_NOISE_TAP };
    uint64_t bits = generators->noise_bits;
    for (unsigned done = 0; done < PSG_RUN_TICKS / 2; done += KNOWN)
        bits |= ((bits ^ bits >> PSG_NOISE_TAP) >> done & ((1 << KNOWN) - 1)) << (PSG_NOISE_BITS + done);
    generators->noise_bits = bits >> __builtin_popcountll(shifts) & ((1 << PSG_NOISE_BITS) - 1);

    uint64_t high = psg_all_ticks_if(bits & 1);
    if (heard)
        for (uint64_t changes = bits ^ bits >> 1; shifts; shifts &= shifts - 1, changes >>= 1)
            high ^= (shifts | -shifts) & psg_all_ticks_if(changes & 1);
    return high;
}

static inline bool psg_shape_repeats(unsigned shape) {
    return (shape & (PSG_SHAPE_CONTINUE | PSG_SHAPE_HOLD)) == PSG_SHAPE_CONTINUE;
}

/* Returns the ticks at which the envelope moves on. A shape that holds stops just past its first ramp. */
static inline uint64_t psg_run_envelope(PsgGenerators *generators, const PsgTables *tables, unsigned ticks,
                                        unsigned shape) {
    PsgWave wave = psg_run_counter(&generators->envelope, tables, ticks);
    uint64_t moves = tables->model == PSG_AY ? psg_every_second_firing(wave) : wave.fires;
    bool repeats = psg_shape_repeats(shape);
    if (!moves || (!repeats && generators->envelope_position == PSG_RAMP_STEPS))
        return 0;
    unsigned position =
        generators->envelope_position + tables->envelope_stride * (unsigned)__builtin_popcountll(moves);
    for (; !repeats && position > PSG_RAMP_STEPS; position -= tables->envelope_stride)
        moves ^= UINT64_C(1) << (PSG_RUN_TICKS - 1 - __builtin_clzll(moves));
    generators->envelope_position = position % (2 * PSG_RAMP_STEPS);
    return moves;
}
