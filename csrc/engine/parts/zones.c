#include "engine/parts/zones.h"

#include "engine/parts/binding.h"
#include "engine/parts/notes.h"

enum { RETIRED = 0 }; /* no program has this serial */

/* For each parameter of an effect, that effect's mix; otherwise UNSET. */
static const int EFFECT_MIXES[PARAM_COUNT] = EFFECT_MIX_BY_PARAMETER;

bool zones_share(int parameter) {
    return EFFECT_MIXES[parameter] != UNSET || parameter == PARAM_VOICE_LEVEL ||
           parameter == PARAM_VOICE_PAN || parameter == PARAM_VOICE_TRANSPOSE;
}

#define EACH_ZONE(zone, list)                                                                                \
    for (const Zone *zone = (list)->zones; zone < (list)->zones + (list)->count; zone++)

bool zones_name_channel(const Ensemble *ensemble, uint16_t slot, int channel) {
    if (!slot_stored(ensemble, slot) || ensemble->slots[slot].kind != PATCH_ZONES)
        return false;
    EACH_ZONE (zone, &ensemble->zones[slot])
        if (zone->channel == channel + 1)
            return true;
    return false;
}

static bool can_sound(const Ensemble *ensemble, const Zone *zone) {
    return slot_stored(ensemble, zone->slot) && ensemble->slots[zone->slot].kind == PATCH_SOUND;
}

/* An MPE member counts as its master's channel. */
static bool has_key(const Ensemble *ensemble, const Part *host, const Zone *zone, uint8_t key) {
    long channel = ((host->master ? host->master : host) - ensemble->parts) % CHANNELS + 1;
    return key >= zone->keys[0] && key <= zone->keys[1] && (!zone->channel || zone->channel == channel) &&
           can_sound(ensemble, zone);
}

/* Zones come after the keys of the factory's kit. */
static uint16_t drum_key_of(const Ensemble *ensemble, const Part *host, const Zone *zone) {
    return (uint16_t)(KEYS + (zone - ensemble->zones[host->slot].zones));
}

/* An effect that the outer patch turns on takes the place of the inner one's. Returns whether any of the
   inner one's is left. */
static bool lay_effects_over(Patch *inner, const Patch *outer) {
    bool keeps_own = false;
    for (int i = 0; i < PARAM_COUNT; i++) {
        if (EFFECT_MIXES[i] != UNSET && outer->values[EFFECT_MIXES[i]] > 0)
            inner->values[i] = outer->values[i];
        else
            keeps_own |= EFFECT_MIXES[i] == i && inner->values[i] > 0;
    }
    return keeps_own;
}

/* The zone's sound as its host plays it. Returns its effects key. */
static uint32_t make_sound(const Ensemble *ensemble, const Part *host, const Zone *zone, Patch *sound) {
    const Patch *stored = &ensemble->slots[zone->slot];
    *sound = *stored;
    for (const KnobMove *move = host->zone_knobs; move < host->zone_knobs + PARAM_COUNT; move++)
        if (move->moved)
            sound->values[move->binding.target] =
                binding_value_for(ensemble, move->binding, stored, move->position, true);
    sound->values[PARAM_VOICE_LEVEL] += zone->level + host->patch.values[PARAM_VOICE_LEVEL];
    sound->values[PARAM_VOICE_PAN] += zone->pan + host->patch.values[PARAM_VOICE_PAN];
    sound->values[PARAM_VOICE_TRANSPOSE] += host->patch.values[PARAM_VOICE_TRANSPOSE];

    uint16_t effects_slot = zone->slot;
    if (slot_stored(ensemble, zone->effects_slot) &&
        !lay_effects_over(sound, &ensemble->slots[zone->effects_slot]))
        effects_slot = zone->effects_slot;
    if (!lay_effects_over(sound, &host->patch))
        effects_slot = host->slot;
    return effects_key(ensemble, host->port, host->slot, effects_slot);
}

static bool is_idle(const Ensemble *ensemble, const Part *layer) {
    for (size_t i = 0; i < ensemble->voices_in_use; i++)
        if (ensemble->voices[i].part == layer)
            return false;
    return layer->held_count == 0 && !layer->arpeggiator.running;
}

/* One that is of no more use, or a new one, or an idle one, or else the one that started longest ago. */
static Part *take_layer(Ensemble *ensemble) {
    Part *idle = NULL, *oldest = ensemble->layers;
    EACH_LAYER (layer, ensemble) {
        bool is_retired = layer->layer.host_serial != layer->host->serial;
        if ((is_retired || !idle) && is_idle(ensemble, layer)) {
            if (is_retired)
                return layer;
            idle = layer;
        }
        oldest = (int32_t)(layer->serial - oldest->serial) < 0 ? layer : oldest;
    }
    if (ensemble->layers_in_use < LAYER_POOL)
        return &ensemble->layers[ensemble->layers_in_use++];
    Part *taken = idle ? idle : oldest;
    EACH_VOICE (voice, ensemble)
        if (voice->part == taken)
            voice_cut(voice);
    return taken;
}

