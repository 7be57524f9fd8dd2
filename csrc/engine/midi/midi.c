#include "engine/midi/midi.h"

#include "engine/midi/mapped_controllers.h"
#include "engine/midi/midi_values.h"
#include "engine/midi/rpn.h"
#include "engine/midi/sysex.h"
#include "engine/parts/arpeggiator.h"
#include "engine/parts/keys.h"
#include "engine/parts/notes.h"
#include "engine/parts/programs.h"
#include "engine/parts/reset.h"
#include "engine/parts/zones.h"

enum {
    NOTE_OFF = 0x80,
    NOTE_ON = 0x90,
    KEY_PRESSURE = 0xA0,
    CONTROL_CHANGE = 0xB0,
    PROGRAM_CHANGE = 0xC0,
    CHANNEL_PRESSURE = 0xD0,
    PITCH_BEND = 0xE0,
    SYSEX = 0xF0,
    SONG_POSITION = 0xF2,
    CLOCK = 0xF8,
    START = 0xFA,
    CONTINUE = 0xFB,
    STOP = 0xFC,
    RESET_OR_META = 0xFF,
    META_TEMPO = 0x51,
};

/* The controllers whose meaning MIDI fixes. Every other one is the host's to map. */
enum {
    CC_BANK = 0,
    CC_SUSTAIN = 64,
    CC_PORTAMENTO = 65,
    CC_SOSTENUTO = 66,
    CC_PORTAMENTO_SOURCE = 84,
    CC_REVERB_SEND = 91, /* these two can be mapped as well */
    CC_CHORUS_SEND = 93,
    CC_ALL_SOUND_OFF = 120,
    CC_RESET_CONTROLLERS = 121,
    CC_ALL_NOTES_OFF = 123,
    CC_OMNI_OFF = 124,
    CC_OMNI_ON = 125,
    CC_MONO = 126,
    CC_POLY = 127,
};

enum { CLOCKS_PER_SIXTEENTH = 6 };

static void control_change(Ensemble *ensemble, Part *part, uint8_t controller, uint8_t value,
                           EditReach reach) {
    if (controller == CC_REVERB_SEND || controller == CC_CHORUS_SEND)
        *(controller == CC_REVERB_SEND ? &part->channel.reverb_send : &part->channel.chorus_send) =
            (float)value / 127;
    switch (controller) {
    case CC_BANK:
        part->bank_msb = value;
        break;
    case CC_SUSTAIN:
        keys_sustain(ensemble, part, value >= MIDI_CENTRE);
        break;
    case CC_PORTAMENTO:
        part->portamento = value >= MIDI_CENTRE;
        break;
    case CC_SOSTENUTO:
        keys_sostenuto(ensemble, part, value >= MIDI_CENTRE);
        break;
    case CC_PORTAMENTO_SOURCE:
        part->portamento_source = value;
        break;
    case CC_ALL_SOUND_OFF:
        keys_forget(ensemble, part);
        notes_cut(ensemble, part);
        break;
    case CC_RESET_CONTROLLERS:
        reset_controllers(ensemble, part);
        break;
    case CC_MONO:
    case CC_POLY:
        part->mode = controller == CC_MONO ? MODE_LEGATO : MODE_POLY;
        __attribute__((fallthrough));
    case CC_ALL_NOTES_OFF:
    case CC_OMNI_OFF:
    case CC_OMNI_ON:
        keys_lift_all(ensemble, part);
        break;
    default:
        mapped_control(ensemble, part, controller, value, reach);
    }
}

/* On an MPE zone's master channel these speak to every member too. */
static void mpe_zone_message(Ensemble *ensemble, Part *addressed, uint8_t status, uint8_t first,
                             uint8_t second) {
    EACH_PART (part, ensemble, addressed->port) {
        if (part != addressed && part->master != addressed)
            continue;
        if (status == CONTROL_CHANGE)
            control_change(ensemble, part, first, second, part == addressed ? EDIT_UNFROZEN : EDIT_ALL);
        else
            programs_change(ensemble, part, first);
    }
}

/* Drum pads send a high pressure when a hand grabs the cymbal. */
static void key_pressure(Ensemble *ensemble, Part *part, uint8_t key, uint8_t pressure) {
    if (!zones_choke_cymbals(ensemble, part, key, pressure >= MIDI_CENTRE))
        part->channel.key_pressures[key] = pressure;
}

static void channel_message(Ensemble *ensemble, Part *part, uint8_t status, uint8_t first, uint8_t second) {
    if (status == NOTE_ON && second > 0)
        keys_press(ensemble, part, first, second);
    else if (status == NOTE_ON || status == NOTE_OFF)
        keys_lift(ensemble, part, first);
    else if (status == KEY_PRESSURE)
        key_pressure(ensemble, part, first, second);
    else if (status == CHANNEL_PRESSURE)
        part->channel.pressure = (float)first / 127;
    else if (status == PITCH_BEND)
        part->channel.bend = signed_14_bits(first, second);
    else if (status == PROGRAM_CHANGE || !rpn_control(ensemble, part, first, second))
        mpe_zone_message(ensemble, part, status, first, second);
}

static void system_message(Ensemble *ensemble, Port *port, const uint8_t *bytes, size_t size) {
    if (bytes[0] == SYSEX) {
        sysex_message(ensemble, port, bytes, size);
    } else if (bytes[0] == CLOCK) {
        uint32_t position = timing_hear_clock(&ensemble->timing);
        EACH_OPEN_PART (part, ensemble)
            arpeggiator_clock(ensemble, part, position);
    } else if (bytes[0] == START) {
        timing_locate(&ensemble->timing, 0);
        timing_continue(&ensemble->timing);
    } else if (bytes[0] == CONTINUE) {
        timing_continue(&ensemble->timing);
    } else if (bytes[0] == STOP) {
        timing_stop(&ensemble->timing);
    } else if (bytes[0] == SONG_POSITION && size >= 3) {
        timing_locate(&ensemble->timing, CLOCKS_PER_SIXTEENTH * (uint32_t)(bytes[2] << 7 | bytes[1]));
    } else if (bytes[0] == RESET_OR_META && size == 1) {
        reset_port(ensemble, port, STANDARD_NONE);
    } else if (bytes[0] == RESET_OR_META && size == 6 && bytes[1] == META_TEMPO) {
        timing_set_tempo(&ensemble->timing, (uint32_t)(bytes[3] << 16 | bytes[4] << 8 | bytes[5]));
    }
}

void midi_message(Ensemble *ensemble, Port *port, const uint8_t *bytes, size_t size) {
    if (size == 0 || bytes[0] < NOTE_OFF)
        return;
    if (bytes[0] >= SYSEX) {
        system_message(ensemble, port, bytes, size);
        return;
    }
    uint8_t status = bytes[0] & 0xF0;
    size_t length = status == PROGRAM_CHANGE || status == CHANNEL_PRESSURE ? 2 : 3;
    if (size < length)
        return;
    Part *part = first_part(ensemble, port) + (bytes[0] & 0x0F);
    if (port == &ensemble->ports[PORT_KEYBOARD] && (status == NOTE_ON || status == PROGRAM_CHANGE))
        ensemble->focus = part;
    channel_message(ensemble, part, status, bytes[1] & 0x7F, length == 3 ? bytes[2] & 0x7F : 0);
}
