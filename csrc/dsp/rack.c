#include "dsp/rack.h"

/* -100 dBFS. An effect that stays below this, in and out, for as long as it remembers is switched off. */
static const float SILENT_LEVEL = 1e-5f;
/* From the loudest that a tail can be to that level. */
static const float TAIL_DECIBELS = 130;
/* After this many silent blocks the buffers hold only zeros. */
enum { FLUSH_BLOCKS = 4, STOP_BLOCKS = 14 };

void rack_init(Rack *rack, const ThirdRateFilter *filter, bool has_delay, float **memory) {
    rack->filter = filter;
    chorus_init(&rack->chorus, memory);
    if (has_delay)
        delay_init(&rack->delay, memory);
    reverb_init(&rack->reverb, memory);
    rack_clear(rack);
}

static float dry_gain(float mix) {
    return clampf(2 - 2 * mix, 0, 1);
}

static float wet_gain(float mix) {
    return clampf(2 * mix, 0, 1);
}

static void settle(Rack *rack) {
    rack->blocks_until_stop = 0;
    for (int effect = 0; effect < EFFECT_COUNT; effect++) {
        float mix = rack->settings.mixes[effect];
        rack->stages[effect] =
            (Stage){eased_still(mix > 0), eased_still(dry_gain(mix)), eased_still(wet_gain(mix)), false, 0};
    }
}

void rack_clear(Rack *rack) {
    memset(&rack->buffers, 0, sizeof rack->buffers);
    rack->blocks_awake = 0;
    rack_set(rack, &(RackSettings){0});
}

void rack_stop(Rack *rack) {
    if (!rack_is_awake(rack))
        return;
    /* A fade that is under way goes on from where it is, and then waits. */
    rack->stop_fade = rack->blocks_until_stop ? rack->stop_fade : (Ramp){1, 1};
    rack->blocks_until_stop = STOP_BLOCKS;
}

void rack_set(Rack *rack, const RackSettings *settings) {
    rack->settings = *settings;
    if (!rack_is_awake(rack))
        settle(rack);
}

void rack_wake(Rack *rack) {
    rack->blocks_awake = FLUSH_BLOCKS;
}

static bool any_above(const float *samples, int count, float level) {
    int found = 0;
    for (int i = 0; i < count; i++)
        found |= fabsf(samples[i]) > level;
    return found;
}

static bool is_audible(const EffectBlock *block) {
    return any_above(block->sides[0], EFFECT_BLOCK, SILENT_LEVEL) ||
           any_above(block->sides[1], EFFECT_BLOCK, SILENT_LEVEL);
}

/* Returns the samples for which the effect may be silent and still have more to come. */
static int run_effect(Rack *rack, int effect, bool starts, const EffectBlock *in, EffectBlock *wet) {
    const RackSettings *settings = &rack->settings;
    switch (effect) {
    case EFFECT_CHORUS:
        if (starts)
            chorus_start(&rack->chorus, &settings->chorus);
        chorus_run(&rack->chorus, &settings->chorus, in, wet);
        return CHORUS_LONGEST;
    case EFFECT_DELAY:
        if (starts)
            delay_start(&rack->delay, &settings->delay);
        delay_run(&rack->delay, &settings->delay, in, wet);
        return rack->delay.tap.to > rack->delay.tap.from ? rack->delay.tap.to : rack->delay.tap.from;
    default:
        if (starts)
            reverb_start(&rack->reverb, &settings->reverb);
        reverb_run(&rack->reverb, &settings->reverb, rack->filter->path, in, wet);
        return REVERB_LONGEST;
    }
}

/* False if it is silent, and then `wet` is not written. */
static bool run_stage(Rack *rack, int effect, const EffectBlock *signal, EffectBlock *wet) {
    Stage *stage = &rack->stages[effect];
    if (eased_rests_at(stage->wet, 0)) {
        stage->input = eased_still(0);
        stage->rings = false;
        return false;
    }
    ease(&stage->input, 1);
    EffectBlock in;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < EFFECT_BLOCK; i++)
            in.sides[side][i] = signal->sides[side][i] * ramp_at(stage->input.ramp, i);
    bool is_fed = is_audible(&in), starts = !stage->rings;
    if (starts && !is_fed)
        return false;
    int memory = run_effect(rack, effect, starts, &in, wet);
    stage->quiet_samples = is_fed || is_audible(wet) ? 0 : stage->quiet_samples + EFFECT_BLOCK;
    stage->rings = stage->quiet_samples <= memory + EFFECT_BLOCK;
    return true;
}

