/* A sound as plain data. The host checks and fills it; the engine only reads it. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "parameters.h"

/* The chips' clocks, from which the host derives its note tables: a PAL C64's and an MSX's. */
enum { ENGINE_SID_CLOCK = 985248, ENGINE_PSG_CLOCK = 1789773 };

enum { OSCILLATORS = 3, LFOS = 2, TABLE_MAX_STEPS = 256, PATCH_MAX_ROUTES = 12 };

/* A pitch step from here up is a fixed frequency: this, plus Hz. */
enum { TABLE_FIXED_PITCH = 1000 };

typedef struct {
    uint16_t length;     /* 0: no table */
    uint16_t loop;       /* the step that follows the last */
    uint8_t oscillators; /* bit n: acts on oscillator n */
    uint8_t division;    /* 0: rate_hz counts */
    bool smooth;
    float rate_hz;
    float steps[TABLE_MAX_STEPS];
} StepTable;

typedef struct {
    uint8_t source;
    uint8_t via; /* a second source that scales the first, or SOURCE_NONE */
    uint8_t target;
    float amount; /* in the target's unit */
} Route;

/* Words to sing: each step is an allophone's code and these marks. */
enum { PHRASE_MAX_STEPS = 1024, PHRASE_HELD = 0x40, PHRASE_STARTS_WORD = 0x80 };

typedef struct {
    uint16_t length; /* 0: no speech */
    uint8_t steps[PHRASE_MAX_STEPS];
} Phrase;

typedef enum {
    PATCH_SOUND,
    PATCH_DRUM_KIT,     /* each key plays its own patch */
    PATCH_GENERAL_MIDI, /* chosen for a port, it sets all 16 parts up for General MIDI */
    PATCH_ZONES,        /* it plays other patches, each on its own keys */
} PatchKind;

typedef struct {
    uint8_t kind;
    uint8_t route_count;
    float values[PARAM_COUNT];
    Route routes[PATCH_MAX_ROUTES];
    StepTable tables[LANE_COUNT];
    Phrase phrase;
} Patch;

/* Controllers and automation leave fractions in whole-numbered parameters. None goes below -1, which
   spares a call to floorf. */
static inline int patch_whole(const Patch *patch, int parameter) {
    return (int)((double)patch->values[parameter] + 1.5) - 1;
}

static inline int oscillator_parameter(int oscillator, int osc1_parameter) {
    return osc1_parameter + oscillator * (PARAM_OSC2_WAVEFORM - PARAM_OSC1_WAVEFORM);
}

static inline int lfo_parameter(int lfo, int lfo1_parameter) {
    return lfo1_parameter + lfo * (PARAM_LFO2_SHAPE - PARAM_LFO1_SHAPE);
}

static inline bool chip_is_sid(int chip) {
    return chip == CHIP_6581 || chip == CHIP_8580;
}

static inline bool patch_is_one_shot(const Patch *patch) {
    return patch->values[PARAM_VOICE_ONE_SHOT] > 0;
}

static inline bool patch_oscillator_sounds(const Patch *patch, int oscillator) {
    return patch_whole(patch, oscillator_parameter(oscillator, PARAM_OSC1_WAVEFORM)) &&
           !patch_whole(patch, oscillator_parameter(oscillator, PARAM_OSC1_MUTED));
}

/* Stages count from the attack. An oscillator's own value comes before the shared envelope's. */
static inline uint8_t patch_envelope_stage(const Patch *patch, int oscillator, int stage) {
    int own = patch_whole(patch, oscillator_parameter(oscillator, PARAM_OSC1_ATTACK + stage));
    return (uint8_t)(own >= 0 ? own : patch_whole(patch, PARAM_ENVELOPE_ATTACK + stage)) & 15;
}
