/* Runs voices, the SIDs' filters several at a time, and adds them up at the mixing rate. */
#pragma once

#include "engine/voices/voice_run.h"

enum { MIXER_MOST_SAMPLES = SID_SPAN_SAMPLES };

/* Room to work in. It starts as all zero. */
typedef struct {
    SidSpan spans[SID_SPANS_TOGETHER];
    VoiceTrack tracks[SID_SPANS_TOGETHER];
    CpuPath path;
} Mixer;

typedef struct {
    const float *input; /* for EXT IN, or NULL */
    float *left, *right;
    uint32_t count;
} MixBlock;

/* Adds those of the voices that are in use to the block. */
void mixer_add(Mixer *mixer, Voice *voices, size_t voice_count, const Timing *timing, MixBlock block);
