/* Everything that the host tells the engine. A command is a CommandHeader and then its payload. */
#pragma once

#include <stddef.h>

#include "engine/parts/tables.h"
#include "engine/voices/transport.h"

enum { ENGINE_MAX_COMMAND = 10496 };

typedef enum {
    COMMAND_MIDI,        /* port; one whole message, or a file's tempo event FF 51 03 tt tt tt */
    COMMAND_STORE_PATCH, /* index: slot; a Patch. Parts that play the slot take it up. */
    COMMAND_CHOOSE,      /* port, index: slot. Every part plays it until a program change. */
    COMMAND_PIN,         /* as CHOOSE, for a song: program changes are ignored, and drums stay drums */
    COMMAND_PARAMETER,   /* index: slot; a ParameterChange, for the slot and each part that plays it */
    COMMAND_TUNING,      /* a Tuning */
    COMMAND_CONTROLLERS, /* port; any number of Bindings, in place of the old */
    COMMAND_PROGRAMS,    /* a ProgramMap */
    COMMAND_RELEASE,     /* port; lets go of every key and pedal */
    COMMAND_PANIC,       /* silences everything */
    COMMAND_PAIR_NOTES,  /* port; index 1: as in a file, each note-on has a note-off of its own; 0: it may not
                          */
    COMMAND_STORE_ZONES, /* index: the slot of a PATCH_ZONES; any number of Zones, in place of the old */
    COMMAND_TRANSPORT, /* a Transport, before each block. While it plays, what is synced keeps to its grid. */
    COMMAND_PORT_RULES, /* port, index: PORT_ bits. They act from the next PIN on. */
    COMMAND_CHOKE,      /* port, index: channel * 128 + key. Cuts its notes, whatever the pedals. */
    COMMAND_ATTENUATE,  /* port; a float for each channel: Channel.attenuation */
    COMMAND_REAL_CHIPS, /* port: how many, or 0 for a chip to each note; index: a CHIP_ value. Ends all notes.
                         */
} CommandKind;

typedef struct {
    uint8_t kind;
    uint8_t port;
    uint16_t index;
} CommandHeader;

typedef struct {
    uint32_t parameter;
    float value;
} ParameterChange;

struct Ensemble;

/* A malformed command is ignored. */
void commands_obey(struct Ensemble *ensemble, const uint8_t *bytes, size_t size);
