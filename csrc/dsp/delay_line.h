/* The past of a signal, written a block at a time. It is emptied in constant time, however long it is. */
#pragma once

#include <string.h>

#include "dsp/effect_block.h"

/* This many samples can be read in a row. */
enum { LINE_WINDOW = 2 * EFFECT_BLOCK };

/* The memory for a line whose oldest sample is `longest` old. */
#define LINE_FLOATS(longest) (((longest) / EFFECT_BLOCK + 1) * EFFECT_BLOCK + 3 * LINE_WINDOW)

typedef struct {
    float *samples; /* a ring of `size`, and then its first window again */
    int size, head;
    int filled; /* what is older counts as silence */
} DelayLine;

/* Takes its memory from the front of `*memory`, and leaves it untouched. Clear it before use. */
void line_init(DelayLine *line, int longest, float **memory);
void line_clear(DelayLine *line);

static inline void line_write(DelayLine *line, const float block[EFFECT_BLOCK]) {
    memcpy(line->samples + line->head, block, EFFECT_BLOCK * sizeof *block);
    if (line->head < LINE_WINDOW)
        memcpy(line->samples + line->size + line->head, block, EFFECT_BLOCK * sizeof *block);
    line->head = line->head + EFFECT_BLOCK < line->size ? line->head + EFFECT_BLOCK : 0;
    line->filled += line->filled < line->size ? EFFECT_BLOCK : 0;
}

/* The samples from the one that was written `age` ago. The newest has an age of 1. */
static inline const float *line_window(const DelayLine *line, int age) {
    static const float SILENCE[LINE_WINDOW];
    if (age >= line->filled + LINE_WINDOW)
        return SILENCE;
    return line->samples + line->head - age + (age > line->head ? line->size : 0);
}

/* A delay that can be changed. It fades from the old length to the new, so it neither clicks nor bends the
   pitch. */
typedef struct {
    int from, to;
    int blocks_faded;
} Tap;

static inline Tap tap_still(int delay) {
    return (Tap){delay, delay, 0};
}

/* Moves on by one block. */
void tap_follow(Tap *tap, int delay);

/* A block from the age of the tap's delay plus `offset`. */
void tap_read(Tap tap, const DelayLine *line, int offset, float block[restrict EFFECT_BLOCK]);
