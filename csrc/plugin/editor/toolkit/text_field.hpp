/* A box to type one line in. */
#pragma once

#include "plugin/editor/toolkit/gui.hpp"

namespace sidsynth::editor {

struct TextField {
    std::string name, text;
    std::string help = {}, placeholder = {};
    TextStyle style = {TEXT_COLOUR, 11.5f, Align::left};
    TextAction commit = {}, change = {}; /* see Typing */
};

void field_background(Gui &gui, Rect box, bool is_active);
void text_field(Gui &gui, Rect box, const TextField &field);
/* Gives it the keys, with all its text selected. */
void focus(Gui &gui, const TextField &field);

} // namespace sidsynth::editor
