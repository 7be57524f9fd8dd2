/* The panel's modules: those along the signal's path, and those in the rack's tabs. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void signal_path(Editor &editor, Rect box);
void rack(Editor &editor, Rect box);

} // namespace sidsynth::editor
