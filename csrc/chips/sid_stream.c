#include "chips/sid_stream.h"

#include "dsp/denormals.h"

/* A piece makes at most one frame a cycle, so with the head start it fits either resampler. */
enum { PIECE_CYCLES = SID_BLOCK_CYCLES, EXT_IN_HEAD_START = SID_CYCLES_PER_SAMPLE };

static const float SILENCE[PIECE_CYCLES];

bool sid_stream_init(SidStream *stream, SidModel model, uint32_t clock_hz, uint32_t sample_rate,
                     float brightness, CpuPath path) {
    sid_tables_init(&stream->tables, model, clock_hz, brightness, path);
    sid_init(&stream->sid, &stream->tables);
    stream->clock_hz = clock_hz;
    stream->sample_rate = sample_rate;
    stream->frame_progress = 0;
    stream->ext_in_used = false;
    stream->ext_in = (Resampler){0};
    if (resampler_init(&stream->output, clock_hz, SID_CYCLES_PER_SAMPLE, sample_rate, path) &&
        resampler_init_to_clock(&stream->ext_in, sample_rate, clock_hz, SID_CYCLES_PER_SAMPLE, path)) {
        /* The first sample fed may be due up to a sample's worth of frames early. */
        resampler_write(&stream->ext_in, SILENCE, EXT_IN_HEAD_START);
        return true;
    }
    sid_stream_free(stream);
    return false;
}

void sid_stream_free(SidStream *stream) {
    resampler_free(&stream->output);
    resampler_free(&stream->ext_in);
}

static uint64_t progress_after(const SidStream *stream, uint32_t cycles) {
    return stream->frame_progress + (uint64_t)cycles * stream->sample_rate;
}

size_t sid_stream_frames_in(const SidStream *stream, uint32_t cycles) {
    return progress_after(stream, cycles) / stream->clock_hz;
}

uint64_t sid_stream_cycles_for(const SidStream *stream, size_t frames) {
    uint64_t progress = (uint64_t)frames * stream->clock_hz;
    return frames ? (progress - stream->frame_progress + stream->sample_rate - 1) / stream->sample_rate : 0;
}

static size_t run_piece(SidStream *stream, SidWriteQueue *writes, uint32_t cycles, const float *ext_in,
                        float *out) {
    float samples[SID_BLOCK_SAMPLES], ext_samples[SID_BLOCK_SAMPLES];
    size_t frames = sid_stream_frames_in(stream, cycles);
    stream->frame_progress = (uint32_t)(progress_after(stream, cycles) % stream->clock_hz);
    if (stream->ext_in_used) {
        resampler_write(&stream->ext_in, ext_in ? ext_in : SILENCE, frames);
        resampler_read(&stream->ext_in, ext_samples,
                       (stream->sid.sample_cycle + cycles) / SID_CYCLES_PER_SAMPLE);
    }
    size_t count = sid_play(&stream->sid, writes, cycles, stream->ext_in_used ? ext_samples : NULL, samples);
    resampler_write(&stream->output, samples, count);
    resampler_read(&stream->output, out, frames);
    return frames;
}

static size_t run(SidStream *stream, SidWriteQueue writes, uint64_t cycles, const float *ext_in, float *out) {
    const uint64_t mode = denormals_disable();
    size_t frames = 0;
    stream->ext_in_used |= ext_in != NULL;
    do {
        uint32_t room = PIECE_CYCLES - stream->sid.sample_cycle,
                 length = cycles < room ? (uint32_t)cycles : room;
        frames += run_piece(stream, &writes, length, ext_in ? ext_in + frames : NULL, out + frames);
        cycles -= length;
    } while (cycles);
    denormals_restore(mode);
    return frames;
}

size_t sid_stream_clock(SidStream *stream, uint32_t cycles, float *out) {
    return run(stream, (SidWriteQueue){0}, cycles, NULL, out);
}

size_t sid_stream_play(SidStream *stream, uint32_t cycles, const SidWrite *writes, size_t count, float *out) {
    return run(stream, (SidWriteQueue){.next = writes, .count = count}, cycles, NULL, out);
}

void sid_stream_render(SidStream *stream, size_t frames, const float *ext_in, float *out) {
    run(stream, (SidWriteQueue){0}, sid_stream_cycles_for(stream, frames), ext_in, out);
}
