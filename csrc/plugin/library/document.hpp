/* Checking our TOML formats as synth/sound/document.py does. Each check throws an InputError that names the
   place and what is allowed. */
#pragma once

#include <map>

#include "plugin/library/toml.hpp"

namespace sidsynth::document {

constexpr size_t MOST_BYTES = 256 * 1024;

/* A table's items by their keys, spelt our way. It points into the table. */
class Section {
  public:
    /* `elsewhere`: the full names of keys in other sections. A null table is an empty one. */
    Section(const std::string &place, const TomlValue *table, const Words &keys, const Words &required = {},
            const Words &elsewhere = {});
    /* Null if it is not given. */
    const TomlValue *operator[](const std::string &key) const;
    std::string text(const std::string &key, const std::string &otherwise = "") const;
    /* Such as filter.cutoff. */
    std::string place_of(const std::string &key) const;

  private:
    std::string prefix;
    std::map<std::string, const TomlValue *> content;
};

/* As its author wrote it, cut short if it is long. */
std::string shown(const TomlValue &value);
std::string shown(const std::string &text);

size_t one_of(const std::string &place, const TomlValue &value, const Words &known);
const std::string &text(const std::string &place, const TomlValue &value);
const std::vector<TomlValue> &items(const std::string &place, const TomlValue &value, size_t most);
/* The list may also be empty or absent. */
const std::vector<TomlValue> &any_items(const std::string &place, const TomlValue *value, size_t most);
/* Comes before any other check, since a newer format may have keys that are unknown here. */
void check_format(const TomlValue &content, int newest);

TomlValue parse(const std::string &toml, const std::string &source);
TomlValue read(const Path &path);

/* Puts the source's name before any error from within. */
template <typename Read> auto naming(const std::string &source, Read read) try {
    return read();
} catch (const InputError &error) {
    throw InputError(source + ": " + error.what());
}

} // namespace sidsynth::document
