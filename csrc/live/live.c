#include "live/live.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/limiter.h"
#include "live/frame_clock.h"
#include "live/ring.h"

enum {
    FRAME_BYTES = 2 * sizeof(float),
    QUEUE_BYTES = 1 << 21,
    AUDIO_BYTES = 1 << 23, /* outlasts a disk that stalls for 21 s, at 48 kHz */
    INPUT_BYTES = 1 << 21,
    SCOPE_BYTES = 1 << 18,
    REGISTER_FRAME_BYTES = 1 << 15,
    CHUNK_FRAMES = 1024,
    /* A backlog is worked off over several blocks, so that it cannot cause a dropout. */
    COMMANDS_PER_FRAME = 4,
    STATUS_IS_FRESH = 4,
    PA_CONTINUE = 0,
    PA_OUTPUT_UNDERFLOW = 4,
};
static const float PEAK_FALL_SECONDS = 0.2f, LOAD_SMOOTHING_SECONDS = 0.3f;
static const float PEAK_FLOOR = 1e-6f; /* below this the meter reads 0, and never gets denormal */

struct Live {
    Engine *engine;
    float sample_rate;
    Ring queues[LIVE_QUEUES];
    Ring heard, scope, obeyed, input, register_frames;
    Backing backing;
    atomic_bool input_is_pushed, drops_song;
    _Atomic unsigned input_channels;
    _Atomic uint64_t wanted_end;
    atomic_bool rendering;

    /* A triple buffer: each side owns one slot, and swaps it for the spare. */
    LiveStatus slots[3];
    unsigned audio_slot, host_slot;
    _Atomic unsigned spare_slot; /* with STATUS_IS_FRESH until the host takes it */

    /* The audio thread's own. */
    LiveStatus status;
    uint64_t end_frame;
    FrameClock clock;
    size_t budgets[LIVE_QUEUES]; /* commands that this block may still apply; of the song's, late ones */
    uint8_t command[ENGINE_MAX_COMMAND];
    float chunk[2 * CHUNK_FRAMES];
    float input_chunk[CHUNK_FRAMES];
    float backing_chunk[2 * CHUNK_FRAMES], sides[2][CHUNK_FRAMES];
    Limiter limiter; /* for the engine and the backing together */
};

Live *live_new(Engine *engine, uint32_t sample_rate) {
    Live *live = calloc(1, sizeof *live);
    if (!live)
        return NULL;
    if (!ring_init(&live->queues[LIVE_KEYBOARD], QUEUE_BYTES) ||
        !ring_init(&live->queues[LIVE_SONG], QUEUE_BYTES) || !ring_init(&live->heard, AUDIO_BYTES) ||
        !ring_init(&live->obeyed, QUEUE_BYTES) || !ring_init(&live->input, INPUT_BYTES) ||
        !ring_init(&live->scope, SCOPE_BYTES) || !ring_init(&live->register_frames, REGISTER_FRAME_BYTES) ||
        !backing_init(&live->backing)) {
        live_free(live);
        return NULL;
    }
    engine_prepare_real_time(engine);
    live->engine = engine;
    live->sample_rate = (float)sample_rate;
    limiter_init(&live->limiter, sample_rate);
    frame_clock_init(&live->clock, sample_rate);
    live->audio_slot = 1;
    atomic_init(&live->spare_slot, 2);
    atomic_init(&live->wanted_end, UINT64_MAX);
    live->end_frame = UINT64_MAX;
    engine_snapshot(engine, &live->slots[live->host_slot].engine);
    return live;
}

void live_free(Live *live) {
    for (int queue = 0; queue < LIVE_QUEUES; queue++)
        ring_free(&live->queues[queue]);
    ring_free(&live->heard);
    ring_free(&live->scope);
    ring_free(&live->obeyed);
    ring_free(&live->input);
    ring_free(&live->register_frames);
    backing_free(&live->backing);
    free(live);
}

size_t live_push(Live *live, LiveQueue queue, const uint8_t *bytes, size_t size) {
    return ring_write(&live->queues[queue], bytes, size);
}

size_t live_push_input(Live *live, const float *samples, size_t count) {
    atomic_store(&live->input_is_pushed, true);
    return ring_write(&live->input, samples, count * sizeof *samples) / sizeof *samples;
}

void live_drop_song(Live *live) {
    atomic_store(&live->drops_song, true);
}

Backing *live_backing(Live *live) {
    return &live->backing;
}

void live_set_input_channels(Live *live, unsigned channels) {
    atomic_store(&live->input_channels, channels);
}

void live_end_at(Live *live, uint64_t frame) {
    uint64_t wanted = atomic_load(&live->wanted_end);
    while (frame < wanted && !atomic_compare_exchange_weak(&live->wanted_end, &wanted, frame))
        continue;
}

size_t live_read_audio(Live *live, float *stereo, size_t frames) {
    return ring_read(&live->heard, stereo, frames * FRAME_BYTES) / FRAME_BYTES;
}

size_t live_read_scope(Live *live, float *stereo, size_t frames) {
    return ring_read(&live->scope, stereo, frames * FRAME_BYTES) / FRAME_BYTES;
}

