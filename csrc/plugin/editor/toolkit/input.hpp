/* The mouse and the computer's keys, in terms that belong to no window system. */
#pragma once

#include <functional>
#include <string>

#include "plugin/editor/toolkit/geometry.hpp"

namespace sidsynth::editor {

struct Pointer {
    Point at;
    bool shift = false, is_double_click = false, is_right_click = false;
};

enum class Key { letter, enter, escape, tab, backspace, erase, left, right, up, down, home, end };

struct KeyPress {
    Key key;
    char letter = 0; /* in lower case */
    bool shift = false, control = false;
};

enum class Cursor { arrow, hand, caret, crosshair, left_right, up_down, diagonal };

struct Clipboard {
    std::function<std::string()> read;
    std::function<void(const std::string &)> write;
};

} // namespace sidsynth::editor
