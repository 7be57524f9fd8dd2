#include "engine/parts/keys.h"

#include <string.h>

#include "engine/parts/arpeggiator.h"
#include "engine/parts/notes.h"
#include "engine/parts/zones.h"

/* A sequencer may strike a key again just before it ends the key's last note. The note-off that follows
   so soon belongs to the old note. Only a file's notes are paired by counting: from a cable, one lost
   note-off would stick. */
static const float LONGEST_OVERLAP_MS = 100, SHORTEST_OVERLAPPED_NOTE_MS = 30;

static uint64_t overlap_allowance(uint64_t old_note_samples) {
    uint64_t longest = samples_from_ms(LONGEST_OVERLAP_MS);
    if (old_note_samples < samples_from_ms(SHORTEST_OVERLAPPED_NOTE_MS))
        return 0;
    return old_note_samples / 2 < longest ? old_note_samples / 2 : longest;
}

static void unlist(Part *part, uint8_t key) {
    uint8_t *place = memchr(part->held, key, (size_t)part->held_count);
    if (place)
        memmove(place, place + 1, (size_t)(part->held + --part->held_count - place));
}

static NoteRequest request_for(const Part *part, uint8_t key) {
    return (NoteRequest){OWNER_KEY, key, part->keys[key].velocity, 0};
}

/* Whether a mono part would rather sound `key` than `other`, which was pressed before it. */
static bool outranks(const Part *part, int key, int other) {
    int priority = patch_whole(&part->patch, PARAM_VOICE_PRIORITY);
    return priority == PRIORITY_LOW ? key <= other : priority == PRIORITY_HIGH ? key >= other : true;
}

/* The key that has priority among those under a finger, or else among those that a pedal holds; or UNSET. */
static int foremost_key(const Part *part, bool under_finger) {
    int foremost = UNSET;
    for (const uint8_t *key = part->held; key < part->held + part->held_count; key++) {
        bool counts = under_finger ? key_down(&part->keys[*key]) : part_pedal_holds(part, *key);
        if (counts && (foremost == UNSET || outranks(part, *key, foremost)))
            foremost = *key;
    }
    return foremost;
}

static void hold(Part *part, uint8_t key, uint8_t velocity) {
    part->keys[key].velocity = velocity;
    unlist(part, key);
    part->held[part->held_count++] = key;
}

static void sound(Ensemble *ensemble, Part *part, uint8_t key) {
    if (arpeggiator_enabled(part))
        arpeggiator_press(ensemble, part);
    else if (!notes_is_mono(part) || foremost_key(part, true) == key)
        notes_on(ensemble, part, request_for(part, key));
}

/* A layer counts presses as its host does, though it hears only those that fit its zone. */
static void press_layers(Ensemble *ensemble, Part *host, uint8_t key, uint8_t velocity) {
    Part *layers[LAYER_POOL];
    size_t count = zones_strike(ensemble, host, key, velocity, layers);
    for (size_t i = 0; i < count; i++) {
        layers[i]->keys[key].presses = host->keys[key].presses;
        layers[i]->keys[key].lifts = host->keys[key].lifts;
        hold(layers[i], key, velocity);
        sound(ensemble, layers[i], key);
    }
}

void keys_press(Ensemble *ensemble, Part *part, uint8_t key, uint8_t velocity) {
    Key *state = &part->keys[key];
    uint64_t now = ensemble->timing.now;
    state->overlap_until = key_down(state) ? now + overlap_allowance(now - state->struck_at) : 0;
    state->struck_at = now;
    state->presses++;
    part->channel.key_pressures[key] = 0;
    ensemble->key_struck = true;
    hold(part, key, velocity);
    if (part->patch.kind == PATCH_ZONES)
        press_layers(ensemble, part, key, velocity);
    else
        sound(ensemble, part, key);
}

/* When the finger leaves a mono part's note, the part goes back to another key. */
static void fall_back(Ensemble *ensemble, Part *part) {
    int sounding = notes_mono_key(ensemble, part);
    if (sounding == UNSET || key_down(&part->keys[sounding]))
        return;
    int key = foremost_key(part, true);
    if (key == UNSET && !part_pedal_holds(part, sounding))
        key = foremost_key(part, false);
    if (key != UNSET)
        notes_on(ensemble, part, request_for(part, (uint8_t)key));
}

