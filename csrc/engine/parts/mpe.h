/* The two zones of MIDI Polyphonic Expression: a master channel, and members that each carry one finger. */
#pragma once

#include "engine/parts/ensemble.h"

/* The lower zone grows up from channel 1 and the upper down from 16. A newer zone takes from an older.
   Every channel that the change touches is silenced and reset. */
void mpe_set_zone(Ensemble *ensemble, Part *master, int members);
