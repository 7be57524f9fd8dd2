/* A stereo chorus: each side is delayed by some 12 ms, and one sine sweeps the two in opposite directions. */
#pragma once

#include "dsp/delay_line.h"

enum { CHORUS_LONGEST = EFFECT_RATE / 50, CHORUS_FLOATS = 2 * LINE_FLOATS(CHORUS_LONGEST) };

typedef struct {
    float rate_hz; /* up to 10 */
    float depth;   /* 0 to 1 */
} ChorusSettings;

typedef struct {
    DelayLine lines[2];
    float phase; /* cycles */
    Eased rate_hz;
    Eased goal, swing; /* samples either way */
    float offset;      /* of the left side from the centre, at the end of the last block */
} Chorus;

void chorus_init(Chorus *chorus, float **memory);
/* From silence. */
void chorus_start(Chorus *chorus, const ChorusSettings *settings);
void chorus_run(Chorus *chorus, const ChorusSettings *settings, const EffectBlock *in, EffectBlock *wet);
