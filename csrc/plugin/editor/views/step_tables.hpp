/* The step tables: a list of lanes, and the chosen lane's editor. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void step_tables(Editor &editor, Rect box);

} // namespace sidsynth::editor
