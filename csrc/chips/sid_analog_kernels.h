/* The SID's filter, mixer and output stage, one chip to a lane; see dsp/each_path.h. An 8580 is the same
   circuit with no drive in its resistors and no bend in its amplifiers. */
#include "dsp/floats_kernels.h"

#define Circuits ON_PATH(Circuits)
#define Outputs ON_PATH(Outputs)
#define Lanes ON_PATH(Lanes)
#define ALWAYS_INLINE KERNEL __attribute__((always_inline))

typedef struct {
    Floats state[SID_STATES], settings[SID_SETTINGS];
    Floats drive_per_signal, lowpass_pole, lowpass_now, lowpass_before, highpass_pole;
} Circuits;

typedef struct {
    Floats low, band;
} Outputs;

ALWAYS_INLINE void ON_PATH(take_tables)(Circuits *circuits, const SidTables *tables) {
    circuits->drive_per_signal = tables->drive_per_signal - (Floats){0};
    circuits->lowpass_pole = tables->lowpass_pole - (Floats){0};
    circuits->lowpass_now = tables->lowpass_now - (Floats){0};
    circuits->lowpass_before = tables->lowpass_before - (Floats){0};
    circuits->highpass_pole = tables->highpass_pole - (Floats){0};
}

/* The 6581's cutoff resistors are transistors. Past their threshold they conduct by the square of their
   drive, and one polarity of the signal across them adds to that drive: loud input throws the filter open
   for part of each wave. */
ALWAYS_INLINE Floats ON_PATH(transistor_gain)(const Floats *settings, Floats drive) {
    drive = ON_PATH(clamped)(drive, settings[SID_SET_LEAST_DRIVE], settings[SID_SET_MOST_DRIVE]);
    return settings[SID_SET_FIXED_GAIN] + drive * drive;
}

/* A state-variable filter with trapezoidal integrators, each with its own gain, arranged to keep the chain
   from one sample to the next short. The gains take the signal from two samples back, which lets the
   processor work on two samples at once. */
ALWAYS_INLINE Outputs ON_PATH(filter_step)(const Circuits *circuits, Floats *state, Floats in) {
    const Floats *settings = circuits->settings, drive = settings[SID_SET_DRIVE],
                 damping = settings[SID_SET_DAMPING];
    const Floats coupling = circuits->drive_per_signal;
    Floats band_gain = ON_PATH(transistor_gain)(settings, drive - coupling * state[SID_STATE_OLDER_HIGH]);
    Floats low_gain = ON_PATH(transistor_gain)(settings, drive + coupling * state[SID_STATE_OLDER_BAND]);
    Floats feedback = damping + low_gain, scale = 1 / (1 + band_gain * feedback);
    Floats rest = in - state[SID_STATE_LOW];
    Floats band = (state[SID_STATE_BAND] + band_gain * rest) * scale;
    Floats low = state[SID_STATE_LOW] + low_gain * band;
    state[SID_STATE_OLDER_HIGH] = state[SID_STATE_LAST_HIGH];
    state[SID_STATE_OLDER_BAND] = state[SID_STATE_LAST_BAND];
    state[SID_STATE_LAST_HIGH] = (rest - feedback * state[SID_STATE_BAND]) * scale;
    state[SID_STATE_LAST_BAND] = band;
    state[SID_STATE_BAND] = (band + band) - state[SID_STATE_BAND];
    state[SID_STATE_LOW] += (low_gain + low_gain) * band;
    return (Outputs){low, band};
}

/* The mixer, whose amplifier flattens towards its rails. */
ALWAYS_INLINE Floats ON_PATH(mixer_step)(const Floats *settings, Floats filtered, Floats direct,
                                         Outputs outputs) {
    Floats high = filtered - outputs.low - settings[SID_SET_DAMPING] * outputs.band;
    Floats signal = direct + (settings[SID_SET_LOW_TAP] * outputs.low +
                              settings[SID_SET_BAND_TAP] * outputs.band + settings[SID_SET_HIGH_TAP] * high);
    Floats x = ON_PATH(clamped)(signal - settings[SID_SET_CENTRE], -settings[SID_SET_REACH],
                                settings[SID_SET_REACH]);
    return settings[SID_SET_CENTRE] + x - x * x * x * settings[SID_SET_BEND];
}

/* The high-pass works on changes, so that its output dies away to exactly nothing under any offset. */
ALWAYS_INLINE Floats ON_PATH(output_step)(const Circuits *circuits, Floats *state, Floats pin) {
    Floats change = pin - state[SID_STATE_PIN];
    state[SID_STATE_LOWPASSED] =
        circuits->lowpass_pole * state[SID_STATE_LOWPASSED] +
        (circuits->lowpass_now * change + circuits->lowpass_before * state[SID_STATE_CHANGE]);
    state[SID_STATE_PIN] = pin;
    state[SID_STATE_CHANGE] = change;
    return state[SID_STATE_OUTPUT] =
               circuits->highpass_pole * state[SID_STATE_OUTPUT] + state[SID_STATE_LOWPASSED];
}

