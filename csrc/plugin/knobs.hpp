/* Where the host's parameters stand, and what they make of a preset's values. For any thread. */
#pragma once

#include <atomic>

#include "plugin/sound_text.hpp"

namespace sidsynth {

class Knobs {
  public:
    Knobs();
    float position(uint32_t knob) const;
    void turn(uint32_t knob, float position);
    Selection selection() const;

  private:
    std::atomic<float> positions[MAX_KNOBS];
};

/* The nearest position that the knob has. */
float reachable_position(const Knob &knob, float position);

/* The parameter's value, given the preset's own. */
float turned_value(const Knob &knob, float position, float own);

} // namespace sidsynth
