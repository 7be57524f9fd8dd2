/* Plays a part's held keys in turn: on its own timer, or on the beat while a MIDI clock or a DAW's transport
 * runs. */
#pragma once

#include "engine/parts/ensemble.h"

bool arpeggiator_enabled(const Part *part);

/* A key has joined the held ones. */
void arpeggiator_press(Ensemble *ensemble, Part *part);

/* Keys may have left the held ones. The latch keeps them in the arpeggio. */
void arpeggiator_lift(Ensemble *ensemble, Part *part);

/* Drops the keys that only the latch keeps. */
void arpeggiator_unlatch(Ensemble *ensemble, Part *part);

void arpeggiator_clock(Ensemble *ensemble, Part *part, uint32_t position);

/* Does what is due, and returns the time at which it next must be called. */
uint64_t arpeggiator_run(Ensemble *ensemble, Part *part);