/* The output takes the place of `direct`. In two loops, since one would not fit the processor's registers. */
KERNEL void ON_PATH(run_circuits)(Circuits *circuits, const Floats *filtered, Floats *restrict direct,
                                  size_t count) {
    _Alignas(32) Outputs outputs[SID_BLOCK_SAMPLES];
    Floats state[SID_STATES];
    for (int i = 0; i < SID_STATE_PIN; i++)
        state[i] = circuits->state[i];
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++)
        outputs[i] = ON_PATH(filter_step)(circuits, state, filtered[i]);
    for (int i = 0; i < SID_STATE_PIN; i++)
        circuits->state[i] = state[i];

    for (int i = SID_STATE_PIN; i < SID_STATES; i++)
        state[i] = circuits->state[i];
    for (size_t i = 0; i < count; i++) {
        Floats mix = ON_PATH(mixer_step)(circuits->settings, filtered[i], direct[i], outputs[i]);
        direct[i] = ON_PATH(output_step)(circuits, state, mix * circuits->settings[SID_SET_VOLUME]);
    }
    for (int i = SID_STATE_PIN; i < SID_STATES; i++)
        circuits->state[i] = state[i];
}

/* One chip in every lane. */
KERNEL void ON_PATH(run_one)(float *own_state, const float *settings, float first_volume,
                             const SidTables *tables, SidBuses buses, float *out, size_t count) {
    Circuits circuits;
    Floats state[SID_STATES], volume = first_volume - (Floats){0};
    ON_PATH(take_tables)(&circuits, tables);
    for (int i = 0; i < SID_SETTINGS; i++)
        circuits.settings[i] = settings[i] - (Floats){0};
    for (int i = 0; i < SID_STATES; i++)
        state[i] = own_state[i] - (Floats){0};
    for (size_t i = 0; i < count; i++, volume = circuits.settings[SID_SET_VOLUME]) {
        Floats filtered = buses.filtered[i] - (Floats){0}, direct = buses.direct[i] - (Floats){0};
        Outputs outputs = ON_PATH(filter_step)(&circuits, state, filtered);
        Floats mix = ON_PATH(mixer_step)(circuits.settings, filtered, direct, outputs);
        out[i] = ON_PATH(output_step)(&circuits, state, mix * volume)[0];
    }
    for (int i = 0; i < SID_STATES; i++)
        own_state[i] = state[i][0];
}

/* Up to FLOAT_LANES spans on their way. */
typedef struct {
    Circuits circuits;
    SidSpan *spans;
    size_t used;
    uint32_t stretches_begun[FLOAT_LANES];
    uint32_t next_change[FLOAT_LANES]; /* where a stretch begins or ends */
} Lanes;

/* Between stretches a chip's state rests in the chip. */
KERNEL void ON_PATH(change_lane)(Lanes *lanes, size_t lane, uint32_t now) {
    const SidSpan *span = &lanes->spans[lane];
    const SidStretch *next = &span->stretches[lanes->stretches_begun[lane]];
    bool has_next = lanes->stretches_begun[lane] < span->stretch_count;
    bool ends = lanes->stretches_begun[lane] > 0 && next[-1].end == now,
         begins = has_next && next->start == now;
    for (int i = 0; i < SID_STATES && ends && !begins; i++)
        span->analog->state[i] = lanes->circuits.state[i][lane];
    for (int i = 0; i < SID_STATES && begins && !ends; i++)
        lanes->circuits.state[i][lane] = span->analog->state[i];
    for (int i = 0; i < SID_SETTINGS && begins; i++)
        lanes->circuits.settings[i][lane] = next->settings[i];
    lanes->stretches_begun[lane] += begins;
    lanes->next_change[lane] = begins ? next->end : has_next ? next->start : UINT32_MAX;
}

/* Makes the changes that are due. Returns where the next is, or `limit` if that comes first. */
KERNEL uint32_t ON_PATH(change_lanes)(Lanes *lanes, uint32_t now, uint32_t limit) {
    for (size_t lane = 0; lane < lanes->used; lane++) {
        if (lanes->next_change[lane] == now)
            ON_PATH(change_lane)(lanes, lane, now);
        limit = lanes->next_change[lane] < limit ? lanes->next_change[lane] : limit;
    }
    return limit;
}

KERNEL void ON_PATH(run_lanes)(Lanes *lanes, uint32_t count) {
    enum { STRIDE = sizeof(SidSpan) / sizeof(float) };
    _Alignas(32) Floats filtered[SID_BLOCK_SAMPLES], direct[SID_BLOCK_SAMPLES];
    for (uint32_t first = 0; first < count; first += SID_BLOCK_SAMPLES) {
        uint32_t end = count - first < SID_BLOCK_SAMPLES ? count : first + SID_BLOCK_SAMPLES;
        for (uint32_t at = first; at < end; at += 4) {
            ON_PATH(gather_four)(filtered + (at - first), lanes->spans->filtered + at, STRIDE);
            ON_PATH(gather_four)(direct + (at - first), lanes->spans->direct + at, STRIDE);
        }
        for (uint32_t at = first, until; at < end; at = until) {
            until = ON_PATH(change_lanes)(lanes, at, end);
            ON_PATH(run_circuits)(&lanes->circuits, filtered + (at - first), direct + (at - first),
                                  until - at);
        }
        for (uint32_t at = first; at < end; at += 4)
            ON_PATH(scatter_four)(direct + (at - first), lanes->spans->direct + at, STRIDE);
    }
    ON_PATH(change_lanes)(lanes, count, count);
}

KERNEL void ON_PATH(run_spans)(SidSpan *spans, size_t used, const SidTables *tables, uint32_t count) {
    for (size_t first = 0; first < used; first += FLOAT_LANES) {
        _Alignas(32) Lanes lanes = {.spans = spans + first,
                                    .used = used - first < FLOAT_LANES ? used - first : FLOAT_LANES};
        ON_PATH(take_tables)(&lanes.circuits, tables);
        ON_PATH(run_lanes)(&lanes, count);
    }
}

#undef Circuits
#undef Outputs
#undef Lanes
#undef ALWAYS_INLINE
