/* A chorus, a delay and a reverb in a row, on a stereo signal at three times EFFECT_RATE. The dry sound stays
   at that rate and is not delayed. A silent effect costs nothing, and its output is exactly 0. */
#pragma once

#include "dsp/chorus.h"
#include "dsp/delay.h"
#include "dsp/reverb.h"
#include "dsp/third_rate.h"

enum { EFFECT_CHORUS, EFFECT_DELAY, EFFECT_REVERB, EFFECT_COUNT };
enum { RACK_FLOATS_WITHOUT_DELAY = CHORUS_FLOATS + REVERB_FLOATS };
enum { RACK_FLOATS = RACK_FLOATS_WITHOUT_DELAY + DELAY_FLOATS };

typedef struct {
    float mixes[EFFECT_COUNT]; /* 0: off; 0.5: dry and wet both at full level; 1: wet alone */
    ChorusSettings chorus;
    DelaySettings delay;
    ReverbSettings reverb;
} RackSettings;

/* The levels round one effect. */
typedef struct {
    Eased input; /* rises from 0 when the effect comes on under a note, whose edge would click */
    Eased dry, wet;
    bool rings;
    int quiet_samples;
} Stage;

typedef struct {
    float in[2][FULL_RATE_BLOCK], out[2][FULL_RATE_BLOCK];
    ThirdRate rates[2];
} RackBuffers;

typedef struct {
    RackSettings settings;
    const ThirdRateFilter *filter;
    int blocks_awake;      /* 0: asleep, with silent buffers and every level at its goal */
    int blocks_until_stop; /* 0: not stopping */
    Ramp stop_fade;
    Stage stages[EFFECT_COUNT];
    RackBuffers buffers;
    Chorus chorus;
    Delay delay;
    Reverb reverb;
} Rack;

typedef struct {
    float *left, *right;
} StereoBus;

/* Takes RACK_FLOATS or RACK_FLOATS_WITHOUT_DELAY from the front of `*memory`, and leaves them untouched. */
void rack_init(Rack *rack, const ThirdRateFilter *filter, bool has_delay, float **memory);

/* Silent at once, with every effect off. */
void rack_clear(Rack *rack);

/* Fades out what is ringing within 12 ms, and forgets it. */
void rack_stop(Rack *rack);

/* A rack that is asleep takes them up at once; one that is awake glides to them. */
void rack_set(Rack *rack, const RackSettings *settings);

/* Keeps it awake for a moment, so that it glides to the next settings. */
void rack_wake(Rack *rack);

static inline bool rack_is_awake(const Rack *rack) {
    return rack->blocks_awake > 0;
}

/* Adds the dry and the wet sound of `in` to `out`. `now` counts samples, and places the blocks. */
void rack_run(Rack *rack, uint64_t now, StereoBus in, StereoBus out, int count);

/* The longest that it can sound after its input has ended. */
float rack_tail_seconds(const RackSettings *settings);
