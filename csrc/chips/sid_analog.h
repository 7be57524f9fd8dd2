/* The SID's analogue half, at an eighth of the clock: filter, mixer, and the C64's output stage. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "chips/sid_tables.h"

/* Peak to peak, in output units, of one unfiltered voice at full envelope and volume. */
#define SID_VOICE_SWING 0.25f

enum { SID_BLOCK_SAMPLES = 128, SID_BLOCK_CYCLES = SID_BLOCK_SAMPLES * SID_CYCLES_PER_SAMPLE };

/* What goes into the filter, and what goes past it to the mixer. */
typedef struct {
    float *__restrict filtered, *__restrict direct; /* as C++ spells it too */
} SidBuses;

/* What the circuit remembers. A list of floats, so that several chips' can be laid side by side in vectors.
 */
enum {
    SID_STATE_BAND, /* the two integrators */
    SID_STATE_LOW,
    SID_STATE_OLDER_HIGH, /* their inputs, two samples back and one */
    SID_STATE_OLDER_BAND,
    SID_STATE_LAST_HIGH,
    SID_STATE_LAST_BAND,
    SID_STATE_PIN, /* the output stage */
    SID_STATE_CHANGE,
    SID_STATE_LOWPASSED,
    SID_STATE_OUTPUT,
    SID_STATES
};

/* Likewise, what the model and the registers make of the circuit. */
enum {
    SID_SET_FIXED_GAIN, /* a SidCutoffResistor */
    SID_SET_DRIVE,
    SID_SET_LEAST_DRIVE,
    SID_SET_MOST_DRIVE,
    SID_SET_DAMPING,
    SID_SET_LOW_TAP, /* how much of each of the ideal filter's outputs reaches the mixer */
    SID_SET_BAND_TAP,
    SID_SET_HIGH_TAP,
    SID_SET_CENTRE, /* of the amplifiers' curve */
    SID_SET_REACH,
    SID_SET_BEND,
    SID_SET_VOLUME,
    SID_SETTINGS
};

typedef struct {
    uint16_t cutoff;
    uint8_t resonance_routing, mode_volume;
    float volume_lag; /* what writes in the middle of the coming sample take from its mean volume */
    float state[SID_STATES];
    /* Not in a real chip: see sid_set_brightness. */
    float brightness_shift;
    SidCutoffResistor shifted_cutoff;
} SidAnalog;

/* `reg` is SID_FC_LO to SID_MODE_VOL. `cycle` says how much of the coming sample has passed. */
void sid_analog_write(SidAnalog *analog, unsigned reg, uint8_t value, unsigned cycle);
void sid_analog_shift_brightness(SidAnalog *analog, const SidTables *tables, float shift);
void sid_analog_run(SidAnalog *analog, const SidTables *tables, SidBuses buses, float *out, size_t count);
/* Jumps to where it would come to rest if the buses stayed at their first sample. */
void sid_analog_settle(SidAnalog *analog, const SidTables *tables, SidBuses buses);

/* Each sample of a filter waits for the one before, so a vector is of use only across chips. The caller runs
   each chip's digital half into a span, and then the spans together. A chip's samples are those of
   sid_analog_run, whichever others run beside it. */
enum { SID_SPANS_TOGETHER = 8, SID_SPAN_SAMPLES = 512, SID_SPAN_STRETCHES = 8, SID_SPAN_SLACK = 16 };

/* A part of a span in which the analogue registers stand still. */
typedef struct {
    uint32_t start, end;
    float settings[SID_SETTINGS];
} SidStretch;

typedef struct {
    float filtered[SID_SPAN_SAMPLES + SID_SPAN_SLACK];
    float direct[SID_SPAN_SAMPLES + SID_SPAN_SLACK]; /* and, after the run, the output */
    SidAnalog *analog;
    uint32_t stretch_count;
    SidStretch stretches[SID_SPAN_STRETCHES];
} SidSpan;

void sid_span_begin(SidSpan *span, SidAnalog *analog);
/* Notes the registers as they now stand for these samples, and returns their place. Where stretches leave a
   gap, the chip stands still and its output means nothing. */
SidBuses sid_span_extend(SidSpan *span, const SidTables *tables, uint32_t start, uint32_t count);
/* Runs the first `used`. They may be of both models, but of one clock. The others must hold finite numbers.
 */
void sid_spans_run(SidSpan spans[SID_SPANS_TOGETHER], size_t used, const SidTables *tables, uint32_t count);
