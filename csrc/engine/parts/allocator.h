/* Finds chips for new notes, and takes them from old notes when it must. */
#pragma once

#include "engine/parts/ensemble.h"

/* Cuts the part's notes until it has fewer than `limit`. */
void allocator_limit_notes(Ensemble *ensemble, const Part *part, int limit);

/* A voice to start. There always is one. */
Voice *allocator_take(Ensemble *ensemble);

/* Brings the count of voices in use down, after some have ended. */
void allocator_tidy(Ensemble *ensemble);

/* Of a chip that several notes share. */
int allocator_take_oscillator(const Voice *voice);
