#include "plugin/knobs.hpp"

#include <algorithm>
#include <cmath>

namespace sidsynth {

/* Projects were made when the knob stopped here, so it still does unless the preset itself goes further. */
constexpr float FIRST_RELEASE_POLYPHONY = 32;

Knobs::Knobs() {
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++)
        positions[knob] = KNOBS[knob].rest;
}

float Knobs::position(uint32_t knob) const {
    return knob < KNOB_COUNT ? positions[knob].load() : 0;
}

void Knobs::turn(uint32_t knob, float position) {
    if (knob < KNOB_COUNT && !std::isnan(position))
        positions[knob] = reachable_position(KNOBS[knob], position);
}

Selection Knobs::selection() const {
    return {uint32_t(position(KNOB_PRESET)), uint32_t(position(KNOB_USER_PRESET)),
            uint32_t(position(KNOB_MORE_PRESETS))};
}

float reachable_position(const Knob &knob, float position) {
    return std::clamp(knob.whole ? std::round(position) : position, knob.low, knob.high);
}

float turned_value(const Knob &knob, float position, float own) {
    float low = float(PARAMETER_RULES[knob.parameter].low),
          high = float(PARAMETER_RULES[knob.parameter].high);
    if (knob.parameter == PARAM_VOICE_POLYPHONY && own <= FIRST_RELEASE_POLYPHONY)
        high = FIRST_RELEASE_POLYPHONY;
    if (knob.effect == KNOB_REPLACE)
        return position == 0 ? own : low + position - 1;
    return std::clamp(knob.effect == KNOB_OCTAVES ? own * std::exp2(position) : own + position, low, high);
}

} // namespace sidsynth
