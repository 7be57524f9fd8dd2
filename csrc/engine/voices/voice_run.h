/* Runs a voice: works out its registers at each tick, and its chip's samples between them. */
#pragma once

#include "engine/voices/voice.h"

/* A part of a track within one tick. */
typedef struct {
    uint32_t start, count;
    uint32_t tick_position; /* of its first sample; the ramps count from the start of the tick */
    float thump_tuning;
    StereoRamp chip_ramp, speech_ramp;
    bool has_speech;
} TrackPiece;

/* How a voice's samples are to be mixed. It is silent outside its pieces. */
typedef struct {
    ThumpFilter *thump_filter;
    uint32_t piece_count;
    TrackPiece pieces[SID_SPAN_SAMPLES / TICK_SAMPLES + 1];
    float speech[SID_SPAN_SAMPLES];
} VoiceTrack;

/* Up to SID_SPAN_SAMPLES. A PSG leaves its samples in the span's `direct`; a SID's are there once the span
   has been run. `input` is for EXT IN, or NULL. */
void voice_run(Voice *voice, const Timing *timing, const float *input, VoiceTrack *track, SidSpan *span,
               uint32_t count);
