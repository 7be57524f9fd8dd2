/* Everything that the host tells the engine. A command is a CommandHeader and then its payload. */
#pragma once

#include "engine/patch.h"

enum { ENGINE_MAX_COMMAND = 9216, ENGINE_SLOTS = 320, ENGINE_MAX_BINDINGS = 640, KEYS = 128, CHANNELS = 16 };

/* The chips' clocks, from which the host derives its note tables: a PAL C64's and an MSX's. */
enum { ENGINE_SID_CLOCK = 985248, ENGINE_PSG_CLOCK = 1789773 };

/* Each port has 16 parts, so that a song and the keyboard do not disturb each other. A song may send MIDI to
   further ports, from PORT_SONG on. Any other command to PORT_SONG speaks to them all. */
enum { PORT_KEYBOARD, PORT_SONG, SONG_PORTS = 16, PORT_COUNT = PORT_SONG + SONG_PORTS };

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

/* Register values before rounding, so that bends and intervals start from the true pitch. 0: a silent key. */
typedef struct {
    float sid_frequency[KEYS];
    float psg_period[KEYS];
} Tuning;

typedef struct {
    uint8_t controller;
    bool logarithmic;
    bool fits_chip;  /* a sweep of the cutoff that starts no lower than the chip's filter goes */
    uint16_t target; /* a parameter, or PARAM_COUNT plus a part's control */
    float low, high;
} Binding;

enum { BANK_FACTORY, BANK_USER, BANK_GENERAL_MIDI, BANK_DRUMS, BANK_COUNT, BANK_USUAL = BANK_COUNT };
/* The last reset that a port has had. It decides what a bank select means. */
typedef enum {
    STANDARD_NONE,
    STANDARD_GM,
    STANDARD_GM2,
    STANDARD_GS,
    STANDARD_XG,
    STANDARD_COUNT
} MidiStandard;

enum { NO_SLOT = 0xFFFF };

typedef struct {
    uint16_t slot;
    uint8_t key;         /* its own; for a second place to hit one drum, such as its edge, that drum's */
    bool is_cymbal;      /* key pressure chokes it */
    uint8_t choke_group; /* keys of one group, other than 0, cut each other off */
    float pitch;         /* log2 of Hz */
    float gain;
    float pan; /* -1 to 1 */
} DrumKey;

typedef struct {
    uint8_t bank_by_msb[STANDARD_COUNT]
                       [128]; /* BANK_USUAL: whichever the part would use without a bank select */
    uint16_t slots[BANK_COUNT][128];
    DrumKey drums[KEYS];
} ProgramMap;
