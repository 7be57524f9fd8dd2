#include "engine/effects.h"

#include <string.h>

#include "dsp/system.h"
#include "engine/effect_settings.h"

_Static_assert(MIX_RATE == THIRD_RATE_FACTOR * EFFECT_RATE, "the racks run at a third of the mixing rate");

enum { MEMORY_FLOATS = PRESET_RACKS * RACK_FLOATS + SEND_COUNT * RACK_FLOATS_WITHOUT_DELAY };
enum { NO_RACK = NO_BUS, CACHE_LINE = 64 };

bool effects_init(Effects *effects, CpuPath path) {
    float *memory = effects->memory = system_aligned_alloc(CACHE_LINE, MEMORY_FLOATS * sizeof(float));
    if (!memory)
        return false;
    third_rate_filter_init(&effects->filter, path);
    for (int rack = 0; rack < RACKS; rack++)
        rack_init(&effects->racks[rack], &effects->filter, rack < PRESET_RACKS, &memory);
    return true;
}

void effects_free(Effects *effects) {
    system_aligned_free(effects->memory);
}

void effects_touch_memory(Effects *effects) {
    memset(effects->memory, 0, MEMORY_FLOATS * sizeof(float));
}

void effects_reset(Effects *effects) {
    for (int rack = 0; rack < RACKS; rack++)
        rack_clear(&effects->racks[rack]);
    for (int send = 0; send < SEND_COUNT; send++)
        rack_set(&effects->racks[PRESET_RACKS + send], &SONG_EFFECTS[send]);
    memset(effects->owners, 0, sizeof effects->owners);
    memset(effects->routes, 0, sizeof effects->routes);
    effects->in_use = false;
}

static StereoBus input_of(Effects *effects, int rack) {
    return (StereoBus){effects->inputs[rack][0], effects->inputs[rack][1]};
}

static int rack_of(const Effects *effects, const Voice *voice) {
    for (int rack = 0; rack < PRESET_RACKS; rack++)
        if (effects->owners[rack].key && effects->owners[rack].key == voice->effects_key)
            return rack;
    return NO_RACK;
}

static float send_level(const Effects *effects, const Ensemble *ensemble, const Voice *voice, int send) {
    if (!effects->follows_sends || voice->part->port == &ensemble->ports[PORT_KEYBOARD])
        return 0;
    return send == SEND_REVERB ? SONG_REVERB_GAIN * voice->channel->reverb_send : voice->channel->chorus_send;
}

void effects_heed_command(Effects *effects, Ensemble *ensemble) {
    effects->commanded = true;
    if (!ensemble->silenced)
        return;
    ensemble->silenced = false;
    bool is_played[RACKS] = {0};
    EACH_VOICE (voice, ensemble) {
        if (!voice_playing(voice))
            continue;
        int rack = rack_of(effects, voice);
        if (rack != NO_RACK)
            is_played[rack] = true;
        for (int send = 0; send < SEND_COUNT; send++)
            is_played[PRESET_RACKS + send] |= send_level(effects, ensemble, voice, send) > 0;
    }
    for (int rack = 0; rack < RACKS; rack++)
        if (!is_played[rack])
            rack_stop(&effects->racks[rack]);
}

/* Of the racks without a voice: a silent one, or else the one whose tail is oldest. */
static int least_needed(const Effects *effects, const Voice *const leaders[PRESET_RACKS]) {
    int oldest = NO_RACK;
    for (int rack = 0; rack < PRESET_RACKS; rack++) {
        if (leaders[rack])
            continue;
        if (!rack_is_awake(&effects->racks[rack]))
            return rack;
        if (oldest == NO_RACK || effects->owners[rack].used_at < effects->owners[oldest].used_at)
            oldest = rack;
    }
    return oldest;
}

/* A rack's leader is its newest voice, whose patch it follows. */
static void offer_leader(const Voice **leader, const Voice *voice) {
    if (!*leader || voice_newest_note(voice)->number > voice_newest_note(*leader)->number)
        *leader = voice;
}

