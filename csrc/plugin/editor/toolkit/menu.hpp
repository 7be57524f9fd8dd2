/* A field that drops a list of choices. */
#pragma once

#include "plugin/editor/toolkit/gui.hpp"

namespace sidsynth::editor {

struct Menu {
    std::string name;
    Names items;
    int chosen;
    std::string help = {};
};

void menu(Gui &gui, Rect box, const Menu &menu, std::function<void(int)> pick);
/* Looks like a menu, but opens something else. */
void menu_button(Gui &gui, Rect box, const std::string &name, const std::string &text,
                 const std::string &help, Action open);
/* Comes last in a frame, to lie over all else. */
void draw_open_menu(Gui &gui);

} // namespace sidsynth::editor
