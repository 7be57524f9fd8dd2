/* What synth/plugin/generate.py writes at build time. */
#pragma once

#include <math.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "engine/engine.h"

/* The places of the three Preset knobs, in the order in which a state numbers them. */
enum { FACTORY_SLOTS = 128, USER_SLOTS = 64, MORE_SLOTS = 254 };
enum { FIRST_MORE_SLOT = FACTORY_SLOTS + USER_SLOTS, SOUND_SLOTS = FIRST_MORE_SLOT + MORE_SLOTS };
enum { KNOB_PRESET, KNOB_USER_PRESET, MAX_KNOBS = (int)PARAM_COUNT + 32 };
enum { MOST_ZONE_SOUNDS = 64, MOST_ZONE_DEPTH = 8 };

typedef enum {
    KNOB_SELECT, /* the plugin's own, with no parameter */
    KNOB_ADD,
    KNOB_OCTAVES,
    KNOB_REPLACE, /* 0 leaves the preset's value, and 1 is the parameter's lowest */
} KnobEffect;

/* A plugin parameter. */
typedef struct {
    const char *symbol, *name, *unit, *help;
    const char *const *labels; /* for each value from `low` to `high`, or NULL */
    float low, high, rest;
    bool whole;
    uint32_t parameter;
    KnobEffect effect;
    const char *group;
} Knob;

typedef enum { KIND_NUMBER, KIND_WHOLE, KIND_SWITCH, KIND_CHOICE } ValueKind;

/* A row of one of the tables of synth/sound/parameters.py. Every list of names ends with a NULL. */
typedef struct {
    const char *name, *unit;
    ValueKind kind;
    double low, high, usual;
    const char *const *choices;
    const char *const *parts; /* if the choices are combinations: the name of each bit */
} ValueRule;

typedef struct {
    size_t size;
    const uint8_t *bytes;
} Command;

enum {
    ZONE_KEYS,
    ZONE_VELOCITIES,
    ZONE_CHANNEL,
    ZONE_TRANSPOSE,
    ZONE_LEVEL,
    ZONE_PAN,
    ZONE_CHOKE,
    ZONE_NOTE,
    ZONE_CYMBAL,
    ZONE_RULE_COUNT
};

extern const uint8_t VERSION[3];
extern const Knob KNOBS[];
extern const uint32_t KNOB_COUNT, KNOB_MORE_PRESETS, KNOB_CHANNEL_10, KNOB_PROGRAM_CHANGES;
extern const ValueRule PARAMETER_RULES[PARAM_COUNT], LANE_RULES[LANE_COUNT], TARGET_RULES[TARGET_COUNT],
    ZONE_RULES[ZONE_RULE_COUNT];
extern const ValueRule TABLE_RATE_RULE;
/* Lists of names, each up to a NULL. ALIASES alternates another spelling with ours. */
extern const char *const CATEGORIES[], *const SOURCE_NAMES[], *const DIVISION_NAMES[], *const STEP_PARTS[];
extern const char *const ALIASES[], *const ALLOPHONES[], *const VOWELS[];
extern const char *const *const TABLE_KEYS[LANE_COUNT]; /* what a table of each lane may have */
extern const char KIT_AS_ZONES[];                       /* the drum kit, as sound text that can be edited */
extern const char *const FACTORY_SOUNDS[];              /* as sound text, up to a NULL */
extern const Command SET_UP[]; /* note tables, controllers and programs, up to an empty one */

#ifdef __cplusplus
}
#endif
