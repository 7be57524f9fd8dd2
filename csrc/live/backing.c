#include "live/backing.h"

#include <math.h>
#include <string.h>

enum { FRAME_BYTES = 2 * sizeof(float), LANE_BYTES = 1 << 20 };

static const float FADE_STEP = 1.0f / BACKING_FADE_FRAMES;

bool backing_init(Backing *backing) {
    backing->gain = 1;
    atomic_init(&backing->wanted_gain, 1);
    return ring_init(&backing->lanes[0], LANE_BYTES) && ring_init(&backing->lanes[1], LANE_BYTES);
}

void backing_free(Backing *backing) {
    ring_free(&backing->lanes[0]);
    ring_free(&backing->lanes[1]);
}

size_t backing_push(Backing *backing, const float *stereo, size_t frames) {
    atomic_store(&backing->is_used, true);
    return ring_write(&backing->lanes[backing->pushed_lane], stereo, frames * FRAME_BYTES) / FRAME_BYTES;
}

void backing_set(Backing *backing, float gain, bool is_paused) {
    atomic_store(&backing->wanted_gain, gain);
    atomic_store(&backing->is_paused, is_paused);
}

static bool is_switching(Backing *backing) {
    return atomic_load(&backing->switches_asked) != atomic_load(&backing->switches_done);
}

void backing_take_idle_lane(Backing *backing) {
    backing->pushed_lane = (atomic_load(&backing->switches_asked) + 1) % 2;
}

void backing_switch(Backing *backing, uint64_t first_frame, bool jumps) {
    backing->first_frame = first_frame;
    backing->jumps = jumps;
    atomic_store(&backing->is_used, true);
    atomic_fetch_add(&backing->switches_asked, 1);
}

/* False if it must wait for the pause. A lane that is too short to catch up is heard from its end. */
static bool begin_switch(Backing *backing, Ring *idle) {
    if (backing->jumps && backing->pause_fade < BACKING_FADE_FRAMES)
        return false;
    const uint64_t behind = backing->jumps ? 0 : backing->frames - backing->first_frame;
    backing->frames = backing->first_frame + ring_skip(idle, behind * FRAME_BYTES) / FRAME_BYTES;
    return true;
}

static void finish_switch(Backing *backing, Ring *old) {
    ring_skip(old, ring_waiting(old));
    backing->switch_fade = 0;
    atomic_fetch_add(&backing->switches_done, 1);
}

static size_t read_lane(Ring *lane, float *stereo, size_t frames) {
    memset(stereo, 0, frames * FRAME_BYTES);
    return ring_read(lane, stereo, frames * FRAME_BYTES) / FRAME_BYTES;
}

/* Reads at most `frames`, and never past the end of a switch. Returns their count. */
static size_t read_lanes(Backing *backing, float *stereo, size_t frames) {
    const uint32_t done = atomic_load(&backing->switches_done);
    Ring *heard = &backing->lanes[done % 2], *idle = &backing->lanes[(done + 1) % 2];
    if (!is_switching(backing) || (backing->switch_fade == 0 && !begin_switch(backing, idle))) {
        backing->frames += read_lane(heard, stereo, frames);
        return frames;
    }
    /* Nothing is heard in a pause, so the switch needs no fade and uses up no audio. */
    if (backing->pause_fade == BACKING_FADE_FRAMES) {
        finish_switch(backing, heard);
        return 0;
    }
    float coming[2 * BACKING_FADE_FRAMES];
    const size_t left = BACKING_FADE_FRAMES - backing->switch_fade, count = frames < left ? frames : left;
    read_lane(heard, stereo, count);
    backing->frames += read_lane(idle, coming, count);
    for (size_t i = 0; i < 2 * count; i++)
        stereo[i] += (coming[i] - stereo[i]) * (float)(backing->switch_fade + i / 2) * FADE_STEP;
    backing->switch_fade += (uint32_t)count;
    if (count == left)
        finish_switch(backing, heard);
    return count;
}

void backing_read(Backing *backing, float *stereo, size_t frames) {
    const bool is_paused = atomic_load(&backing->is_paused);
    const float wanted_gain = atomic_load(&backing->wanted_gain);
    const size_t left = BACKING_FADE_FRAMES - backing->pause_fade;
    const size_t running = is_paused && left < frames ? left : frames;
    size_t done = 0;
    do
        done += read_lanes(backing, stereo + 2 * done, running - done);
    while (done < running);
    memset(stereo + 2 * running, 0, (frames - running) * FRAME_BYTES);

    for (size_t frame = 0; frame < running; frame++) {
        backing->pause_fade += is_paused ? 1 : backing->pause_fade ? -1 : 0;
        backing->gain = fminf(fmaxf(wanted_gain, backing->gain - FADE_STEP), backing->gain + FADE_STEP);
        const float gain = backing->gain * (1 - (float)backing->pause_fade * FADE_STEP);
        stereo[2 * frame] *= gain;
        stereo[2 * frame + 1] *= gain;
    }
}
