/* One SID and its resampler: cycles in, frames at an ordinary sample rate out. Reach the registers
   with sid_write(&stream->sid, ...) and sid_read. A stream points into itself, so it cannot be moved. */
#pragma once

#include "chips/sid.h"
#include "dsp/resampler.h"

typedef struct {
    Sid sid;
    SidTables tables;
    Resampler output, ext_in;
    bool ext_in_used;
    uint32_t clock_hz, sample_rate;
    uint32_t frame_progress; /* towards the next frame, in 1/clock_hz of one */
} SidStream;

/* `clock_hz` is at least `sample_rate`. False if memory ran out. */
bool sid_stream_init(SidStream *stream, SidModel model, uint32_t clock_hz, uint32_t sample_rate,
                     float brightness, CpuPath path);
void sid_stream_free(SidStream *stream);

/* How many frames fall due in the next `cycles`. Over any split they add up to
   floor(all cycles * sample_rate / clock_hz). */
size_t sid_stream_frames_in(const SidStream *stream, uint32_t cycles);
/* The fewest cycles in which `frames` fall due. */
uint64_t sid_stream_cycles_for(const SidStream *stream, size_t frames);

/* Steps exactly `cycles`, and returns how many frames it stored. */
size_t sid_stream_clock(SidStream *stream, uint32_t cycles, float *out);
/* The same with `count` writes on the way, in order of time, at cycles from 0 to `cycles`. */
size_t sid_stream_play(SidStream *stream, uint32_t cycles, const SidWrite *writes, size_t count, float *out);
/* Stores exactly `frames`. `ext_in` is NULL or holds as many, full scale 1. */
void sid_stream_render(SidStream *stream, size_t frames, const float *ext_in, float *out);
