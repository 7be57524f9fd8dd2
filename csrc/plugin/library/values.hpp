/* Values as a preset file spells them, for the editor's text fields. No locale touches them. */
#pragma once

#include <string>

#include "plugin/files.hpp"
#include "plugin/tables.h"

namespace sidsynth {

/* As short as gives the same float again: 2.2, "saw+pulse" without its quotes, true. */
std::string value_text(const ValueRule &rule, float value);
/* Also a fixed pitch such as C#4, and a waveform's flags. */
std::string step_text(int lane, float step);

/* The other way, with the file's aliases and limits. These throw InputError. */
float parse_value(const ValueRule &rule, const std::string &text);
float parse_step(int lane, const std::string &text);

} // namespace sidsynth
