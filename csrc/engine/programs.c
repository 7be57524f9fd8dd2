#include "engine/programs.h"

#include <string.h>

#include "engine/input.h"

void programs_load(Engine *engine, Part *part, uint16_t slot) {
    if (!slot_stored(engine, slot))
        return;
    part->slot = slot;
    part->words_sung = 0;
    part->patch = engine->slots[slot];
    part->serial = ++engine->programs_started;
    input_offer_part(engine, part);
}

static int usual_bank(const Part *part) {
    if (part->drums)
        return BANK_DRUMS;
    return part->port->general_midi ? BANK_GENERAL_MIDI : BANK_FACTORY;
}

void programs_go_home(Engine *engine, Part *part) {
    const Port *port = part->port;
    bool from_bank = part->drums || port->general_midi;
    part->native_bank = false;
    programs_load(engine, part, from_bank ? engine->programs.slots[usual_bank(part)][0] : port->home_slot);
}

void programs_set_drums(Engine *engine, Part *part, bool drums) {
    bool plays_drums = part->patch.kind == PATCH_DRUM_KIT && (part->port->general_midi || part->port->pinned);
    if (drums == part->drums && drums == plays_drums)
        return;
    part->drums = drums;
    programs_go_home(engine, part);
}

bool programs_usually_drums(Engine *engine, const Part *part) {
    return part == first_part(engine, part->port) + DRUM_CHANNEL &&
           (part->port->general_midi || part->port->pinned);
}

void programs_change(Engine *engine, Part *part, uint8_t program) {
    int bank = engine->programs.bank_by_msb[part->port->standard][part->bank_msb];
    uint16_t slot = engine->programs.slots[bank < BANK_COUNT ? bank : usual_bank(part)][program];
    if (part->port->pinned || !slot_stored(engine, slot))
        return;
    part->native_bank = bank == BANK_FACTORY || bank == BANK_USER;
    /* Only a whole port can be General MIDI. */
    if (engine->slots[slot].kind == PATCH_GENERAL_MIDI)
        slot = engine->programs.slots[BANK_GENERAL_MIDI][0];
    programs_load(engine, part, slot);
}

void programs_choose(Engine *engine, Port *port, uint16_t slot, bool pinned) {
    if (!slot_stored(engine, slot))
        return;
    port->home_slot = slot;
    port->general_midi = engine->slots[slot].kind == PATCH_GENERAL_MIDI;
    port->pinned = pinned && !port->general_midi;
    Part *first = first_part(engine, port);
    /* Backwards, so that the first channel is the last to be offered the audio input. */
    for (int channel = CHANNELS - 1; channel >= 0; channel--) {
        first[channel].drums = programs_usually_drums(engine, &first[channel]);
        first[channel].bank_msb = 0;
        programs_go_home(engine, &first[channel]);
    }
}

void programs_store(Engine *engine, uint16_t slot, const void *patch_bytes) {
    memcpy(&engine->slots[slot], patch_bytes, sizeof(Patch));
    bool replaces = engine->stored[slot];
    engine->stored[slot] = true;
    EACH_OPEN_PART (part, engine) {
        if (!replaces || part->slot != slot)
            continue;
        if (memcmp(&part->patch.phrase, &engine->slots[slot].phrase, sizeof(Phrase)) != 0)
            part->words_sung = 0;
        part->patch = engine->slots[slot];
        EACH_VOICE (voice, engine)
            if (voice->part == part && voice->serial == part->serial)
                voice->patch = part->patch;
        if (engine->input_part->slot != slot)
            input_offer_part(engine, part);
    }
}

void programs_edit(Engine *engine, Part *part, int parameter, float value, EditReach reach) {
    part->patch.values[parameter] = value;
    EACH_VOICE (voice, engine)
        if (voice->part == part && voice->serial == part->serial &&
            (reach == EDIT_ALL || !voice_newest_note(voice)->frozen))
            voice->patch.values[parameter] = value;
    input_offer_part(engine, part);
}
