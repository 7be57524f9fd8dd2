/* The chosen lane's steps as columns to draw on: bars for numbers, and rows of cells for choices. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void step_grid(Editor &editor, Rect box);

/* Does nothing if the lane has lost its table. */
void edit_table(Editor &editor, size_t lane, const std::function<void(StepTable &)> &change);
/* A table without a loop stays on its last step. */
bool has_loop(const StepTable &table);

} // namespace sidsynth::editor
