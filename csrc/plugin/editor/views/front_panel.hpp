/* The whole of the window: where each view goes, and which of them gets a key. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void front_panel(Editor &editor);
/* False for a key that is left to the host. */
bool front_panel_key(Editor &editor, const KeyPress &press);
/* Turns to the pages that a newly chosen preset uses. */
void show_what_is_used(Editor &editor);

} // namespace sidsynth::editor
