/* From a preset back to its file. */
#pragma once

#include "plugin/preset.hpp"

namespace sidsynth {

/* It leaves out what is at its default. */
std::string preset_toml(const Preset &preset);

} // namespace sidsynth
