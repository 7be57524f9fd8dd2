#include "engine/parts/restrike.h"

/* -2 dB. Equal strikes would otherwise pile up whenever the later is a little softer. */
static const float MASKING_RATIO = 0.8f;
static const float SAME_PITCH = 0.25f / 12;
/* An attack this short needs no cover from the old note. */
static const float INSTANT_MS = 8;

/* A soft strike can be darker as well as quieter. */
static float strength(const Patch *patch, uint8_t velocity) {
    float gain = note_touch(patch, velocity);
    for (const Route *route = patch->routes; route < patch->routes + patch->route_count; route++)
        if (route->source == SOURCE_VELOCITY || route->via == SOURCE_VELOCITY)
            return gain * (float)velocity / 127;
    return gain;
}

/* The loudest of the ringing notes. Only that one may outlast a new strike. */
typedef struct {
    uint32_t number;
    float strength;
} Loudest;

static void consider(Loudest *loudest, const Voice *voice) {
    const Note *note = &voice->notes[0];
    float now =
        strength(&voice->patch, note->strike.velocity) * (1 + note->strike.extra_gain) * voice_level(voice);
    if (loudest->number == NO_NOTE || now > loudest->strength)
        *loudest = (Loudest){note->number, now};
}

static uint32_t ringing_on(Loudest loudest, const Patch *patch, uint8_t velocity) {
    return strength(patch, velocity) < MASKING_RATIO * loudest.strength ? loudest.number : NO_NOTE;
}

static bool rings_for_key(const Voice *voice, const Part *part, const Strike *strike) {
    const Note *note = &voice->notes[0];
    if (!voice_playing(voice) || voice->part != part || voice->serial != part->serial || note->released)
        return false;
    float bent_apart = note->frozen ? (note->frozen_bend - part->host->channel.bend) *
                                          channel_bend_range(&part->host->channel, &part->patch)
                                    : 0;
    return note->strike.owner == OWNER_KEY && note->strike.key == strike->key &&
           fabsf(note->strike.pitch - strike->pitch + bent_apart / 12) < SAME_PITCH;
}

/* The old note lasts until the new one has risen, or the sound would dip. */
static void hand_over(Voice *voice, float attack_ms) {
    Note *note = &voice->notes[0];
    if (attack_ms > INSTANT_MS && note->masked_at_age == 0) {
        note->masked_at_age = note->age + samples_from_ms(attack_ms * MASKING_RATIO);
    } else if (attack_ms <= INSTANT_MS) {
        note->released = true;
        voice_interrupt(voice);
    }
}

static float slowest_attack_ms(const Patch *patch) {
    static const float MS[] = ATTACK_MS;
    int slowest = 0;
    for (int i = 0; i < OSCILLATORS; i++) {
        int attack = patch_envelope_stage(patch, i, 0);
        slowest = patch_oscillator_sounds(patch, i) && attack > slowest ? attack : slowest;
    }
    return MS[slowest];
}

uint32_t restrike_key(Ensemble *ensemble, const Part *part, Strike *strike) {
    if (strike->owner != OWNER_KEY || patch_is_one_shot(&part->patch))
        return NO_NOTE;
    Loudest loudest = {0};
    EACH_VOICE (voice, ensemble)
        if (rings_for_key(voice, part, strike))
            consider(&loudest, voice);
    if (loudest.number == NO_NOTE)
        return NO_NOTE;
    uint32_t spared = ringing_on(loudest, &part->patch, strike->velocity);
    /* Or a run of ever softer strikes would wear the first one down. */
    if (spared == NO_NOTE)
        strike->extra_gain = fmaxf(0, loudest.strength / strength(&part->patch, strike->velocity) - 1);
    EACH_VOICE (voice, ensemble)
        if (rings_for_key(voice, part, strike) && voice->notes[0].number != spared)
            hand_over(voice, slowest_attack_ms(&part->patch));
    return loudest.number;
}

static bool is_drum(const Voice *voice, const Part *part, uint16_t drum_key) {
    return voice_playing(voice) && voice->part == part && voice->placement.drum &&
           voice->placement.drum_key == drum_key;
}

uint32_t restrike_drum(Ensemble *ensemble, const Part *part, uint16_t drum_key, const Patch *sound,
                       uint8_t velocity) {
    Loudest loudest = {0};
    EACH_VOICE (voice, ensemble)
        if (is_drum(voice, part, drum_key))
            consider(&loudest, voice);
    uint32_t spared = ringing_on(loudest, sound, velocity);
    EACH_VOICE (voice, ensemble)
        if (is_drum(voice, part, drum_key) && voice->notes[0].number != spared)
            voice_cut(voice);
    return spared;
}

/* Melodic zones that name their channels are the tracks of a song, and choke each other from one to the next.
   Two kits on two channels stay apart. */
static bool spans_channels(const Ensemble *ensemble, const Part *host, uint8_t group) {
    const ZoneList *list = &ensemble->zones[host->slot];
    for (uint32_t i = 0; host->patch.kind == PATCH_ZONES && i < list->count; i++)
        if (list->zones[i].choke_group == group && list->zones[i].channel && list->zones[i].pitch == 0)
            return true;
    return false;
}

void restrike_choke_group(Ensemble *ensemble, const Part *host, uint8_t group, uint16_t drum_key,
                          uint8_t key) {
    if (group == 0)
        return;
    bool spans = spans_channels(ensemble, host, group);
    EACH_VOICE (voice, ensemble) {
        if (!voice_playing(voice) || voice->placement.choke_group != group ||
            voice->placement.drum_key == drum_key)
            continue;
        const Part *other = voice->part->host;
        bool same_stroke = voice->fresh && voice->notes[0].strike.key == key;
        if (!same_stroke &&
            (other == host || (spans && other->port == host->port && other->slot == host->slot)))
            voice_cut(voice);
    }
}

void restrike_match_phases(Ensemble *ensemble, uint32_t note, uint32_t leading_note) {
    if (leading_note == NO_NOTE)
        return;
    EACH_VOICE (voice, ensemble) {
        if (!voice->part || voice->notes[0].number != note)
            continue;
        EACH_VOICE (leader, ensemble)
            if (leader->part && leader->notes[0].number == leading_note &&
                leader->placement.unison_index == voice->placement.unison_index)
                voice_match_phases(voice, leader);
    }
}
