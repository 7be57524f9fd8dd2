/* The preset file format (docs/reference/presets.md), as synth/sound/preset_file.py reads it. */
#pragma once

#include <functional>

#include "plugin/library/toml.hpp"
#include "plugin/preset.hpp"

namespace sidsynth {

constexpr int PRESET_FORMAT = 1;

/* Gives the preset that a zone names, or throws InputError. It is called for each zone in turn. */
using FindPreset = std::function<SharedPreset(const std::string &written)>;

/* The file is good, but only Python can pronounce its phrase. */
struct LacksAllophones : InputError {
    using InputError::InputError;
};

/* Throws InputError. */
Preset preset_from_document(const TomlValue &content, const std::string &key, const FindPreset &find);

/* The two halves of a name such as filter.cutoff. The section may be empty. */
std::string section_of(const ValueRule &rule);
std::string key_of(const ValueRule &rule);
/* In the order of the parameter table. The first is the empty one. */
const Words &section_names();

} // namespace sidsynth
