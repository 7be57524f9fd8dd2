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
    float *restrict filtered, *restrict direct;
} SidBuses;

typedef struct {
    float band, low;                      /* the integrators */
    float recent_high[2], recent_band[2]; /* 6581: their inputs in the last two samples, the older first */
} SidFilter;

typedef struct {
    float pin, change, lowpassed, output;
} SidOutputStage;

typedef struct {
    uint16_t cutoff;
    uint8_t resonance_routing, mode_volume;
    float volume_lag; /* what writes in the middle of the coming sample take from its mean volume */
    SidFilter filter;
    SidOutputStage stage;
} SidAnalog;

/* `reg` is SID_FC_LO to SID_MODE_VOL. `cycle` says how much of the coming sample has passed. */
void sid_analog_write(SidAnalog *analog, unsigned reg, uint8_t value, unsigned cycle);
/* Up to SID_BLOCK_SAMPLES. It uses the buses up. */
void sid_analog_run(SidAnalog *analog, const SidTables *tables, SidBuses buses, float *out, size_t count);
/* Jumps to where it would come to rest if the buses stayed at their first sample. */
void sid_analog_settle(SidAnalog *analog, const SidTables *tables, SidBuses buses);
