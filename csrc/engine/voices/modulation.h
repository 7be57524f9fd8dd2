/* Works out what a voice should sound like now, from its patch, its channel and its notes' modulators. */
#pragma once

#include "engine/voices/voice.h"

typedef struct {
    ChipSetting chip;
    float gain;
    float pan;        /* -1 to 1 */
    float input_gain; /* before any envelope */
} VoiceSetting;

/* Its gain before routes, tables and pressure, as it is or is about to be. */
float unmodulated_gain(const Voice *voice);

/* `samples`: the time since the last call. */
void modulate(Voice *voice, uint32_t samples, VoiceSetting *setting);