/* Each effect hears the dry sound and the effects before it. `added` is all but the dry sound. */
static void run_stages(Rack *rack, const EffectBlock *dry, EffectBlock *added) {
    EffectBlock signal = *dry, wet;
    *added = (EffectBlock){0};
    for (int effect = 0; effect < EFFECT_COUNT; effect++) {
        Stage *stage = &rack->stages[effect];
        ease(&stage->dry, dry_gain(rack->settings.mixes[effect]));
        ease(&stage->wet, wet_gain(rack->settings.mixes[effect]));
        if (run_stage(rack, effect, &signal, &wet))
            rack_wake(rack);
        else if (eased_rests_at(stage->dry, 1))
            continue;
        else
            wet = (EffectBlock){0};
        const Ramp dry_level = stage->dry.ramp, wet_level = stage->wet.ramp;
        for (int side = 0; side < 2; side++) {
            for (int i = 0; i < EFFECT_BLOCK; i++) {
                float kept = ramp_at(dry_level, i), fresh = wet.sides[side][i] * ramp_at(wet_level, i);
                signal.sides[side][i] = signal.sides[side][i] * kept + fresh;
                added->sides[side][i] = added->sides[side][i] * kept + fresh;
            }
        }
    }
}

static void fade_to_stop(Rack *rack, EffectBlock *added) {
    Ramp *fade = &rack->stop_fade;
    *fade = (Ramp){fade->to, clampf(fade->to - 1.0f / STOP_BLOCKS, 0, 1)};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < EFFECT_BLOCK; i++)
            added->sides[side][i] *= ramp_at(*fade, i);
    if (--rack->blocks_until_stop > 0)
        return;
    for (int effect = 0; effect < EFFECT_COUNT; effect++) {
        rack->stages[effect].input = eased_still(0);
        rack->stages[effect].rings = false;
    }
}

static void run_block(Rack *rack) {
    RackBuffers *buffers = &rack->buffers;
    EffectBlock dry, added;
    for (int side = 0; side < 2; side++)
        third_rate_down(&buffers->rates[side], rack->filter, buffers->in[side], dry.sides[side]);
    run_stages(rack, &dry, &added);
    if (rack->blocks_until_stop > 0)
        fade_to_stop(rack, &added);
    for (int side = 0; side < 2; side++)
        third_rate_up(&buffers->rates[side], rack->filter, added.sides[side], buffers->out[side]);
    if (--rack->blocks_awake == 0)
        settle(rack);
}

/* Takes in a part of a block, and gives out that part of the last block's result. */
static void exchange(Rack *rack, int side, int position, const float *restrict in, float *restrict out,
                     int count) {
    Ramp dry = {1, 1};
    for (const Stage *stage = rack->stages; stage < rack->stages + EFFECT_COUNT; stage++)
        dry = (Ramp){dry.from * stage->dry.ramp.from, dry.to * stage->dry.ramp.to};
    const float slope = (dry.to - dry.from) / FULL_RATE_BLOCK, *wet = rack->buffers.out[side] + position;
    for (int i = 0; i < count; i++)
        out[i] += in[i] * (dry.from + slope * (float)(position + i)) + wet[i];
    memcpy(rack->buffers.in[side] + position, in, (size_t)count * sizeof *in);
}

void rack_run(Rack *rack, uint64_t now, StereoBus in, StereoBus out, int count) {
    int position = (int)(now % FULL_RATE_BLOCK);
    for (int done = 0, run; done < count; done += run, position = 0) {
        run = FULL_RATE_BLOCK - position < count - done ? FULL_RATE_BLOCK - position : count - done;
        if (any_above(in.left + done, run, 0) || any_above(in.right + done, run, 0))
            rack_wake(rack);
        if (!rack_is_awake(rack))
            continue;
        exchange(rack, 0, position, in.left + done, out.left + done, run);
        exchange(rack, 1, position, in.right + done, out.right + done, run);
        if (position + run == FULL_RATE_BLOCK)
            run_block(rack);
    }
}

float rack_tail_seconds(const RackSettings *settings) {
    float seconds = (float)(CHORUS_LONGEST + 2 * FLUSH_BLOCKS * EFFECT_BLOCK) / EFFECT_RATE;
    if (settings->mixes[EFFECT_DELAY] > 0) {
        float decibels_per_echo = -20 * log10f(fmaxf(settings->delay.feedback, SILENT_LEVEL));
        seconds += settings->delay.seconds * (2 + TAIL_DECIBELS / decibels_per_echo);
    }
    if (settings->mixes[EFFECT_REVERB] > 0)
        seconds += settings->reverb.decay_seconds * TAIL_DECIBELS / 60 + 2.0f * REVERB_LONGEST / EFFECT_RATE;
    return seconds;
}
