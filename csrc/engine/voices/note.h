/* One note and its modulators: glide, LFOs, the modulation envelope and the step tables.
   A "pitch" is log2 of a frequency in Hz. */
#pragma once

#include "engine/voices/timing.h"

typedef enum { OWNER_KEY, OWNER_ARPEGGIATOR, OWNER_INPUT } NoteOwner;

typedef struct {
    NoteOwner owner;
    uint8_t key;
    uint8_t velocity;
    float pitch;
    float extra_gain; /* 0 but for a strike that takes over from a slightly louder one */
    uint32_t press;   /* which of its key's presses it is, from 1 */
    float glide_from; /* a pitch; 0 for no glide */
    float glide_ms;
    uint32_t word; /* of the phrase, counting on past its end */
} Strike;

typedef struct {
    bool used;
    bool lifted; /* the finger has left; a pedal may still hold it */
    bool released;
    bool fresh; /* the chip has yet to hear of it */
    Strike strike;
    uint32_t number; /* counts up through all notes; also seeds the note's chance */
    uint64_t started_at;
    uint64_t age;           /* samples */
    uint64_t masked_at_age; /* when a later strike of its key takes over from it; 0: none has */
    float glide;            /* octaves still to go */
    float glide_per_sample;
    double lfo_cycles[LFOS];
    double vibrato_cycles;
    double table_steps[LANE_COUNT];
    float envelope;
    bool envelope_peaked;
    /* In an MPE zone the channel passes to another finger, so a lifted note keeps what it had. */
    bool frozen;
    float frozen_bend, frozen_pressure;
} Note;

void note_start(Note *note, const Strike *strike, uint32_t number);

/* Takes up another key and pitch without restarting anything. */
void note_move(Note *note, const Strike *strike);

void note_advance(Note *note, const Patch *patch, const Timing *timing, uint32_t samples);
bool note_gate(const Note *note);
/* The gain for its velocity. */
float note_touch(const Patch *patch, uint8_t velocity);
float note_lfo(const Note *note, const Patch *patch, int lfo);
float note_vibrato(const Note *note);

/* The table's value now, or `otherwise` if the patch has no such table. */
float note_table(const Note *note, const Patch *patch, int lane, float otherwise);
