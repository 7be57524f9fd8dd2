#include "engine/parts/knobs.h"

#include "dsp/scalar.h"
#include "engine/parts/binding.h"
#include "engine/parts/zones.h"

static void set_control(Part *part, int control, float value) {
    part->channel.controls[control] = value;
    part->portamento_time_set |= control == CONTROL_PORTAMENTO_TIME;
}

/* Then a knob moves each zone from its own value. */
static bool belongs_to_zones(const Part *part, int parameter) {
    return part->patch.kind == PATCH_ZONES && !zones_share(parameter);
}

void knobs_move(Ensemble *ensemble, Part *part, const Binding *binding, float position, EditReach reach) {
    int target = binding->target;
    if (target >= PARAM_COUNT) {
        set_control(part, target - PARAM_COUNT, binding_value(binding, position));
    } else if (belongs_to_zones(part, target)) {
        part->zone_knobs[target] = (KnobMove){true, *binding, position};
        zones_refresh(ensemble, part, reach == EDIT_ALL);
    } else if (slot_stored(ensemble, part->slot)) {
        bool centred = part->port->general_midi || part->port->pinned || part->master;
        programs_edit(ensemble, part, target,
                      binding_value_for(ensemble, *binding, &ensemble->slots[part->slot], position, centred),
                      reach);
    }
}

void knobs_turn(Ensemble *ensemble, Part *part, const Binding *binding, int clicks, EditReach reach) {
    int target = binding->target;
    if (target >= PARAM_COUNT) {
        int control = target - PARAM_COUNT;
        set_control(part, control, binding_turned(*binding, part->channel.controls[control], clicks));
    } else if (belongs_to_zones(part, target)) {
        const KnobMove *last = &part->zone_knobs[target];
        float position = (last->moved ? last->position : 0.5f) + (float)clicks / binding->clicks;
        knobs_move(ensemble, part, binding, clampf(position, 0, 1), reach);
    } else if (slot_stored(ensemble, part->slot)) {
        Binding fitted = binding_fitted_to_chip(ensemble, *binding, &part->patch);
        programs_edit(ensemble, part, target, binding_turned(fitted, part->patch.values[target], clicks),
                      reach);
    }
}
