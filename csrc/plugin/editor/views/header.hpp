/* The top of the window: the logo, the preset's name, and the buttons that save and undo. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void header(Editor &editor, Rect box);

} // namespace sidsynth::editor
