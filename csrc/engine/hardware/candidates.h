/* The notes that want a channel of a real chip, a frame at a time. */
#pragma once

#include "engine/hardware/register_frame.h"
#include "engine/parts/ensemble.h"

typedef struct {
    Voice *voice;
    ChipSetting setting;
    int lead;    /* the oscillator that plays if only one can */
    float gain;  /* 0 to 1, from velocity, faders and level */
    float level; /* the same, after the lead's envelope */
    float priority;
    bool is_new, is_held;
    bool is_live; /* from a keyboard, so it cannot be planned ahead */
} Candidate;

/* Moves every voice on by a frame, and ends those that have died away. Returns how many candidates it stored.
 */
size_t candidates_gather(Ensemble *ensemble, uint32_t frame_samples, Candidate *candidates,
                         ChipLosses *losses);

static inline const Note *candidate_note(const Candidate *candidate) {
    return &candidate->voice->notes[0];
}

static inline const OscillatorSetting *candidate_lead(const Candidate *candidate) {
    return &candidate->setting.oscillators[candidate->lead];
}

/* The pitch at which a SID's noise is as bright as a PSG's of this period. */
static inline float noise_pitch(float psg_noise_period) {
    return log2f(ENGINE_PSG_CLOCK / (256 * psg_noise_period));
}
