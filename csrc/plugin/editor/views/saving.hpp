/* The sheets that save a preset: under a new name, or over its own file once the user agrees. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

/* Opens whichever sheet fits the preset. */
void start_saving(Editor &editor);
void start_saving_as(Editor &editor);

void saving_sheet(Editor &editor);
/* False if the open sheet has no use for the key. */
bool saving_key(Editor &editor, const KeyPress &press);

} // namespace sidsynth::editor
