/* A tune's audio, rendered ahead, on its way to the audio thread. It has two lanes, so that the host can
   replace what is waiting: it fills the idle lane, and the audio thread fades over to that. */
#pragma once

#include "live/ring.h"

enum { BACKING_FADE_FRAMES = 512 };

typedef struct {
    Ring lanes[2]; /* after n switches, lane n % 2 is heard */
    unsigned pushed_lane;
    _Atomic uint32_t switches_asked, switches_done;
    uint64_t first_frame; /* of the idle lane; it and `jumps` belong to the audio thread during a switch */
    bool jumps;
    _Atomic float wanted_gain;
    atomic_bool is_paused, is_used;

    /* The audio thread's own. */
    uint64_t frames; /* the place in the tune that is heard next */
    float gain;
    uint32_t pause_fade, switch_fade; /* how far each has come, up to BACKING_FADE_FRAMES */
} Backing;

/* False when memory runs out. */
bool backing_init(Backing *backing);
void backing_free(Backing *backing);

/* For one host thread at a time. backing_push returns how many stereo frames fitted. */
size_t backing_push(Backing *backing, const float *stereo, size_t frames);
void backing_set(Backing *backing, float gain, bool is_paused);
/* From now on pushes go to the idle lane. Not until the last switch is done. */
void backing_take_idle_lane(Backing *backing);
/* Goes over to that lane, which starts at `first_frame` of the tune. If it `jumps`, it waits for a pause and
   is heard from its start. If not, it is another version of what plays, and fades in at the same place. */
void backing_switch(Backing *backing, uint64_t first_frame, bool jumps);

/* For the audio thread. Silence fills any lack. */
void backing_read(Backing *backing, float *stereo, size_t frames);
