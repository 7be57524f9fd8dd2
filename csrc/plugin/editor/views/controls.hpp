/* The control that suits a parameter, tied to the sound. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

constexpr float BUTTON_HEIGHT = 25;

/* A choice such as "saw+pulse" has a bit for each of its parts. */
Names parts_of(const Label &combination);
int bits_of(const Label &combination, float value);
/* Empty if there is no such choice. */
std::optional<float> value_with(const Label &combination, int bits);

float row_height(const Row &row, float knob_size);
/* The controls side by side. */
void control_row(Editor &editor, Rect box, const Row &row, float knob_size);
/* Switches that fill the box between them. */
void switch_row(Editor &editor, Rect box, const Row &row);

} // namespace sidsynth::editor
