/* The registers of the newest note's chip, by name. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void registers(Editor &editor, Rect box);

} // namespace sidsynth::editor
