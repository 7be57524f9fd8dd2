/* Runs a voice: works out its registers at each tick, and its chip's samples between them. */
#pragma once

#include "engine/voices/voice.h"

/* Adds `count` samples to the mix. `input` is for EXT IN, or NULL. */
void voice_mix(Voice *voice, const Timing *timing, const float *input, float *left, float *right,
               uint32_t count);
