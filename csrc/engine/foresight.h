/* Finds the peak of a hard chord as it is struck, by playing copies of its voices ahead. The limiter can then
   turn down before the chord sounds, and has no need to delay the sound. */
#pragma once

#include "engine/mixer.h"
#include "engine/parts/ensemble.h"

enum { MOST_FORESEEN = 24 };

typedef struct {
    Voice copies[MOST_FORESEEN];
} Foresight;

/* The peak that the notes just struck will reach together, or 0 if they are too soft to be worth finding it.
 */
float foresee_peak(Foresight *foresight, Mixer *mixer, Ensemble *ensemble);
