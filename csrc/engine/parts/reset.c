#include "engine/parts/reset.h"

#include <string.h>

#include "engine/parts/keys.h"
#include "engine/parts/notes.h"
#include "engine/parts/programs.h"

static const float DEFAULT_CONTROLS[CONTROL_COUNT] = CONTROL_DEFAULTS;
static const float USUAL_REVERB_SEND = 40 / 127.0f; /* General MIDI's */

void reset_controllers(Ensemble *ensemble, Part *part) {
    part->channel.controls[CONTROL_WHEEL] = DEFAULT_CONTROLS[CONTROL_WHEEL];
    part->channel.controls[CONTROL_EXPRESSION] = DEFAULT_CONTROLS[CONTROL_EXPRESSION];
    part->channel.bend = part->channel.pressure = 0;
    part->portamento = part->portamento_source = UNSET;
    part->rpn = NULL_RPN;
    for (int key = 0; key < KEYS; key++)
        part->channel.key_pressures[key] = 0;
    keys_sostenuto(ensemble, part, false);
    keys_sustain(ensemble, part, false);
}

static void release_part(Ensemble *ensemble, Part *part, bool cut) {
    part->sustain = part->sostenuto = false;
    keys_forget(ensemble, part);
    if (cut)
        notes_cut(ensemble, part);
}

void reset_part(Ensemble *ensemble, Part *part, Port *port) {
    part->host = part;
    release_part(ensemble, part, true);
    const float attenuation = part->channel.attenuation;
    *part = (Part){.port = port,
                   .host = part,
                   .slot = NO_SLOT,
                   .mode = UNSET,
                   .channel = {.port = &port->controls,
                               .bend_range = UNSET,
                               .vibrato_depth = UNSET,
                               .reverb_send = USUAL_REVERB_SEND}};
    part->channel.attenuation = attenuation;
    memcpy(part->channel.controls, DEFAULT_CONTROLS, sizeof part->channel.controls);
    reset_controllers(ensemble, part);
}

void reset_port(Ensemble *ensemble, Port *port, MidiStandard standard) {
    port->standard = standard;
    port->controls.gain = 1;
    port->controls.fine_tuning = port->controls.coarse_tuning = 0;
    port->tuning_programs_heard = 0;
    EACH_PART (part, ensemble, port)
        reset_part(ensemble, part, port);
    programs_choose(ensemble, port, port->home_slot, port->pinned);
}

void release_port(Ensemble *ensemble, Port *port, bool cut) {
    EACH_PART (part, ensemble, port)
        release_part(ensemble, part, cut);
}
