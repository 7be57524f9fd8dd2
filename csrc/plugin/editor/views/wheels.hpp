/* The pitch bend wheel and the mod wheel. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void wheels(Editor &editor, Rect box);

} // namespace sidsynth::editor