static void take_up_zone(const Ensemble *ensemble, Part *layer, const Zone *zone) {
    layer->effects_key = make_sound(ensemble, layer->host, zone, &layer->patch);
    layer->layer.transpose = zone->transpose;
    layer->layer.choke_group = zone->choke_group;
}

static Part *layer_for(Ensemble *ensemble, Part *host, const Zone *zone) {
    uint16_t index = (uint16_t)(zone - ensemble->zones[host->slot].zones);
    EACH_LAYER (layer, ensemble)
        if (layer->host == host && layer->layer.host_serial == host->serial && layer->layer.zone == index)
            return layer;
    Part *layer = take_layer(ensemble);
    *layer = (Part){.port = host->port,
                    .host = host,
                    .layer = {.host_serial = host->serial, .zone = index},
                    .slot = zone->slot,
                    .serial = ++ensemble->programs_started};
    take_up_zone(ensemble, layer, zone);
    return layer;
}

static void strike_drum(Ensemble *ensemble, Part *host, const Zone *zone, NoteRequest request) {
    Patch sound;
    uint32_t key = make_sound(ensemble, host, zone, &sound);
    DrumKey drum = {zone->slot, drum_key_of(ensemble, host, zone), .choke_group = zone->choke_group,
                    .pitch = zone->pitch + zone->transpose / NOTES_PER_OCTAVE, .gain = 1};
    notes_strike_drum(ensemble, host, &drum, &sound, key, request);
}

size_t zones_strike(Ensemble *ensemble, Part *host, uint8_t key, uint8_t velocity, Part *layers[LAYER_POOL]) {
    size_t count = 0;
    EACH_ZONE (zone, &ensemble->zones[host->slot]) {
        if (!has_key(ensemble, host, zone, key) || velocity < zone->velocities[0] ||
            velocity > zone->velocities[1])
            continue;
        if (zone->pitch > 0)
            strike_drum(ensemble, host, zone, (NoteRequest){OWNER_KEY, key, velocity, 0});
        else if (count < LAYER_POOL)
            layers[count++] = layer_for(ensemble, host, zone);
    }
    return count;
}

bool zones_choke_cymbals(Ensemble *ensemble, Part *host, uint8_t key, bool grabbed) {
    const DrumKey *drum = &ensemble->programs.drums[key];
    bool is_cymbal = host->patch.kind == PATCH_DRUM_KIT && drum->is_cymbal;
    if (is_cymbal && grabbed)
        notes_choke(ensemble, host, drum->key);
    if (host->patch.kind != PATCH_ZONES)
        return is_cymbal;
    EACH_ZONE (zone, &ensemble->zones[host->slot]) {
        if (!zone->is_cymbal || !has_key(ensemble, host, zone, key))
            continue;
        is_cymbal = true;
        if (grabbed)
            notes_choke(ensemble, host, drum_key_of(ensemble, host, zone));
    }
    return is_cymbal;
}

/* NULL if the host no longer has it. */
static const Zone *zone_of(const Ensemble *ensemble, const Part *layer) {
    const Part *host = layer->host;
    if (layer->layer.host_serial != host->serial || host->patch.kind != PATCH_ZONES ||
        layer->layer.zone >= ensemble->zones[host->slot].count)
        return NULL;
    const Zone *zone = &ensemble->zones[host->slot].zones[layer->layer.zone];
    return zone->slot == layer->slot && zone->pitch == 0 && can_sound(ensemble, zone) ? zone : NULL;
}

void zones_refresh(Ensemble *ensemble, Part *host, bool reaches_frozen_notes) {
    EACH_LAYER (layer, ensemble) {
        if (layer->host != host)
            continue;
        const Zone *zone = zone_of(ensemble, layer);
        if (!zone) {
            layer->layer.host_serial = RETIRED;
            layer->patch.values[PARAM_ARPEGGIATOR_PATTERN] = PATTERN_OFF; /* a latched one would never end */
            continue;
        }
        take_up_zone(ensemble, layer, zone);
        EACH_VOICE (voice, ensemble) {
            if (voice->part == layer && (reaches_frozen_notes || !voice_newest_note(voice)->frozen)) {
                voice->patch = layer->patch;
                voice->effects_key = layer->effects_key;
            }
        }
    }
}
