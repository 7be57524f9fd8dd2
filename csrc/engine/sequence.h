/* Plays many timed commands in one call, so that a host which renders offline has no cost for each. */
#pragma once

#include "engine/engine.h"

typedef struct {
    int64_t frame;
    uint32_t offset, size; /* within the sequence's bytes */
} TimedCommand;

typedef struct {
    const TimedCommand *commands; /* in order of time */
    size_t count;
    const uint8_t *bytes;
    size_t next;   /* the first command that is not yet obeyed */
    int64_t frame; /* the next to render */
} Sequence;

/* As engine_process, obeying each command at its frame, and last those that are due right after the end. */
void sequence_process(Sequence *sequence, Engine *engine, const float *input, float *stereo, size_t frames);
