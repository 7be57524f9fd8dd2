/* What controls are drawn on: plates, screens, sheets and lists that scroll. */
#pragma once

#include "plugin/editor/toolkit/gui.hpp"

namespace sidsynth::editor {

constexpr float GAP = 6; /* between plates */

void plate(Gui &gui, Rect box);
void screen(Gui &gui, Rect box);
/* Floats over the window and keeps the mouse from what it covers. */
void sheet(Gui &gui, const std::string &name, Rect box);
/* Capitals in the accent's colour, and a rule to the right that may end in an arrow. */
void heading(Gui &gui, Rect box, const std::string &title, bool has_arrow = false);

TextStyle caption_style(Align align = Align::centre);
TextStyle screen_style(Align align, float size = 9.5f);

enum class Axis { across, down };

/* Adds a scroll bar if `length` does not fit, and returns where the whole of the content lies. */
Rect scroller(Gui &gui, const std::string &name, Rect box, Axis axis, float length);
/* Scrolls a list of this height just enough to show the span, from the next frame on. */
void reveal(Gui &gui, const std::string &name, float height, float from, float to);

} // namespace sidsynth::editor
