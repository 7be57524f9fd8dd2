/* What the host has decided, as plain data: the tuning, the controller map and the program numbers. */
#pragma once

#include "engine/voices/channel.h"

enum { ENGINE_SLOTS = 512, ENGINE_MAX_BINDINGS = 640, CHANNELS = 16 };

/* Each port has 16 parts, so that a song and the keyboard do not disturb each other. A song may send MIDI to
   further ports, from PORT_SONG on. Any other command to PORT_SONG speaks to them all. */
enum { PORT_KEYBOARD, PORT_SONG, SONG_PORTS = 16, PORT_COUNT = PORT_SONG + SONG_PORTS };

/* What a pinned port does beside playing its sound. At first it has drums on 10, and takes no programs. */
enum { PORT_DRUMS_ON_10 = 1, PORT_TAKES_PROGRAMS = 2 };

/* Register values before rounding, so that bends and intervals start from the true pitch. 0: a silent key. */
typedef struct {
    float sid_frequency[KEYS];
    float psg_period[KEYS];
} Tuning;

/* In the order of ENCODINGS in synth/sound/controllers.py. */
typedef enum {
    ENCODING_ABSOLUTE,
    ENCODING_14_BIT,
    ENCODING_TWOS_COMPLEMENT,
    ENCODING_BINARY_OFFSET,
    ENCODING_SIGN_MAGNITUDE,
} Encoding;

/* Each of these can have a fine half, whose number is this much higher. */
enum { COARSE_CONTROLLERS = 32 };

typedef struct {
    uint8_t controller;
    uint8_t encoding;
    bool logarithmic;
    bool fits_chip;  /* a sweep of the cutoff that starts no lower than the chip's filter goes */
    uint16_t target; /* a parameter, or PARAM_COUNT plus a part's control */
    uint16_t clicks; /* of an endless encoder, from low to high */
    float low, high;
} Binding;

enum {
    BANK_FACTORY,
    BANK_MORE_FACTORY,
    BANK_USER,
    BANK_GENERAL_MIDI,
    BANK_DRUMS,
    BANK_COUNT,
    BANK_USUAL = BANK_COUNT
};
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
    uint16_t key;        /* its own; for a second place to hit one drum, such as its edge, that drum's */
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

enum { MAX_ZONES = 128 };

/* One of the sounds of a split, a layer or a kit. The host has flattened any zones within zones. */
typedef struct {
    uint16_t slot;
    uint16_t effects_slot; /* of the preset between this sound and the top, if it has effects; or NO_SLOT */
    uint8_t keys[2], velocities[2]; /* the lowest and the highest */
    uint8_t channel;                /* from 1; 0: any */
    uint8_t choke_group;
    bool is_cymbal;
    float pitch;     /* above 0: a drum, which plays this whatever the key and the tuning */
    float transpose; /* semitones */
    float level;     /* dB */
    float pan;       /* % */
} Zone;

typedef struct {
    uint32_t count;
    Zone zones[MAX_ZONES];
} ZoneList;
