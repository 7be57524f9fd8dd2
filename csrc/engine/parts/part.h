/* A part plays one MIDI channel: its program, its keys and its pedals. A port has 16. */
#pragma once

#include <stddef.h>

#include "engine/parts/tables.h"
#include "engine/voices/timing.h"

enum { NULL_RPN = 0x3FFF, DRUM_CHANNEL = 9, NOTES_PER_OCTAVE = 12 };

typedef struct {
    uint8_t velocity; /* 0 once neither a finger nor a pedal holds it */
    bool sostenuto;
    uint32_t presses, lifts; /* so far; a key can be pressed again before it is lifted */
    uint64_t struck_at;
    uint64_t overlap_until; /* a note-off before this time belongs to the key's previous note */
} Key;

static inline bool key_down(const Key *key) {
    return key->presses != key->lifts;
}

/* The keys that an arpeggio runs through: the held ones, and those that the latch keeps. */
typedef struct {
    uint8_t keys[KEYS]; /* oldest first */
    uint32_t count;
    uint8_t velocities[KEYS]; /* by key; 0 if it is not in the chord */
} Chord;

typedef struct {
    bool running;
    Chord chord;
    uint32_t step;
    uint32_t first_step; /* of this chord */
    bool off_beat;       /* the next step is the second of a pair, which swing delays */
    uint64_t beat_at;    /* of the step that a MIDI clock has called for */
    uint64_t stepped_at;
    uint64_t struck_at;
    double next_step_at;
    uint64_t release_at;
} Arpeggiator;

/* What the MIDI Tuning Standard has sent for one tuning program. */
typedef struct {
    uint16_t number;     /* bank * 128 + program */
    float pitches[KEYS]; /* 0: as the host tuned it */
} TuningProgram;

enum { PORT_TUNING_PROGRAMS = CHANNELS };

/* What a port's 16 parts share. */
typedef struct {
    uint16_t home_slot;
    bool general_midi;
    bool pinned;
    bool pairs_notes;
    bool has_no_drums, takes_programs; /* while pinned */
    MidiStandard standard;
    PortControls controls;
    TuningProgram tuning_programs[PORT_TUNING_PROGRAMS];
    size_t tuning_programs_heard; /* one too many takes the oldest one's place */
    Binding bindings[ENGINE_MAX_BINDINGS];
    size_t binding_count;
} Port;

/* What a 14-bit controller's fine half adds to. */
typedef struct {
    bool heard;
    uint8_t value;
} CoarseValue;

/* Where a controller last put a parameter. */
typedef struct {
    bool moved;
    Binding binding;
    float position;
} KnobMove;

/* A part that plays zones has a layer for each one that is in use: a part of its own, with its own keys, mode
   and arpeggiator, but the host's controllers, pedals and tuning. */
typedef struct {
    uint32_t host_serial; /* it takes new keys only while its host plays that program */
    uint16_t zone;
    uint8_t choke_group;
    float transpose; /* semitones */
} Layer;

typedef struct Part {
    Port *port;
    struct Part *host; /* itself, unless it is a layer */
    Layer layer;
    struct Part *master; /* of the MPE zone that this part is a member of */

    Patch patch;     /* as the controllers have left it */
    uint32_t serial; /* new with each program; notes from an earlier one keep their own sound */
    uint32_t effects_key;
    uint16_t slot;
    uint8_t bank_msb;
    bool drums;
    bool native_bank; /* its program is from the factory's or the user's bank, by bank select */

    CoarseValue coarse_values[COARSE_CONTROLLERS];
    KnobMove zone_knobs[PARAM_COUNT]; /* for zones that have yet to sound */

    Channel channel;
    bool sustain, sostenuto;
    int mode;       /* UNSET: the patch's */
    int portamento; /* UNSET: on if the patch glides */
    bool portamento_time_set;
    int portamento_source; /* a key, or UNSET */
    float last_pitch;      /* 0 before the first note */
    uint32_t last_note;    /* its number */
    uint32_t words_sung;
    uint64_t word_started_at;

    uint16_t rpn, rpn_value;
    float hz_offset;
    float scale_tuning[NOTES_PER_OCTAVE]; /* semitones */
    uint16_t tuning_program;              /* bank * 128 + program */

    Key keys[KEYS];
    uint8_t held[KEYS]; /* oldest first */
    int held_count;
    Arpeggiator arpeggiator;
} Part;

static inline bool part_pedal_holds(const Part *part, int key) {
    return part->host->sustain || part->host->keys[key].sostenuto;
}
