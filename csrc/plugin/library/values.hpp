/* Values as a preset file spells them, for the files and for the editor's text fields. No locale touches
 * them. */
#pragma once

#include <string>

#include "plugin/files.hpp"
#include "plugin/tables.h"

namespace sidsynth {

struct TomlValue;

/* As short as gives the same float again: 2.2, "saw+pulse" without its quotes, true. */
std::string value_text(const ValueRule &rule, float value);
/* Also a fixed pitch such as C#4, and a waveform's flags. */
std::string step_text(int lane, float step);
/* Whether a file has the step in quotes. */
bool step_is_text(int lane, float step);

/* The other way, with the file's aliases and limits. These throw InputError, which names the place. */
float read_value(const ValueRule &rule, const TomlValue &value, const std::string &place);
float read_step(int lane, const TomlValue &value, const std::string &place);
/* As typed: without quotes. */
float parse_step(int lane, const std::string &text);

} // namespace sidsynth