size_t live_read_obeyed(Live *live, uint8_t *bytes, size_t size) {
    return ring_read(&live->obeyed, bytes, size);
}

size_t live_read_frames(Live *live, uint8_t *bytes, size_t size) {
    return ring_read(&live->register_frames, bytes, size);
}

void live_read_status(Live *live, LiveStatus *status) {
    if (atomic_load(&live->spare_slot) & STATUS_IS_FRESH)
        live->host_slot = atomic_exchange(&live->spare_slot, live->host_slot) & ~STATUS_IS_FRESH;
    *status = live->slots[live->host_slot];
}

static void publish_status(Live *live) {
    engine_snapshot(live->engine, &live->status.engine);
    live->slots[live->audio_slot] = live->status;
    live->audio_slot =
        atomic_exchange(&live->spare_slot, live->audio_slot | STATUS_IS_FRESH) & ~STATUS_IS_FRESH;
}

static void report_obeyed(Live *live, uint64_t size) {
    LiveHeader header = {live->status.frames, size};
    live->status.commands++;
    if (ring_room(&live->obeyed) < sizeof header + size)
        return;
    ring_write(&live->obeyed, &header, sizeof header);
    ring_write(&live->obeyed, live->command, size);
}

static void report_register_frames(Live *live) {
    live->status.time = frame_clock_time(&live->clock, live->status.frames);
    for (RegisterFrame frame; engine_read_frames(live->engine, &frame, 1);) {
        double due = fmax(live->status.time - frame.seconds_ago, 0);
        LiveHeader header = {(uint64_t)(due * LIVE_STAMPS_PER_SECOND), sizeof frame};
        if (ring_room(&live->register_frames) < sizeof header + sizeof frame)
            continue;
        ring_write(&live->register_frames, &header, sizeof header);
        ring_write(&live->register_frames, &frame, sizeof frame);
    }
}

static uint64_t due_frame(const Live *live, LiveQueue queue, uint64_t when) {
    if (queue == LIVE_SONG) {
        const uint64_t now = live->status.song_frames;
        return when <= now ? 0 : live->status.frames + (when - now);
    }
    if (when == 0)
        return 0;
    return frame_clock_frame(&live->clock, (double)when / LIVE_STAMPS_PER_SECOND);
}

static void start_song(Live *live, uint64_t frame) {
    live->status.song_frames = frame;
    live->status.song_starts++;
}

static void drop_song(Live *live) {
    ring_skip(&live->queues[LIVE_SONG], SIZE_MAX);
    live->status.song_starts = 0;
    live->status.song_drops++;
}

/* Applies the commands that are due. Returns the frame of the next, if that lies ahead. */
static uint64_t apply_due_commands(Live *live, LiveQueue queue) {
    Ring *ring = &live->queues[queue];
    LiveHeader header;
    while (live->budgets[queue] > 0 && ring_waiting(ring) >= sizeof header) {
        ring_peek(ring, &header, sizeof header);
        uint64_t frame = due_frame(live, queue, header.when);
        const bool sets_clock = queue == LIVE_SONG && header.size == 0;
        if (frame > live->status.frames && !sets_clock)
            return frame;
        if (ring_waiting(ring) < sizeof header + header.size)
            break;
        ring_read(ring, &header, sizeof header);
        if (sets_clock) {
            start_song(live, header.when);
            continue;
        }
        ring_read(ring, live->command, header.size);
        engine_command(live->engine, live->command, header.size);
        live->budgets[queue] -= queue == LIVE_KEYBOARD || header.when < live->status.song_frames;
        if (queue == LIVE_KEYBOARD)
            report_obeyed(live, header.size);
    }
    return UINT64_MAX;
}

static void settle_end(Live *live) {
    uint64_t now = live->status.frames, wanted = atomic_load(&live->wanted_end);
    uint64_t soonest = now == 0 ? 0 : now + LIVE_FADE_FRAMES;
    uint64_t end = wanted > soonest ? wanted : soonest;
    if (end < live->end_frame)
        live->end_frame = end;
}

static void fade_out(float *stereo, size_t frames, uint64_t frames_to_end) {
    size_t first = frames_to_end > LIVE_FADE_FRAMES ? frames_to_end - LIVE_FADE_FRAMES : 0;
    for (size_t frame = first; frame < frames; frame++) {
        float gain = (float)(frames_to_end - frame - 1) / LIVE_FADE_FRAMES;
        stereo[2 * frame] *= gain;
        stereo[2 * frame + 1] *= gain;
    }
}

static void meter(Live *live, const float *stereo, size_t frames) {
    float fall = expf(-(float)frames / (PEAK_FALL_SECONDS * live->sample_rate));
    for (int side = 0; side < 2; side++) {
        float peak = live->status.peak[side] * fall;
        for (size_t frame = 0; frame < frames; frame++) {
            float level = fabsf(stereo[2 * frame + side]);
            peak = level > peak ? level : peak;
        }
        live->status.peak[side] = peak < PEAK_FLOOR ? 0 : peak;
    }
}

