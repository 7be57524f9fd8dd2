/* TOML text to plain values. It is the only user of toml++, which is slow to compile. */
#pragma once

#include "plugin/files.hpp"
#include "plugin/library/text.hpp"

namespace sidsynth {

struct TomlValue {
    enum class Kind { text, whole, real, boolean, list, table, date };

    Kind kind = Kind::table;
    std::string text; /* as Python would print it, unless it is a list or a table */
    double number = 0;
    std::vector<TomlValue> items;
    Words keys; /* of a table's items, in the file's order */
};

struct TomlError {
    std::string cause;
    size_t line; /* from 1 */
};

/* Throws TomlError. */
TomlValue parse_toml(const std::string &text);
bool has_comments(const std::string &toml);

std::string toml_string(const std::string &text);
/* As short as gives the same number again, also by way of a double. */
std::string decimal_text(float value);
/* Rounded to so many decimal places. */
float rounded(float value, int decimals);

} // namespace sidsynth
