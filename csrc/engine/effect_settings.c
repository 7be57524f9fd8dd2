#include "engine/effect_settings.h"

const RackSettings SONG_EFFECTS[SEND_COUNT] = {
    [SEND_REVERB] = {.mixes[EFFECT_REVERB] = 1,
                     .reverb = {.decay_seconds = 1.8f, .damping = 0.5f, .pre_delay_seconds = 0.015f}},
    [SEND_CHORUS] = {.mixes[EFFECT_CHORUS] = 1, .chorus = {.rate_hz = 0.5f, .depth = 0.4f}},
};

static const float SHORTEST_DELAY_SECONDS = 0.01f;
/* A tempo taken from MIDI clock wavers by about this share, and the echoes would flutter with it. */
static const float TEMPO_JITTER = 0.004f;

bool patch_has_effects(const Patch *patch) {
    return patch->values[PARAM_CHORUS_MIX] > 0 || patch->values[PARAM_DELAY_MIX] > 0 ||
           patch->values[PARAM_REVERB_MIX] > 0;
}

bool patches_share_effects(const Patch *patch, const Patch *other) {
    for (int parameter = PARAM_CHORUS_MIX; parameter <= PARAM_REVERB_PRE_DELAY; parameter++)
        if (patch->values[parameter] != other->values[parameter])
            return false;
    return true;
}

static float share(const Patch *patch, int parameter) {
    return clampf(patch->values[parameter] / 100, 0, 1);
}

static float seconds(const Patch *patch, int parameter, float shortest, float longest) {
    return clampf(patch->values[parameter] / 1000, shortest, longest);
}

static float delay_seconds(const Patch *patch, const Timing *timing, const RackSettings *present) {
    int division = patch_whole(patch, PARAM_DELAY_DIVISION);
    if (division == 0)
        return seconds(patch, PARAM_DELAY_TIME, SHORTEST_DELAY_SECONDS, DELAY_LONGEST_SECONDS);
    float time = 1 / timing_rate(timing, division, 0);
    while (time > DELAY_LONGEST_SECONDS * (1 + TEMPO_JITTER))
        time /= 2;
    bool follows_clock = timing->now < timing_clock_deadline(timing);
    if (present && follows_clock && fabsf(time - present->delay.seconds) < TEMPO_JITTER * time)
        return present->delay.seconds;
    return clampf(time, SHORTEST_DELAY_SECONDS, DELAY_LONGEST_SECONDS);
}

/* The limits are the parameters' own. The racks' memory and stability depend on them. */
RackSettings effect_settings(const Patch *patch, const Timing *timing, const RackSettings *present) {
    return (RackSettings){
        .mixes = {share(patch, PARAM_CHORUS_MIX), share(patch, PARAM_DELAY_MIX),
                  share(patch, PARAM_REVERB_MIX)},
        .chorus = {clampf(patch->values[PARAM_CHORUS_RATE], 0, 10), share(patch, PARAM_CHORUS_DEPTH)},
        .delay = {delay_seconds(patch, timing, present), fminf(share(patch, PARAM_DELAY_FEEDBACK), 0.95f),
                  share(patch, PARAM_DELAY_DAMPING), patch_whole(patch, PARAM_DELAY_PING_PONG)},
        .reverb = {seconds(patch, PARAM_REVERB_DECAY, 0.2f, 20), share(patch, PARAM_REVERB_DAMPING),
                   seconds(patch, PARAM_REVERB_PRE_DELAY, 0, 0.2f)},
    };
}
