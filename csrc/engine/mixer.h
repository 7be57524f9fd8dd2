/* Runs the arpeggiators and the voices, and adds the voices up at the mixing rate. */
#pragma once

#include "engine/parts/ensemble.h"

/* `input` is for EXT IN, or NULL. */
void mixer_run(Ensemble *ensemble, const float *input, float *left, float *right, size_t count);
