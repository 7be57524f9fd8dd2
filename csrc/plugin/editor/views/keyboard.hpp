/* The keys, which show what is held and can be played, with the wheels and the MIDI settings beside them. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void keyboard(Editor &editor, Rect box);

} // namespace sidsynth::editor
