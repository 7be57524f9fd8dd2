/* Push buttons, in the panel's few styles. */
#pragma once

#include "plugin/editor/toolkit/gui.hpp"

namespace sidsynth::editor {

enum class Look {
    plain, /* filled with the accent while it is on */
    lamp,  /* with a lamp that is lit while it is on */
    add,   /* an outline, for what is not there yet */
};

struct Button {
    std::string name;
    std::string text; /* or the name of a glyph */
    std::string help = {};
    Look look = Look::plain;
    bool is_on = false;
    bool is_current = false; /* the tab that shows */
    TextStyle style = {};
};

/* The least that holds it, with no margins. */
float width_of(Gui &gui, const Button &button);

void button(Gui &gui, Rect box, const Button &button, std::function<void(const Pointer &)> click);
void button(Gui &gui, Rect box, const Button &button, Action click);

/* Fills the box with buttons that have equal margins. */
void button_row(Gui &gui, Rect box, const std::vector<Button> &buttons,
                std::function<void(int index, const Pointer &)> click, float gap = 2);

} // namespace sidsynth::editor
