/* The picked zone's sound, ranges and mix, and the buttons that add and remove zones. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void zone_settings(Editor &editor, Rect box, float knob_size);

} // namespace sidsynth::editor
