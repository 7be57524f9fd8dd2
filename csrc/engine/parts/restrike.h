/* What a second strike does to the notes of its key that still ring. It takes over from those that it is
   about as loud as, and lets a louder one ring on. */
#pragma once

#include "engine/parts/ensemble.h"

enum { NO_NOTE = 0 };

/* Call it before the new note starts. Returns the number of a note that the new one should be in phase with,
   or NO_NOTE. It may raise the strike to the level of a note that it takes over from. */
uint32_t restrike_key(Ensemble *ensemble, const Part *part, Strike *strike);

/* The same for a drum. */
uint32_t restrike_drum(Ensemble *ensemble, const Part *part, uint16_t drum_key, const Patch *sound,
                       uint8_t velocity);

/* Cuts the other drums and zones of the group, but for those that the same stroke of `key` has started. */
void restrike_choke_group(Ensemble *ensemble, const Part *host, uint8_t group, uint16_t drum_key,
                          uint8_t key);

/* Once the new note has started. */
void restrike_match_phases(Ensemble *ensemble, uint32_t note, uint32_t leading_note);