/* A voice for which no rack is left plays dry. */
static void assign_racks(Effects *effects, Ensemble *ensemble, const Voice *leaders[PRESET_RACKS]) {
    EACH_VOICE (voice, ensemble)
        if (voice->part && rack_of(effects, voice) != NO_RACK)
            offer_leader(&leaders[rack_of(effects, voice)], voice);
    EACH_VOICE (voice, ensemble) {
        if (!voice->part || !patch_has_effects(&voice->patch))
            continue;
        int rack = rack_of(effects, voice);
        if (rack == NO_RACK && (rack = least_needed(effects, leaders)) != NO_RACK) {
            effects->owners[rack].key = voice->effects_key;
            rack_clear(&effects->racks[rack]);
            if (!voice->fresh)
                rack_wake(&effects->racks[rack]);
            /* So that the next new note need not cut a tail dead. */
            leaders[rack] = voice;
            int next = least_needed(effects, leaders);
            if (next != NO_RACK)
                rack_stop(&effects->racks[next]);
        }
        if (rack != NO_RACK)
            offer_leader(&leaders[rack], voice);
    }
}

static void update_rack(Rack *rack, RackOwner *owner, const Voice *leader, const Timing *timing) {
    const Patch *patch = NULL;
    if (leader) {
        patch = &leader->patch;
        owner->used_at = timing->now;
        owner->part = patches_share_effects(patch, &leader->part->patch) ? leader->part : NULL;
    } else if (owner->part && owner->part->effects_key == owner->key) {
        patch = &owner->part->patch;
    }
    if (patch) {
        RackSettings settings = effect_settings(patch, timing, rack_is_awake(rack) ? &rack->settings : NULL);
        rack_set(rack, &settings);
    }
    if (!leader && !rack_is_awake(rack))
        *owner = (RackOwner){0};
}

static bool any_voice_has_effects(Ensemble *ensemble) {
    EACH_VOICE (voice, ensemble)
        if (voice->part && patch_has_effects(&voice->patch))
            return true;
    return false;
}

static void route_voices(Effects *effects, Ensemble *ensemble) {
    if (!effects->in_use && !effects->follows_sends && !any_voice_has_effects(ensemble))
        return;
    const Voice *leaders[PRESET_RACKS] = {0};
    assign_racks(effects, ensemble, leaders);
    effects->in_use = effects->follows_sends;
    for (int rack = 0; rack < PRESET_RACKS; rack++) {
        update_rack(&effects->racks[rack], &effects->owners[rack], leaders[rack], &ensemble->timing);
        effects->in_use |= effects->owners[rack].key != 0;
    }
    EACH_VOICE (voice, ensemble) {
        if (!voice->part)
            continue;
        VoiceRoute *route = &effects->routes[voice - ensemble->voices];
        route->bus = rack_of(effects, voice);
        for (int send = 0; send < SEND_COUNT; send++)
            send_aim(&route->sends[send], send_level(effects, ensemble, voice, send), voice->fresh,
                     ensemble->timing.now);
    }
}

static bool has_fresh_voice(Ensemble *ensemble) {
    EACH_VOICE (voice, ensemble)
        if (voice->part && voice->fresh)
            return true;
    return false;
}

static bool is_taken(const Effects *effects, int rack) {
    return rack < PRESET_RACKS ? effects->owners[rack].key != 0 : effects->follows_sends;
}

void effects_begin(Effects *effects, Ensemble *ensemble, MixBlock *block) {
    if (effects->commanded || has_fresh_voice(ensemble))
        route_voices(effects, ensemble);
    effects->commanded = false;
    if (!effects->in_use)
        return;
    for (int rack = 0; rack < RACKS; rack++)
        for (int side = 0; side < 2 && is_taken(effects, rack); side++)
            memset(effects->inputs[rack][side], 0, block->count * sizeof(float));
    block->routes = effects->routes;
    block->buses = effects->inputs;
    block->send_buses = effects->follows_sends ? effects->inputs + PRESET_RACKS : NULL;
}

void effects_finish(Effects *effects, const Timing *timing, MixBlock block) {
    for (int rack = 0; rack < RACKS && effects->in_use; rack++)
        if (is_taken(effects, rack))
            rack_run(&effects->racks[rack], timing->now, input_of(effects, rack),
                     (StereoBus){block.left, block.right}, (int)block.count);
}

float effects_tail_seconds(const Effects *effects) {
    float longest = 0;
    for (const Rack *rack = effects->racks; rack < effects->racks + RACKS; rack++)
        if (rack_is_awake(rack))
            longest = fmaxf(longest, rack_tail_seconds(&rack->settings));
    return longest;
}
