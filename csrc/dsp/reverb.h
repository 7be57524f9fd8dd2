/* A reverb: a feedback delay network of 16 lines (after Jot), behind a diffuser.

   pre-delay -> 16 taps -> mix -> 16 short lines -> + -> mix -> 16 long lines -> damp -> rotate
                                                    ^      '-> left, right                  |
                                                    '---------------------------------------'

   The diffuser has no feedback, so it adds nothing to the decay. Pairs of lines are slowly rotated into each
   other (after Schlecht and Habets), which keeps any mode from standing and, unlike a swept delay, loses no
   treble. */
#pragma once

#include "dsp/cpu.h"
#include "dsp/delay_line.h"

enum { REVERB_LINES = 16 };

/* In samples: the longest of each stage, and the long lines together. */
enum {
    REVERB_PRE_DELAY = EFFECT_RATE / 5,
    REVERB_TAPS = 384,
    REVERB_DIFFUSER = 1152,
    REVERB_LOOP = 4608,
    REVERB_ALL_LOOPS = 40960,
};

enum {
    REVERB_LONGEST = REVERB_PRE_DELAY + REVERB_TAPS + REVERB_DIFFUSER + REVERB_LOOP,
    REVERB_FLOATS = 2 * (LINE_FLOATS(REVERB_PRE_DELAY) + LINE_FLOATS(REVERB_TAPS)) +
        REVERB_LINES * (LINE_FLOATS(REVERB_DIFFUSER) + LINE_FLOATS(0)) + REVERB_ALL_LOOPS,
};

typedef struct {
    float decay_seconds;     /* to fall by 60 dB */
    float damping;           /* 0 to 1 */
    float pre_delay_seconds; /* up to 0.2 */
} ReverbSettings;

typedef struct {
    float cosine, sine;
} Angle;

typedef struct {
    float input;
    float plain[REVERB_LINES], smoothed[REVERB_LINES]; /* of each loop's damping filter */
} ReverbGains;

typedef struct {
    DelayLine pre_delays[2], tapped[2], diffusers[REVERB_LINES], loops[REVERB_LINES];
    Tap pre_delay;
    Eased log_decay, damping;
    ReverbGains gains, last_gains; /* at the end of this block, and of the last */
    Angle angles[REVERB_LINES / 2];
} Reverb;

void reverb_init(Reverb *reverb, float **memory);
/* From silence. */
void reverb_start(Reverb *reverb, const ReverbSettings *settings);
void reverb_run(Reverb *reverb, const ReverbSettings *settings, CpuPath path, const EffectBlock *in,
                EffectBlock *wet);
