/* Runs voices, the SIDs' filters several at a time, and adds them up at the mixing rate. */
#pragma once

#include "engine/voices/voice_run.h"

enum { MIXER_MOST_SAMPLES = SID_SPAN_SAMPLES };

typedef float MixBus[2][MIXER_MOST_SAMPLES];

/* Room to work in. It starts as all zero. */
typedef struct {
    SidSpan spans[SID_SPANS_TOGETHER];
    VoiceTrack tracks[SID_SPANS_TOGETHER];
    size_t voice_of_track[SID_SPANS_TOGETHER];
    MixBus alone; /* a voice that goes to several places */
    CpuPath path;
} Mixer;

enum { SEND_REVERB, SEND_CHORUS, SEND_COUNT };
enum { NO_BUS = -1 };

/* How much of a voice goes to an effect. It moves in a straight line, against zipper noise. */
typedef struct {
    float from, to;
    uint64_t moved_at;
} Send;

/* Where a voice's samples go. */
typedef struct {
    int bus; /* or NO_BUS for the block's own left and right */
    Send sends[SEND_COUNT];
} VoiceRoute;

typedef struct {
    const float *input; /* for EXT IN, or NULL */
    float *left, *right;
    uint32_t count;
    const VoiceRoute *routes; /* one for each voice, or NULL if all play dry */
    MixBus *buses;
    MixBus *send_buses; /* NULL: no voice sends */
} MixBlock;

void send_aim(Send *send, float level, bool at_once, uint64_t now);

/* Adds those of the voices that are in use to the block. */
void mixer_add(Mixer *mixer, Voice *voices, size_t voice_count, const Timing *timing, MixBlock block);
