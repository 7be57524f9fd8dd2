/* Side doors that a real SID lacks, for playing it as an instrument. Voices count from 0. */
#pragma once

#include <stdbool.h>

#include "chips/sid.h"

/* Puts the analogue half where it would come to rest with every envelope at 0. */
void sid_settle_analog(Sid *sid);

/* Puts the envelopes at level 0 and the analogue half at rest for the registers as they stand, so the
   output is silent until a gate opens. A gate opened since the last cycle still counts. */
void sid_settle(Sid *sid);

/* Restarts the rate counter. Called beside a gate or ADSR write, with no cycle between them, it keeps
   that write from setting off the ADSR delay bug. From then on the level also never wraps round, as
   a real one does when the gate opens at 255 or closes at 0. */
void sid_rewind_envelope(Sid *sid, int voice);

uint8_t sid_envelope_level(const Sid *sid, int voice);

/* True from the write that opens the gate until the peak. */
bool sid_envelope_attacking(const Sid *sid, int voice);

/* With the gate high and the attack over: jumps to `level` and sustains there until the next write
   to the sustain register. */
void sid_hold_envelope(Sid *sid, int voice, uint8_t level);

/* Puts each oscillator at the point of its cycle that `leader`'s has reached. */
void sid_copy_phases(Sid *sid, const Sid *leader);

/* Makes this 6581 a brighter or darker specimen than its tables describe. Call it again after each write to
   the cutoff. */
void sid_set_brightness(Sid *sid, float brightness);
