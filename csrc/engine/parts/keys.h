/* Which keys are held, by a finger or by a pedal. */
#pragma once

#include "engine/parts/ensemble.h"

void keys_press(Ensemble *ensemble, Part *part, uint8_t key, uint8_t velocity);
void keys_lift(Ensemble *ensemble, Part *part, uint8_t key);

/* Cuts the key's notes, whatever the pedals say. */
void keys_choke(Ensemble *ensemble, Part *part, uint8_t key);

/* The pedals still hold what they hold. */
void keys_lift_all(Ensemble *ensemble, Part *part);

/* Ends every note whatever the pedals say, and leaves them down. */
void keys_forget(Ensemble *ensemble, Part *part);

void keys_sustain(Ensemble *ensemble, Part *part, bool down);
void keys_sostenuto(Ensemble *ensemble, Part *part, bool down);
