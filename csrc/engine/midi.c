#include "engine/midi.h"

#include <string.h>

#include "dsp/scalar.h"
#include "engine/arpeggiator.h"
#include "engine/keys.h"
#include "engine/notes.h"
#include "engine/programs.h"
#include "engine/rpn.h"
#include "engine/sysex.h"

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
    CC_ALL_SOUND_OFF = 120,
    CC_RESET_CONTROLLERS = 121,
    CC_ALL_NOTES_OFF = 123,
    CC_OMNI_OFF = 124,
    CC_OMNI_ON = 125,
    CC_MONO = 126,
    CC_POLY = 127,
};

enum { CENTRE = 64, CLOCKS_PER_SIXTEENTH = 6 };

static const float DEFAULT_CONTROLS[CONTROL_COUNT] = CONTROL_DEFAULTS;

/* 0, 64 and 127 give exactly 0, a half and 1. */
static float knob_position(uint8_t value) {
    return value <= CENTRE ? (float)value / 128 : 0.5f + (float)(value - CENTRE) / 126;
}

static float along_curve(const Binding *binding, float from, float to, float fraction) {
    bool by_ratio = binding->logarithmic && from > 0 && to > 0;
    return by_ratio ? from * powf(to / from, fraction) : mixf(from, to, fraction);
}

/* General MIDI songs and MPE controllers send 64 to mean "as the sound is", so there the knob's centre is
   the preset's own value. */
static float centred_value(const Binding *binding, float own, float position) {
    bool upper = position > 0.5f;
    float end = upper ? binding->high : binding->low;
    bool leads_away = (end > own) == (upper == (binding->high > binding->low));
    return leads_away ? along_curve(binding, own, end, fabsf(2 * position - 1)) : own;
}

static void apply_binding(Engine *engine, Part *part, const Binding *binding, float position) {
    float value = along_curve(binding, binding->low, binding->high, position);
    if (binding->target >= PARAM_COUNT) {
        part->controls[binding->target - PARAM_COUNT] = value;
        part->portamento_time_set |= binding->target == PARAM_COUNT + CONTROL_PORTAMENTO_TIME;
    } else if (slot_stored(engine, part->slot)) {
        if (part->port->general_midi || part->port->pinned || part->master)
            value = centred_value(binding, engine->slots[part->slot].values[binding->target], position);
        programs_edit(engine, part, binding->target, value);
    }
}

/* What the MIDI Association's RP-015 lists: volume, pan, the program and sound edits stay. */
static void reset_controllers(Engine *engine, Part *part) {
    part->controls[CONTROL_WHEEL] = DEFAULT_CONTROLS[CONTROL_WHEEL];
    part->controls[CONTROL_EXPRESSION] = DEFAULT_CONTROLS[CONTROL_EXPRESSION];
    part->bend = part->pressure = 0;
    part->portamento = part->portamento_source = UNSET;
    part->rpn = NULL_RPN;
    for (int key = 0; key < KEYS; key++)
        part->keys[key].pressure = 0;
    keys_sostenuto(engine, part, false);
    keys_sustain(engine, part, false);
}

static void control_change(Engine *engine, Part *part, uint8_t controller, uint8_t value) {
    switch (controller) {
    case CC_BANK:
        part->bank_msb = value;
        break;
    case CC_SUSTAIN:
        keys_sustain(engine, part, value >= CENTRE);
        break;
    case CC_PORTAMENTO:
        part->portamento = value >= CENTRE;
        break;
    case CC_SOSTENUTO:
        keys_sostenuto(engine, part, value >= CENTRE);
        break;
    case CC_PORTAMENTO_SOURCE:
        part->portamento_source = value;
        break;
    case CC_ALL_SOUND_OFF:
        keys_forget(engine, part);
        notes_cut(engine, part);
        break;
    case CC_RESET_CONTROLLERS:
        reset_controllers(engine, part);
        break;
    case CC_MONO:
    case CC_POLY:
        part->mode = controller == CC_MONO ? MODE_LEGATO : MODE_POLY;
        __attribute__((fallthrough));
    case CC_ALL_NOTES_OFF:
    case CC_OMNI_OFF:
    case CC_OMNI_ON:
        keys_lift_all(engine, part);
        break;
    default:
        for (size_t i = 0; i < part->port->binding_count; i++)
            if (part->port->bindings[i].controller == controller)
                apply_binding(engine, part, &part->port->bindings[i], knob_position(value));
    }
}

