/* The modulation routes: a source, times an optional second source, to a target. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void route_list(Editor &editor, Rect box);

} // namespace sidsynth::editor
