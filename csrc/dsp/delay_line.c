#include "dsp/delay_line.h"

enum { FADE_BLOCKS = 64 }; /* 50 ms */

void line_init(DelayLine *line, int longest, float **memory) {
    *line = (DelayLine){.samples = *memory, .size = LINE_FLOATS(longest) - LINE_WINDOW};
    *memory += LINE_FLOATS(longest);
}

/* A window may begin before the first sample that is written, so one window of silence goes first. */
void line_clear(DelayLine *line) {
    memset(line->samples, 0, LINE_WINDOW * sizeof *line->samples);
    line->head = LINE_WINDOW;
    line->filled = 0;
}

void tap_follow(Tap *tap, int delay) {
    if (tap->from == tap->to || ++tap->blocks_faded == FADE_BLOCKS)
        *tap = (Tap){tap->to, delay, 0};
}

void tap_read(Tap tap, const DelayLine *line, int offset, float block[restrict EFFECT_BLOCK]) {
    const float *from = line_window(line, tap.from + offset), *to = line_window(line, tap.to + offset);
    if (tap.from == tap.to) {
        memcpy(block, to, EFFECT_BLOCK * sizeof *block);
        return;
    }
    for (int i = 0; i < EFFECT_BLOCK; i++) {
        float done = (float)(tap.blocks_faded * EFFECT_BLOCK + i) * (1.0f / (FADE_BLOCKS * EFFECT_BLOCK));
        block[i] = mixf(from[i], to[i], done * done * (3 - 2 * done));
    }
}
