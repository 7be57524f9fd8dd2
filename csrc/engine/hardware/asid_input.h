/* Plays ASID, SID register writes in SysEx, on SIDs of its own. See docs/reference/hardware.md. */
#pragma once

#include "engine/hardware/bus_sid.h"
#include "engine/hardware/register_frame.h"
#include "engine/voices/sid_voice.h"

typedef struct {
    BusSid sids[MOST_REAL_SIDS];
    bool runs[MOST_REAL_SIDS];
    SidModel models[MOST_REAL_SIDS];
    uint32_t quiet_samples[MOST_REAL_SIDS];
} AsidInput; /* It starts as all zero. */

/* Takes one MIDI message, and ignores any that is not well-formed ASID. `stocks` is by model. */
void asid_input_hear(AsidInput *input, const SidStock *stocks, const uint8_t *message, size_t size);

/* Closes every gate, for a sender that has gone. `at_once` also cuts the release short. */
void asid_input_release(AsidInput *input, bool at_once);

/* Whether a chip's envelopes are open, or were a moment ago. */
bool asid_input_sounds(const AsidInput *input);

/* Adds up to SID_SPAN_SAMPLES to both sides. Chips that were never written to cost nothing. */
void asid_input_add(AsidInput *input, float *left, float *right, uint32_t count);