/* On an MPE zone's master channel these speak to every member too. */
static void zone_message(Engine *engine, Part *addressed, uint8_t status, uint8_t first, uint8_t second) {
    EACH_PART (part, engine, addressed->port) {
        if (part != addressed && part->master != addressed)
            continue;
        if (status == CONTROL_CHANGE)
            control_change(engine, part, first, second);
        else
            programs_change(engine, part, first);
    }
}

static void channel_message(Engine *engine, Part *part, uint8_t status, uint8_t first, uint8_t second) {
    if (status == NOTE_ON && second > 0)
        keys_press(engine, part, first, second);
    else if (status == NOTE_ON || status == NOTE_OFF)
        keys_lift(engine, part, first);
    else if (status == KEY_PRESSURE)
        part->keys[first].pressure = second;
    else if (status == CHANNEL_PRESSURE)
        part->pressure = (float)first / 127;
    else if (status == PITCH_BEND)
        part->bend = signed_14_bits(first, second);
    else if (status == PROGRAM_CHANGE || !rpn_control(engine, part, first, second))
        zone_message(engine, part, status, first, second);
}

static void system_message(Engine *engine, Port *port, const uint8_t *bytes, size_t size) {
    if (bytes[0] == SYSEX) {
        sysex_message(engine, port, bytes, size);
    } else if (bytes[0] == CLOCK) {
        uint32_t position = timing_hear_clock(&engine->timing);
        EACH_OPEN_PART (part, engine)
            arpeggiator_clock(engine, part, position);
    } else if (bytes[0] == START) {
        engine->timing.clock_position = 0;
    } else if (bytes[0] == SONG_POSITION && size >= 3) {
        engine->timing.clock_position = CLOCKS_PER_SIXTEENTH * (uint32_t)(bytes[2] << 7 | bytes[1]);
    } else if (bytes[0] == RESET_OR_META && size == 1) {
        midi_reset(engine, port);
    } else if (bytes[0] == RESET_OR_META && size == 6 && bytes[1] == META_TEMPO) {
        timing_set_tempo(&engine->timing, (uint32_t)(bytes[3] << 16 | bytes[4] << 8 | bytes[5]));
    }
}

void midi_message(Engine *engine, Port *port, const uint8_t *bytes, size_t size) {
    if (size == 0 || bytes[0] < NOTE_OFF)
        return;
    if (bytes[0] >= SYSEX) {
        system_message(engine, port, bytes, size);
        return;
    }
    uint8_t status = bytes[0] & 0xF0;
    size_t length = status == PROGRAM_CHANGE || status == CHANNEL_PRESSURE ? 2 : 3;
    if (size < length)
        return;
    Part *part = first_part(engine, port) + (bytes[0] & 0x0F);
    if (port == &engine->ports[PORT_KEYBOARD] && (status == NOTE_ON || status == PROGRAM_CHANGE))
        engine->focus = part;
    channel_message(engine, part, status, bytes[1] & 0x7F, length == 3 ? bytes[2] & 0x7F : 0);
}

void midi_release(Engine *engine, Port *port, bool cut) {
    EACH_PART (part, engine, port) {
        part->sustain = part->sostenuto = false;
        keys_forget(engine, part);
        if (cut)
            notes_cut(engine, part);
    }
}

void midi_reset(Engine *engine, Port *port) {
    midi_release(engine, port, true);
    port->gain = 1;
    port->fine_tuning = port->coarse_tuning = 0;
    EACH_PART (part, engine, port) {
        *part =
            (Part){.port = port, .slot = NO_SLOT, .mode = UNSET, .bend_range = UNSET, .vibrato_depth = UNSET};
        memcpy(part->controls, DEFAULT_CONTROLS, sizeof part->controls);
        reset_controllers(engine, part);
    }
    programs_choose(engine, port, port->home_slot, port->pinned);
}
