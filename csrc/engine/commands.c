#include <string.h>

#include "engine/midi.h"
#include "engine/programs.h"
#include "engine/reset.h"

_Static_assert(sizeof(CommandHeader) + sizeof(Patch) <= ENGINE_MAX_COMMAND, "a patch must fit a command");

static void set_tuning(Engine *engine, const uint8_t *payload) {
    Tuning tuning;
    memcpy(&tuning, payload, sizeof tuning);
    for (int key = 0; key < KEYS; key++) {
        double period = tuning.psg_period[key], frequency = tuning.sid_frequency[key];
        engine->key_pitches[0][key] = period > 0 ? (float)log2(ENGINE_PSG_CLOCK / (16 * period)) : 0;
        engine->key_pitches[1][key] =
            frequency > 0 ? (float)log2(frequency * ENGINE_SID_CLOCK / (1 << 24)) : 0;
    }
}

static void set_bindings(Port *port, const uint8_t *payload, size_t count) {
    port->binding_count = 0;
    for (size_t i = 0; i < count && i < ENGINE_MAX_BINDINGS; i++) {
        Binding *binding = &port->bindings[port->binding_count];
        memcpy(binding, payload + i * sizeof *binding, sizeof *binding);
        port->binding_count += binding->target < PARAM_COUNT + CONTROL_COUNT;
    }
}

static void set_parameter(Engine *engine, uint16_t slot, const uint8_t *payload) {
    ParameterChange change;
    memcpy(&change, payload, sizeof change);
    if (change.parameter >= PARAM_COUNT || !slot_stored(engine, slot))
        return;
    engine->slots[slot].values[change.parameter] = change.value;
    /* Backwards, so that the first channel is the last to be offered the audio input. */
    for (int i = engine->open_ports * CHANNELS - 1; i >= 0; i--)
        if (engine->parts[i].slot == slot)
            programs_edit(engine, &engine->parts[i], (int)change.parameter, change.value, EDIT_ALL);
}

/* A song's further port starts as its first did. */
static Port *open_port(Engine *engine, int number) {
    Part *input_part = engine->input_part;
    while (engine->open_ports <= number) {
        Port *port = &engine->ports[engine->open_ports++];
        *port = engine->ports[PORT_SONG];
        reset_port(engine, port, STANDARD_NONE);
    }
    engine->input_part = input_part;
    return &engine->ports[number];
}

static void port_command(Engine *engine, Port *port, CommandHeader header, const uint8_t *payload,
                         size_t size) {
    if (header.kind == COMMAND_CHOOSE || header.kind == COMMAND_PIN)
        programs_choose(engine, port, header.index, header.kind == COMMAND_PIN);
    else if (header.kind == COMMAND_CONTROLLERS)
        set_bindings(port, payload, size / sizeof(Binding));
    else if (header.kind == COMMAND_RELEASE)
        release_port(engine, port, false);
    else
        port->pairs_notes = header.index;
}

void engine_command(Engine *engine, const uint8_t *bytes, size_t size) {
    CommandHeader header;
    if (size < sizeof header)
        return;
    memcpy(&header, bytes, sizeof header);
    const uint8_t *payload = bytes + sizeof header;
    size -= sizeof header;
    int port = header.port % PORT_COUNT;
    switch ((CommandKind)header.kind) {
    case COMMAND_MIDI:
        midi_message(engine, open_port(engine, port), payload, size);
        break;
    case COMMAND_CHOOSE:
    case COMMAND_PIN:
    case COMMAND_CONTROLLERS:
    case COMMAND_RELEASE:
    case COMMAND_PAIR_NOTES:
        /* Backwards, so that the first port is the last to be offered the audio input. */
        for (int each = port == PORT_KEYBOARD ? port : engine->open_ports - 1; each >= port; each--)
            port_command(engine, &engine->ports[each], header, payload, size);
        break;
    case COMMAND_STORE_PATCH:
        if (size == sizeof(Patch) && header.index < ENGINE_SLOTS)
            programs_store(engine, header.index, payload);
        break;
    case COMMAND_PARAMETER:
        if (size == sizeof(ParameterChange))
            set_parameter(engine, header.index, payload);
        break;
    case COMMAND_TUNING:
        if (size == sizeof(Tuning))
            set_tuning(engine, payload);
        break;
    case COMMAND_PROGRAMS:
        if (size == sizeof(ProgramMap))
            memcpy(&engine->programs, payload, size);
        break;
    case COMMAND_PANIC:
        for (int i = 0; i < engine->open_ports; i++)
            release_port(engine, &engine->ports[i], true);
        break;
    }
}
