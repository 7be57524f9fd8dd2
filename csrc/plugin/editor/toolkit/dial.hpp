/* A rotary knob, with a readout that can be typed into. */
#pragma once

#include "plugin/editor/toolkit/gui.hpp"

namespace sidsynth::editor {

constexpr float DIAL_SIZE = 40;
constexpr float DIAL_TEXT_HEIGHT = 25; /* of its caption and its readout together */

struct Dial {
    std::string name;
    Label label;
    float value;
    std::function<void(float)> change;
    Action reset = {}; /* if empty, a double click sets the label's usual value */
};

/* With the caption above it and the readout below, in the middle of the box. */
void dial(Gui &gui, Rect box, const Dial &dial, float size = DIAL_SIZE);
/* As high as the box, with the readout to its right. */
void small_dial(Gui &gui, Rect box, const Dial &dial);

} // namespace sidsynth::editor