/* Mono for EXT IN, or NULL. `captured` is the sound card's input, of which `done` frames are used up. */
static const float *take_input(Live *live, const float *captured, size_t done, size_t frames) {
    float *mono = live->input_chunk;
    size_t channels = captured ? atomic_load(&live->input_channels) : 0;
    if (channels == 0 && !atomic_load(&live->input_is_pushed))
        return NULL;
    memset(mono, 0, frames * sizeof *mono);
    ring_read(&live->input, mono, frames * sizeof *mono);
    for (size_t frame = 0; frame < frames; frame++)
        for (size_t channel = 0; channel < channels; channel++) {
            /* Another program can send anything, and one NaN would stay in a filter for ever. */
            float sample = captured[(done + frame) * channels + channel];
            mono[frame] += isnan(sample) ? 0 : fminf(fmaxf(sample, -1), 1) / (float)channels;
        }
    return mono;
}

static void mix_backing(Live *live, size_t frames) {
    backing_read(&live->backing, live->backing_chunk, frames);
    live->status.backing_frames = live->backing.frames;
    live->status.backing_switches = atomic_load(&live->backing.switches_done);
    for (size_t i = 0; i < 2 * frames; i++)
        live->sides[i % 2][i / 2] = live->chunk[i] + live->backing_chunk[i];
    limiter_run(&live->limiter, live->sides[0], live->sides[1], live->chunk, frames);
}

/* Renders into `chunk`, up to the next command at most. Returns the count of frames: 0 at the end. */
static size_t render_chunk(Live *live, const float *captured, size_t done, size_t wanted) {
    uint64_t now = live->status.frames, end = live->end_frame;
    if (now >= end)
        return 0;
    uint64_t next_key = apply_due_commands(live, LIVE_KEYBOARD);
    uint64_t next_of_song = apply_due_commands(live, LIVE_SONG);
    uint64_t next_event = next_key < next_of_song ? next_key : next_of_song;
    uint64_t room = (next_event < end ? next_event : end) - now;
    size_t frames = wanted < CHUNK_FRAMES ? wanted : CHUNK_FRAMES;
    frames = room < frames ? room : frames;

    engine_process(live->engine, take_input(live, captured, done, frames), live->chunk, frames);
    if (atomic_load(&live->backing.is_used))
        mix_backing(live, frames);
    fade_out(live->chunk, frames, end - now);
    meter(live, live->chunk, frames);
    live->status.lost_frames +=
        frames - ring_write(&live->heard, live->chunk, frames * FRAME_BYTES) / FRAME_BYTES;
    ring_write(&live->scope, live->chunk, frames * FRAME_BYTES);
    live->status.frames += frames;
    live->status.song_frames += frames;
    report_register_frames(live);
    return frames;
}

static void copy_out(float *output, const float *stereo, size_t frames, size_t channels) {
    if (channels == 2) {
        memcpy(output, stereo, frames * FRAME_BYTES);
        return;
    }
    for (size_t frame = 0; frame < frames; frame++)
        output[frame] = 0.5f * (stereo[2 * frame] + stereo[2 * frame + 1]);
}

static int render_block(Live *live, const float *input, float *output, size_t frames, size_t channels,
                        unsigned long flags, double now) {
    memset(output, 0, frames * channels * sizeof *output);
    if (frames == 0 || atomic_exchange(&live->rendering, true))
        return PA_CONTINUE;
    double start = frame_clock_now();
    settle_end(live);
    frame_clock_follow(&live->clock, now, live->status.frames, frames);
    if (atomic_exchange(&live->drops_song, false))
        drop_song(live);
    live->budgets[LIVE_KEYBOARD] = live->budgets[LIVE_SONG] = frames * COMMANDS_PER_FRAME;
    for (size_t done = 0, count; done < frames && (count = render_chunk(live, input, done, frames - done));
         done += count)
        copy_out(output + done * channels, live->chunk, count, channels);

    LiveStatus *status = &live->status;
    /* Drivers flag the first block for gaps from before the stream began. */
    status->dropouts += status->blocks > 0 && flags & PA_OUTPUT_UNDERFLOW;
    status->blocks++;
    status->has_ended = status->frames >= live->end_frame;
    float duration = (float)frames / live->sample_rate;
    float load = (float)(frame_clock_now() - start) / duration;
    status->load += (load - status->load) * duration / (duration + LOAD_SMOOTHING_SECONDS);
    publish_status(live);
    atomic_store(&live->rendering, false);
    return PA_CONTINUE;
}

void live_render(Live *live, float *stereo, size_t frames, double now) {
    render_block(live, NULL, stereo, frames, 2, 0, now);
}

int live_stereo_callback(const void *input, void *output, unsigned long frames, const void *times,
                         unsigned long flags, void *live) {
    (void)times;
    return render_block(live, input, output, frames, 2, flags, frame_clock_now());
}

int live_mono_callback(const void *input, void *output, unsigned long frames, const void *times,
                       unsigned long flags, void *live) {
    (void)times;
    return render_block(live, input, output, frames, 1, flags, frame_clock_now());
}
