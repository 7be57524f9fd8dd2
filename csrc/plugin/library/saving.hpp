/* Puts presets in their files. What throws InputError has changed no file. */
#pragma once

#include "plugin/files.hpp"
#include "plugin/preset.hpp"

namespace sidsynth {

/* What saving over the preset's own file would do. */
enum class Overwrite {
    impossible,     /* it is the factory's, or its file is gone or cannot be read: use save_as() */
    replaces,       /* ask first */
    loses_comments, /* ask first, and say that the file as it was is kept beside it as NAME.toml.bak */
};

Overwrite overwrite_of(const Preset &preset);

/* The preset as it would come back from a file, with the sounds that its zones have. It refuses what the
   reader would. */
SharedPreset as_read_back(const Preset &preset);

/* Both return what the file now holds. */
SharedPreset save_preset(const Preset &preset);
/* Among the user's presets, under a file name made from its name. A name that is taken is refused. */
SharedPreset save_new_preset(Preset preset);

} // namespace sidsynth
