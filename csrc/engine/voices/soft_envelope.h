/* An ADSR with the SID's times and curve, for what has none of its own: the PSG and the audio input. */
#pragma once

#include "engine/voices/chip_setting.h"

typedef struct {
    float level; /* 0 to 1 */
    bool attacking;
} SoftEnvelope;

void soft_envelope_run(SoftEnvelope *envelope, const OscillatorSetting *oscillator, uint32_t samples);

/* Its level, but 1 throughout the attack. */
static inline float soft_envelope_reach(const SoftEnvelope *envelope) {
    return envelope->attacking ? 1 : envelope->level;
}
