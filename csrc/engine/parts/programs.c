#include "engine/parts/programs.h"

#include <string.h>

#include "engine/parts/carrier.h"
#include "engine/parts/zones.h"

void programs_load(Ensemble *ensemble, Part *part, uint16_t slot) {
    if (!slot_stored(ensemble, slot))
        return;
    part->slot = slot;
    part->effects_key = effects_key(ensemble, part->port, slot, slot);
    part->words_sung = 0;
    part->patch = ensemble->slots[slot];
    part->serial = ++ensemble->programs_started;
    memset(part->zone_knobs, 0, sizeof part->zone_knobs);
    zones_refresh(ensemble, part, true);
    carrier_offer_part(ensemble, part);
}

static int usual_bank(const Part *part) {
    if (part->drums)
        return BANK_DRUMS;
    return part->port->general_midi ? BANK_GENERAL_MIDI : BANK_FACTORY;
}

void programs_go_home(Ensemble *ensemble, Part *part) {
    const Port *port = part->port;
    bool from_bank = part->drums || port->general_midi;
    part->native_bank = false;
    programs_load(ensemble, part,
                  from_bank ? ensemble->programs.slots[usual_bank(part)][0] : port->home_slot);
}

void programs_set_drums(Ensemble *ensemble, Part *part, bool drums) {
    bool plays_drums = part->patch.kind == PATCH_DRUM_KIT && (part->port->general_midi || part->port->pinned);
    if (drums == part->drums && drums == plays_drums)
        return;
    part->drums = drums;
    programs_go_home(ensemble, part);
}

bool programs_usually_drums(Ensemble *ensemble, const Part *part) {
    return part == first_part(ensemble, part->port) + DRUM_CHANNEL &&
           (part->port->general_midi || (part->port->pinned && !part->port->has_no_drums)) &&
           !zones_name_channel(ensemble, part->port->home_slot, DRUM_CHANNEL);
}

void programs_change(Ensemble *ensemble, Part *part, uint8_t program) {
    int bank = ensemble->programs.bank_by_msb[part->port->standard][part->bank_msb];
    uint16_t slot = ensemble->programs.slots[bank < BANK_COUNT ? bank : usual_bank(part)][program];
    if ((part->port->pinned && !part->port->takes_programs) || !slot_stored(ensemble, slot))
        return;
    part->native_bank = bank == BANK_FACTORY || bank == BANK_MORE_FACTORY || bank == BANK_USER;
    /* Only a whole port can be General MIDI. */
    if (ensemble->slots[slot].kind == PATCH_GENERAL_MIDI)
        slot = ensemble->programs.slots[BANK_GENERAL_MIDI][0];
    programs_load(ensemble, part, slot);
}

void programs_choose(Ensemble *ensemble, Port *port, uint16_t slot, bool pinned) {
    if (!slot_stored(ensemble, slot))
        return;
    port->home_slot = slot;
    port->general_midi = ensemble->slots[slot].kind == PATCH_GENERAL_MIDI;
    port->pinned = pinned && !port->general_midi;
    Part *first = first_part(ensemble, port);
    /* Backwards, so that the first channel is the last to be offered the audio input. */
    for (int channel = CHANNELS - 1; channel >= 0; channel--) {
        first[channel].drums = programs_usually_drums(ensemble, &first[channel]);
        first[channel].bank_msb = 0;
        programs_go_home(ensemble, &first[channel]);
    }
}

void programs_store(Ensemble *ensemble, uint16_t slot, const void *patch_bytes) {
    memcpy(&ensemble->slots[slot], patch_bytes, sizeof(Patch));
    bool replaces = ensemble->stored[slot];
    ensemble->stored[slot] = true;
    EACH_OPEN_PART (part, ensemble) {
        if (!replaces || part->slot != slot || part->host != part)
            continue;
        if (memcmp(&part->patch.phrase, &ensemble->slots[slot].phrase, sizeof(Phrase)) != 0)
            part->words_sung = 0;
        part->patch = ensemble->slots[slot];
        EACH_VOICE (voice, ensemble)
            if (voice->part == part && voice->serial == part->serial && part->patch.kind != PATCH_ZONES)
                voice->patch = part->patch;
        if (ensemble->input_part->slot != slot)
            carrier_offer_part(ensemble, part);
        memset(part->zone_knobs, 0, sizeof part->zone_knobs);
    }
    programs_refresh_zones(ensemble);
}

void programs_store_zones(Ensemble *ensemble, uint16_t slot, const void *zone_bytes, size_t count) {
    ensemble->zones[slot].count = (uint32_t)count;
    memcpy(ensemble->zones[slot].zones, zone_bytes, count * sizeof(Zone));
    programs_refresh_zones(ensemble);
}

void programs_refresh_zones(Ensemble *ensemble) {
    for (int i = 0; ensemble->layers_in_use > 0 && i < ensemble->open_ports * CHANNELS; i++)
        zones_refresh(ensemble, &ensemble->parts[i], true);
}

void programs_edit(Ensemble *ensemble, Part *part, int parameter, float value, EditReach reach) {
    part->patch.values[parameter] = value;
    EACH_VOICE (voice, ensemble)
        if (voice->part == part && voice->serial == part->serial &&
            (reach == EDIT_ALL || !voice_newest_note(voice)->frozen))
            voice->patch.values[parameter] = value;
    zones_refresh(ensemble, part, reach == EDIT_ALL);
    carrier_offer_part(ensemble, part);
}
