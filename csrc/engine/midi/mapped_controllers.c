#include "engine/midi/mapped_controllers.h"

#include "engine/midi/midi_values.h"
#include "engine/parts/knobs.h"

/* Clockwise is positive. */
static int clicks_turned(Encoding encoding, int value) {
    if (encoding == ENCODING_BINARY_OFFSET)
        return value == 0 ? 0 : value - MIDI_CENTRE; /* some encoders send 0 between clicks */
    if (value < MIDI_CENTRE)
        return value;
    return encoding == ENCODING_SIGN_MAGNITUDE ? MIDI_CENTRE - value : value - 128;
}

static void follow(Ensemble *ensemble, Part *part, const Binding *binding, uint8_t value, EditReach reach) {
    if (binding->encoding == ENCODING_ABSOLUTE || binding->encoding == ENCODING_14_BIT) {
        knobs_move(ensemble, part, binding, knob_position(value), reach);
        return;
    }
    int clicks = clicks_turned(binding->encoding, value);
    if (clicks != 0)
        knobs_turn(ensemble, part, binding, clicks, reach);
}

/* A pair's coarse half acts at once, as MIDI asks, and its fine half then refines that. */
void mapped_control(Ensemble *ensemble, Part *part, uint8_t controller, uint8_t value, EditReach reach) {
    if (controller < COARSE_CONTROLLERS)
        part->coarse_values[controller] = (CoarseValue){true, value};
    const Port *port = part->port;
    for (const Binding *binding = port->bindings; binding < port->bindings + port->binding_count; binding++) {
        if (binding->controller == controller) {
            follow(ensemble, part, binding, value, reach);
        } else if (binding->encoding == ENCODING_14_BIT && binding->controller < COARSE_CONTROLLERS &&
                   binding->controller + COARSE_CONTROLLERS == controller) {
            CoarseValue coarse = part->coarse_values[binding->controller];
            if (coarse.heard)
                knobs_move(ensemble, part, binding, (signed_14_bits(value, coarse.value) + 1) / 2, reach);
        }
    }
}
