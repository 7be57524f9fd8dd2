/* The inside of the engine, and the way that a message takes through it:

   midi.c, sysex.c, rpn.c -> keys.c (pedals) -> arpeggiator.c -> notes.c (modes) -> allocator.c -> voice.c */
#pragma once

#include "dsp/limiter.h"
#include "dsp/resampler.h"
#include "engine/engine.h"
#include "engine/voice.h"

/* The spare voices let stolen notes fade out while their successors start. */
enum { MAX_PLAYING = 32, VOICE_POOL = MAX_PLAYING + 16, PART_COUNT = PORT_COUNT * CHANNELS };
enum { MOST_FORESEEN = 24 };

struct Engine {
    Timing timing;
    Port ports[PORT_COUNT];
    Part parts[PART_COUNT];
    int open_ports;   /* a song's further ports cost nothing until it uses them */
    Part *focus;      /* the keyboard part that was last played */
    Part *input_part; /* the part whose filter an ungated audio input passes through */
    uint32_t notes_started, programs_started;
    Voice voices[VOICE_POOL];
    ChipStock stock;

    uint32_t sample_rate;
    Resampler outputs[2], input;
    size_t chunk_frames; /* the most that fit the mixing buffers */
    bool has_input;
    Limiter limiter;
    bool key_struck; /* since the last frame */
    Voice foreseen[MOST_FORESEEN];

    float key_pitches[2][KEYS]; /* for a PSG, then for a SID; 0: a silent key */
    ProgramMap programs;
    bool stored[ENGINE_SLOTS];
    Patch slots[ENGINE_SLOTS];
};

#define EACH_VOICE(voice, engine)                                                                            \
    for (Voice *voice = (engine)->voices; voice < (engine)->voices + VOICE_POOL; voice++)

#define EACH_OPEN_PART(part, engine)                                                                         \
    for (Part *part = (engine)->parts; part < (engine)->parts + (engine)->open_ports * CHANNELS; part++)

#define EACH_PART(part, engine, of_port)                                                                     \
    for (Part *part = first_part(engine, of_port), *end_ = part + CHANNELS; part < end_; part++)

static inline Part *first_part(Engine *engine, const Port *port) {
    return &engine->parts[(port - engine->ports) * CHANNELS];
}

static inline bool slot_stored(const Engine *engine, unsigned slot) {
    return slot < ENGINE_SLOTS && engine->stored[slot];
}
