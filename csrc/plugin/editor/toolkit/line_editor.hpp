/* A line of UTF-8 text that is being typed, with its caret and selection. */
#pragma once

#include "plugin/editor/toolkit/input.hpp"

namespace sidsynth::editor {

struct LineEditor {
    static constexpr size_t MOST_BYTES = 8000;

    std::string text;
    size_t caret = 0, anchor = 0; /* the selection lies between them */

    void select_all();
    /* In the place of the selection. */
    void insert(const std::string &typed);
    void press(const KeyPress &press, const Clipboard &clipboard);
};

} // namespace sidsynth::editor
