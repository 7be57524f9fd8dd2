/* Where a DAW's song is at the next frame. Beats are quarter notes, in any meter. */
#pragma once

#include <stdbool.h>

typedef struct {
    double beat, bar_start;
    float beats_per_minute;
    bool playing;
    float bar_beats; /* the bar's length: 3 in 6/8; 0 if unknown */
} Transport;
