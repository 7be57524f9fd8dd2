/* The factory's presets, which all instances share. The first call reads them, so it is not for the audio
   thread. */
#pragma once

#include "plugin/preset.hpp"

namespace sidsynth {

/* In the order of their program numbers. */
const std::vector<SharedPreset> &factory_presets();

/* The drum kit as a preset with zones, which can be changed. */
SharedPreset kit_as_zones();

} // namespace sidsynth
