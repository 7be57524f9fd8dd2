#include "engine/commands.h"

#include <string.h>

#include "engine/midi/midi.h"
#include "engine/parts/keys.h"
#include "engine/parts/programs.h"
#include "engine/parts/reset.h"

_Static_assert(sizeof(CommandHeader) + sizeof(Patch) <= ENGINE_MAX_COMMAND, "a patch must fit a command");
_Static_assert(sizeof(CommandHeader) + ENGINE_MAX_BINDINGS * sizeof(Binding) <= ENGINE_MAX_COMMAND,
               "and a map");

static void set_tuning(Ensemble *ensemble, const uint8_t *payload) {
    Tuning tuning;
    memcpy(&tuning, payload, sizeof tuning);
    for (int key = 0; key < KEYS; key++) {
        double period = tuning.psg_period[key], frequency = tuning.sid_frequency[key];
        ensemble->key_pitches[0][key] = period > 0 ? (float)log2(ENGINE_PSG_CLOCK / (16 * period)) : 0;
        ensemble->key_pitches[1][key] =
            frequency > 0 ? (float)log2(frequency * ENGINE_SID_CLOCK / (1 << 24)) : 0;
    }
}

static void set_bindings(Port *port, const uint8_t *payload, size_t count) {
    port->binding_count = 0;
    for (size_t i = 0; i < count && i < ENGINE_MAX_BINDINGS; i++) {
        Binding *binding = &port->bindings[port->binding_count];
        memcpy(binding, payload + i * sizeof *binding, sizeof *binding);
        port->binding_count += binding->target < PARAM_COUNT + CONTROL_COUNT && binding->clicks > 0;
    }
}

static void set_parameter(Ensemble *ensemble, uint16_t slot, const uint8_t *payload) {
    ParameterChange change;
    memcpy(&change, payload, sizeof change);
    if (change.parameter >= PARAM_COUNT || !slot_stored(ensemble, slot))
        return;
    ensemble->slots[slot].values[change.parameter] = change.value;
    /* Backwards, so that the first channel is the last to be offered the audio input. */
    for (int i = ensemble->open_ports * CHANNELS - 1; i >= 0; i--)
        if (ensemble->parts[i].slot == slot)
            programs_edit(ensemble, &ensemble->parts[i], (int)change.parameter, change.value, EDIT_ALL);
    programs_refresh_zones(ensemble);
}

static void set_attenuations(Part *parts, const uint8_t *payload) {
    for (size_t i = 0; i < CHANNELS; i++) {
        float attenuation;
        memcpy(&attenuation, payload + i * sizeof attenuation, sizeof attenuation);
        parts[i].channel.attenuation = fminf(fmaxf(attenuation, 0), 1);
    }
}

/* A song's further port starts as its first did. */
static Port *open_port(Ensemble *ensemble, int number) {
    Part *input_part = ensemble->input_part;
    while (ensemble->open_ports <= number) {
        Port *port = &ensemble->ports[ensemble->open_ports++];
        *port = ensemble->ports[PORT_SONG];
        reset_port(ensemble, port, STANDARD_NONE);
    }
    ensemble->input_part = input_part;
    return &ensemble->ports[number];
}

static void set_rules(Port *port, unsigned rules) {
    port->has_no_drums = !(rules & PORT_DRUMS_ON_10);
    port->takes_programs = rules & PORT_TAKES_PROGRAMS;
}

static void port_command(Ensemble *ensemble, Port *port, CommandHeader header, const uint8_t *payload,
                         size_t size) {
    if (header.kind == COMMAND_CHOOSE || header.kind == COMMAND_PIN)
        programs_choose(ensemble, port, header.index, header.kind == COMMAND_PIN);
    else if (header.kind == COMMAND_CONTROLLERS)
        set_bindings(port, payload, size / sizeof(Binding));
    else if (header.kind == COMMAND_RELEASE)
        release_port(ensemble, port, false);
    else if (header.kind == COMMAND_PAIR_NOTES)
        port->pairs_notes = header.index;
    else
        set_rules(port, header.index);
}

/* A DAW ends its own notes when it jumps, but leaves the pedal as it was. */
static void follow_transport(Ensemble *ensemble, Port *port, const uint8_t *payload) {
    Transport transport;
    memcpy(&transport, payload, sizeof transport);
    TransportChange change = timing_hear_transport(&ensemble->timing, &transport);
    ensemble->song_started |= change == TRANSPORT_STARTED;
    if (change == TRANSPORT_STOPPED)
        release_port(ensemble, port, false);
    if (change != TRANSPORT_JUMPED)
        return;
    EACH_PART (part, ensemble, port) {
        keys_sostenuto(ensemble, part, false);
        keys_sustain(ensemble, part, false);
    }
}

void commands_obey(Ensemble *ensemble, const uint8_t *bytes, size_t size) {
    CommandHeader header;
    if (size < sizeof header)
        return;
    memcpy(&header, bytes, sizeof header);
    const uint8_t *payload = bytes + sizeof header;
    size -= sizeof header;
    int port = header.port % PORT_COUNT;
    switch ((CommandKind)header.kind) {
    case COMMAND_MIDI:
        midi_message(ensemble, open_port(ensemble, port), payload, size);
        break;
    case COMMAND_CHOOSE:
    case COMMAND_PIN:
    case COMMAND_CONTROLLERS:
    case COMMAND_RELEASE:
    case COMMAND_PAIR_NOTES:
    case COMMAND_PORT_RULES:
        /* Backwards, so that the first port is the last to be offered the audio input. */
        for (int each = port == PORT_KEYBOARD ? port : ensemble->open_ports - 1; each >= port; each--)
            port_command(ensemble, &ensemble->ports[each], header, payload, size);
        break;
    case COMMAND_STORE_PATCH:
        if (size == sizeof(Patch) && header.index < ENGINE_SLOTS)
            programs_store(ensemble, header.index, payload);
        break;
    case COMMAND_STORE_ZONES:
        if (size <= MAX_ZONES * sizeof(Zone) && header.index < ENGINE_SLOTS)
            programs_store_zones(ensemble, header.index, payload, size / sizeof(Zone));
        break;
    case COMMAND_PARAMETER:
        if (size == sizeof(ParameterChange))
            set_parameter(ensemble, header.index, payload);
        break;
    case COMMAND_TUNING:
        if (size == sizeof(Tuning))
            set_tuning(ensemble, payload);
        break;
    case COMMAND_PROGRAMS:
        if (size == sizeof(ProgramMap))
            memcpy(&ensemble->programs, payload, size);
        break;
    case COMMAND_TRANSPORT:
        if (size == sizeof(Transport))
            follow_transport(ensemble, open_port(ensemble, port), payload);
        break;
    case COMMAND_CHOKE:
        keys_choke(ensemble, first_part(ensemble, open_port(ensemble, port)) + header.index / KEYS % CHANNELS,
                   header.index % KEYS);
        break;
    case COMMAND_ATTENUATE:
        if (size == CHANNELS * sizeof(float))
            set_attenuations(first_part(ensemble, &ensemble->ports[port]), payload);
        break;
    case COMMAND_REAL_CHIPS: /* the engine's own */
        break;
    case COMMAND_PANIC:
        for (int i = 0; i < ensemble->open_ports; i++)
            release_port(ensemble, &ensemble->ports[i], true);
        break;
    }
}
