/* The presets that the user has starred, in the file that the panel keeps too. */
#pragma once

#include <set>

#include "plugin/preset.hpp"

namespace sidsynth {

/* The file's list, "factory" or "user", and the preset's folded key. */
using Favourite = std::pair<std::string, std::string>;
using Favourites = std::set<Favourite>;

/* None if it is neither the factory's nor in the user's folder. */
std::optional<Favourite> favourite_of(const Preset &preset);

/* Both give what the file now holds, and throw InputError. A file that cannot be read is not replaced. */
Favourites read_favourites();
Favourites change_favourite(const Favourite &favourite, bool is_starred);

} // namespace sidsynth
