/* What a voice wants of its chip for one tick, in terms that hold for both kinds of chip. */
#pragma once

#include "engine/voices/patch.h"

enum { WAVE_SHAPES = WAVE_TRIANGLE | WAVE_SAW | WAVE_PULSE | WAVE_NOISE };

typedef struct {
    uint8_t attack, decay, sustain, release; /* 0 to 15 */
} Adsr;

typedef struct {
    uint8_t waveform; /* WAVE_ bits */
    bool gate;
    bool strike; /* a new note, even if the gate is already open */
    bool muted;
    bool filtered;
    Adsr adsr;
    float pitch;    /* of the note */
    float interval; /* octaves; folds if it leads out of the chip's range */
    float bend;     /* octaves; stops at the edge of the range, since a fold would break the slide */
    float duty;     /* 0 to 1 */
    float level;    /* 0 to 1 */
    uint8_t volume; /* 0 to 15, from the level table */
} OscillatorSetting;

typedef struct {
    OscillatorSetting oscillators[OSCILLATORS];
    uint8_t filter_outputs; /* bits: low-pass, band-pass, high-pass */
    uint8_t resonance;
    uint8_t noise_period;
    float cutoff;     /* a pitch */
    float brightness; /* 0 to 1 */
    bool delay_bug;
    bool exact_tuning;
    bool takes_input;
    bool scatter_phases;
} ChipSetting;

static inline float folded_interval(const OscillatorSetting *oscillator, float lowest, float highest) {
    float pitch = oscillator->pitch + oscillator->interval;
    if (pitch > highest)
        return oscillator->interval - ceilf(pitch - highest);
    if (pitch < lowest)
        return oscillator->interval + ceilf(lowest - pitch);
    return oscillator->interval;
}
