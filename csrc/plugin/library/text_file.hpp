/* A text file in any of the encodings that synth/files/text.py reads. */
#pragma once

#include "plugin/files.hpp"

namespace sidsynth {

/* As UTF-8 with \n line ends. Throws InputError. */
std::string read_text(const Path &path, size_t most_bytes);

} // namespace sidsynth
