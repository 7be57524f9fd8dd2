/* All that a voice sees of the player: the controllers of its MIDI channel. */
#pragma once

#include "dsp/scalar.h"
#include "engine/voices/patch.h"

enum { KEYS = 128, UNSET = -1 };

/* What a port's channels share. */
typedef struct {
    float gain;
    float fine_tuning, coarse_tuning; /* semitones */
} PortControls;

typedef struct Channel {
    const PortControls *port;
    const struct Channel *master; /* of the MPE zone that it is a member of, or NULL */
    float controls[CONTROL_COUNT];
    float bend; /* -1 to 1 */
    float pressure;
    float attenuation;              /* the host's, out of MIDI's reach: 0 is none, and 1 mutes */
    float reverb_send, chorus_send; /* 0 to 1 */
    uint8_t key_pressures[KEYS];
    float bend_range, vibrato_depth;  /* semitones; UNSET: the patch's */
    float fine_tuning, coarse_tuning; /* semitones */
    float key_shift;                  /* semitones; GS and XG keep it apart from the coarse tuning */
} Channel;

static inline float channel_bend_range(const Channel *channel, const Patch *patch) {
    return channel->bend_range >= 0 ? channel->bend_range : patch->values[PARAM_VOICE_BEND_RANGE];
}

/* 0 to 1. */
static inline float channel_pressure(const Channel *channel, int key) {
    return clampf((float)channel->key_pressures[key] / 127, channel->pressure, 1);
}
