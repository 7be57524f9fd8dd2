#include "engine/reset.h"

#include <string.h>

#include "engine/keys.h"
#include "engine/notes.h"
#include "engine/programs.h"

static const float DEFAULT_CONTROLS[CONTROL_COUNT] = CONTROL_DEFAULTS;

void reset_controllers(Engine *engine, Part *part) {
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

static void release_part(Engine *engine, Part *part, bool cut) {
    part->sustain = part->sostenuto = false;
    keys_forget(engine, part);
    if (cut)
        notes_cut(engine, part);
}

void reset_part(Engine *engine, Part *part, Port *port) {
    release_part(engine, part, true);
    *part = (Part){.port = port, .slot = NO_SLOT, .mode = UNSET, .bend_range = UNSET, .vibrato_depth = UNSET};
    memcpy(part->controls, DEFAULT_CONTROLS, sizeof part->controls);
    reset_controllers(engine, part);
}

void reset_port(Engine *engine, Port *port, MidiStandard standard) {
    port->standard = standard;
    port->gain = 1;
    port->fine_tuning = port->coarse_tuning = 0;
    port->tuning_programs_heard = 0;
    EACH_PART (part, engine, port)
        reset_part(engine, part, port);
    programs_choose(engine, port, port->home_slot, port->pinned);
}

void release_port(Engine *engine, Port *port, bool cut) {
    EACH_PART (part, engine, port)
        release_part(engine, part, cut);
}
