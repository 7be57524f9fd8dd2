/* Finding presets, as synth/sound/library.py does: the factory's, the user's, and any file. */
#pragma once

#include <map>

#include "plugin/library/toml.hpp"
#include "plugin/preset.hpp"

namespace sidsynth {

/* Empty if the user has no home. */
Path user_folder();
/* In the order of their folded names. */
std::vector<Path> preset_files(const Path &folder);
/* Null if there is none. */
SharedPreset factory_preset(const std::string &key);
/* The drum kit as a preset with zones, which can be changed. Any other stays as it is. */
SharedPreset editable(const SharedPreset &preset);

/* It reads each file once, so it is for one job and not to keep. Its methods throw InputError. */
class PresetFinder {
  public:
    SharedPreset read(const Path &path);
    /* What a zone of the preset at `owner` names: a file beside it, then the user's preset, then the
       factory's. The owner need not exist, and is empty for a preset that has no file. */
    SharedPreset find(const std::string &written, const Path &owner);

  private:
    const std::vector<Path> &files_in(const Path &folder);

    std::map<Path, SharedPreset> presets; /* by real path */
    std::map<Path, std::vector<Path>> folders;
    std::vector<Path> within; /* the files whose zones have led here */
};

} // namespace sidsynth
