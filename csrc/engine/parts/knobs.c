#include "engine/parts/knobs.h"

#include "engine/parts/binding.h"
#include "engine/parts/zones.h"

void knobs_move(Ensemble *ensemble, Part *part, const Binding *binding, float position, EditReach reach) {
    int target = binding->target;
    if (target >= PARAM_COUNT) {
        part->channel.controls[target - PARAM_COUNT] = binding_value(binding, position);
        part->portamento_time_set |= target == PARAM_COUNT + CONTROL_PORTAMENTO_TIME;
    } else if (part->patch.kind == PATCH_ZONES && !zones_share(target)) {
        part->zone_knobs[target] = (KnobMove){true, *binding, position};
        zones_refresh(ensemble, part, reach == EDIT_ALL);
    } else if (slot_stored(ensemble, part->slot)) {
        bool centred = part->port->general_midi || part->port->pinned || part->master;
        programs_edit(ensemble, part, target, binding_value_for(ensemble, *binding, &ensemble->slots[part->slot], position, centred), reach);
    }
}
