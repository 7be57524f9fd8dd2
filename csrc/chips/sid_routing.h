/* The SID's three amplifiers, and the switches that send each voice and EXT IN to the filter or past it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "chips/sid_analog.h"
#include "chips/sid_envelope.h"

/* Full scale at EXT IN, in voice swings: about the 3 V peak to peak that the data sheet allows. */
#define SID_EXT_IN_SWINGS 1.5f

typedef struct {
    float wave[SID_VOICES][SID_BLOCK_SAMPLES]; /* 0 to SID_WAVE_FULL_SCALE */
    SidGains envelope[SID_VOICES];
    bool heard[SID_VOICES]; /* if not, the wave is left out */
} SidVoiceBlock;

/* Whether the voice reaches neither the filter nor the mixer. */
bool sid_is_switched_off(const SidAnalog *analog, int voice);

/* Up to SID_BLOCK_SAMPLES. `ext_in` may be NULL. */
void sid_route(const SidAnalog *analog, const SidTables *tables, const SidVoiceBlock *voices,
               const float *ext_in, SidBuses buses, size_t count);
