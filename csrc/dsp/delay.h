/* A stereo delay, with a low-pass in its feedback. For ping-pong the input goes to the left alone, and each
   side feeds the other. */
#pragma once

#include "dsp/delay_line.h"

enum { DELAY_LONGEST_SECONDS = 2, DELAY_FLOATS = 2 * LINE_FLOATS(DELAY_LONGEST_SECONDS * EFFECT_RATE) };

typedef struct {
    float seconds;           /* from 0.01 */
    float feedback, damping; /* 0 to 1 */
    bool ping_pong;
} DelaySettings;

typedef struct {
    DelayLine lines[2];
    Tap tap;
    Eased feedback, pole, crossing;
    float low_passed[2];
} Delay;

void delay_init(Delay *delay, float **memory);
/* From silence. */
void delay_start(Delay *delay, const DelaySettings *settings);
void delay_run(Delay *delay, const DelaySettings *settings, const EffectBlock *in, EffectBlock *wet);
