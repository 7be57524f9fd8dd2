/* Values as a musician reads and types them. None of it depends on the host's locale. */
#pragma once

#include <optional>

#include "plugin/editor/toolkit/tables.hpp"
#include "plugin/library/text.hpp"

namespace sidsynth::editor {

/* With no zeros at the end. */
std::string number_text(double value, int most_decimals);
std::string value_text(const Label &label, float value);
std::string note_name(int note);

/* Reads "440", "2.5k", "1,5 s", "C#4" or "shared", and keeps it within the label's range. */
std::optional<float> typed_value(const Label &label, const std::string &text);
std::optional<int> typed_note(const std::string &text);

/* These change only the letters of ASCII. */
std::string lower_case(std::string text);
std::string upper_case(std::string text);
std::string capitalised(std::string text);

Names split(const std::string &text, const char *separators);

} // namespace sidsynth::editor
