/* Between a parameter's value and a control's position, which runs from 0 to 1. */
#pragma once

#include "plugin/editor/toolkit/tables.hpp"

namespace sidsynth::editor {

float position_of(const Label &label, float value);
/* Rounded to what a musician would type. */
float value_at(const Label &label, float position, bool fine = false);
/* A step is a hundredth of the travel, and never less than the rounding. */
float stepped(const Label &label, float value, int steps, bool fine);

} // namespace sidsynth::editor