static void end_own_free_keys(Ensemble *ensemble, Part *part) {
    fall_back(ensemble, part);
    notes_follow_keys(ensemble, part);
    for (int i = part->held_count - 1; i >= 0; i--) {
        uint8_t key = part->held[i];
        if (key_down(&part->keys[key]) || part_pedal_holds(part, key))
            continue;
        unlist(part, key);
        part->keys[key].velocity = 0;
    }
    arpeggiator_lift(ensemble, part);
}

static void end_free_keys(Ensemble *ensemble, Part *host) {
    end_own_free_keys(ensemble, host);
    EACH_LAYER (layer, ensemble) {
        if (layer->host != host)
            continue;
        for (int i = 0; i < layer->held_count; i++) {
            Key *own = &layer->keys[layer->held[i]], *hosts = &host->keys[layer->held[i]];
            own->lifts = (int32_t)(hosts->lifts - own->presses) < 0 ? hosts->lifts : own->presses;
        }
        end_own_free_keys(ensemble, layer);
    }
}

void keys_lift(Ensemble *ensemble, Part *part, uint8_t key) {
    Key *state = &part->keys[key];
    if (!key_down(state))
        return;
    if (part->port->pairs_notes)
        state->lifts++;
    else
        state->lifts = state->presses - (ensemble->timing.now < state->overlap_until);
    state->overlap_until = 0;
    end_free_keys(ensemble, part);
}

void keys_lift_all(Ensemble *ensemble, Part *part) {
    for (int key = 0; key < KEYS; key++)
        part->keys[key].lifts = part->keys[key].presses;
    part->words_sung = 0;
    end_free_keys(ensemble, part);
    arpeggiator_unlatch(ensemble, part);
    EACH_LAYER (layer, ensemble)
        if (layer->host == part)
            arpeggiator_unlatch(ensemble, layer);
}

static void forget_own(Ensemble *ensemble, Part *part) {
    for (Key *key = part->keys; key < part->keys + KEYS; key++)
        *key = (Key){.presses = key->presses, .lifts = key->presses};
    part->held_count = 0;
    part->words_sung = 0;
    arpeggiator_unlatch(ensemble, part);
    notes_follow_keys(ensemble, part);
    notes_release(ensemble, part, OWNER_KEY);
}

void keys_forget(Ensemble *ensemble, Part *part) {
    memset(part->channel.key_pressures, 0, sizeof part->channel.key_pressures);
    forget_own(ensemble, part);
    EACH_LAYER (layer, ensemble)
        if (layer->host == part)
            forget_own(ensemble, layer);
}

static void drop_key(Part *part, uint8_t key) {
    unlist(part, key);
    part->keys[key] = (Key){.presses = part->keys[key].presses, .lifts = part->keys[key].presses};
}

/* A chip that other notes share is spared, and only releases this one. */
void keys_choke(Ensemble *ensemble, Part *part, uint8_t key) {
    drop_key(part, key);
    EACH_LAYER (layer, ensemble)
        if (layer->host == part)
            drop_key(layer, key);
    EACH_VOICE (voice, ensemble) {
        for (Note *note = voice->notes; note < voice->notes + OSCILLATORS; note++) {
            if (!voice->part || voice->part->host != part || !note->used || note->strike.key != key ||
                note->strike.owner == OWNER_INPUT)
                continue;
            note->released = true;
            (voice->single_chip ? voice_interrupt : voice_cut)(voice);
        }
    }
    end_free_keys(ensemble, part);
}

void keys_sustain(Ensemble *ensemble, Part *part, bool down) {
    part->sustain = down;
    end_free_keys(ensemble, part);
}

void keys_sostenuto(Ensemble *ensemble, Part *part, bool down) {
    if (down == part->sostenuto)
        return;
    part->sostenuto = down;
    for (int key = 0; key < KEYS; key++)
        part->keys[key].sostenuto = down && key_down(&part->keys[key]);
    end_free_keys(ensemble, part);
}
