/* The parts, the voices that they share, and the sounds that they can play. A key's way through them:

   keys.c (pedals) -> zones.c -> arpeggiator.c -> notes.c (modes) -> restrike.c, allocator.c -> a voice */
#pragma once

#include "engine/parts/part.h"
#include "engine/voices/voice.h"

/* The spare voices let stolen notes fade out while their successors start. */
enum {
    MAX_PLAYING = 128,
    VOICE_POOL = MAX_PLAYING + 32,
    PART_COUNT = PORT_COUNT * CHANNELS,
    LAYER_POOL = 64
};

typedef struct Ensemble {
    Timing timing;
    Port ports[PORT_COUNT];
    Part parts[PART_COUNT];
    Part layers[LAYER_POOL];
    size_t layers_in_use;
    int open_ports;    /* a song's further ports cost nothing until it uses them */
    Part *focus;       /* the keyboard part that was last played */
    Part *input_part;  /* the part whose filter an ungated audio input passes through */
    bool key_struck;   /* since the mixer last looked */
    bool silenced;     /* by panic, All Sound Off or a reset, likewise */
    bool song_started; /* by a DAW's transport, likewise */
    uint32_t notes_started, programs_started;
    size_t voices_in_use; /* none past these is, so an idle voice costs nothing */
    Voice voices[VOICE_POOL];
    ChipStock stock;

    float key_pitches[2][KEYS]; /* for a PSG, then for a SID; 0: a silent key */
    ProgramMap programs;
    bool stored[ENGINE_SLOTS];
    Patch slots[ENGINE_SLOTS];
    ZoneList zones[ENGINE_SLOTS];
} Ensemble;

#define EACH_VOICE(voice, ensemble)                                                                          \
    for (Voice *voice = (ensemble)->voices; voice < (ensemble)->voices + (ensemble)->voices_in_use; voice++)

/* The parts of the open ports, and then the layers. */
#define EACH_OPEN_PART(part, ensemble)                                                                       \
    for (Part *part = (ensemble)->parts; part; part = next_open_part(ensemble, part))

#define EACH_LAYER(layer, ensemble)                                                                          \
    for (Part *layer = (ensemble)->layers; layer < (ensemble)->layers + (ensemble)->layers_in_use; layer++)

#define EACH_PART(part, ensemble, of_port)                                                                   \
    for (Part *part = first_part(ensemble, of_port), *end_ = part + CHANNELS; part < end_; part++)

static inline Part *next_open_part(Ensemble *ensemble, Part *part) {
    Part *next = part + 1 == ensemble->parts + ensemble->open_ports * CHANNELS ? ensemble->layers : part + 1;
    return next == ensemble->layers + ensemble->layers_in_use ? NULL : next;
}

static inline Part *first_part(Ensemble *ensemble, const Port *port) {
    return &ensemble->parts[(port - ensemble->ports) * CHANNELS];
}

static inline bool slot_stored(const Ensemble *ensemble, unsigned slot) {
    return slot < ENGINE_SLOTS && ensemble->stored[slot];
}

/* Never 0. `zone_slot` is `slot` itself but for a zone that brings effects of its own. */
static inline uint32_t effects_key(const Ensemble *ensemble, const Port *port, uint16_t slot,
                                   uint16_t zone_slot) {
    return ((uint32_t)(port - ensemble->ports + 1) * ENGINE_SLOTS + slot) * ENGINE_SLOTS + zone_slot;
}
