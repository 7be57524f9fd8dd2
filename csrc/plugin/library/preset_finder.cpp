#include "plugin/library/preset_finder.hpp"

#include <algorithm>

#include "plugin/factory.hpp"
#include "plugin/library/document.hpp"
#include "plugin/library/preset_file.hpp"

namespace sidsynth {
namespace {

const std::string SUFFIX = ".toml";

/* Keeps a path on a stack for as long as it lives. */
struct Visit {
    Visit(std::vector<Path> &stack, const Path &path) : stack(stack) {
        stack.push_back(path);
    }
    ~Visit() {
        stack.pop_back();
    }
    std::vector<Path> &stack;
};

std::string without_suffix(const std::string &name) {
    size_t stem = name.size() - std::min(name.size(), SUFFIX.size());
    return name.substr(stem) == SUFFIX ? name.substr(0, stem) : name;
}

SharedPreset factory_preset_called(const std::string &folded) {
    if (SharedPreset preset = factory_preset(folded))
        return preset;
    for (const SharedPreset &preset : factory_presets())
        if (fold(preset->name) == folded)
            return preset;
    return nullptr;
}

} // namespace

Path user_folder() {
    std::error_code error;
    Path config = config_folder();
    return config.empty() ? config : std::filesystem::absolute(config / "presets", error);
}

std::vector<Path> preset_files(const Path &folder) {
    std::multimap<std::string, Path> by_name;
    for (const Path &path : folder_entries(folder))
        if (fold(text_of(path.extension())) == SUFFIX && text_of(path.filename())[0] != '.')
            by_name.emplace(fold(text_of(path.stem())), path);
    std::vector<Path> files;
    for (const auto &[name, path] : by_name)
        files.push_back(path);
    return files;
}

SharedPreset factory_preset(const std::string &key) {
    for (const SharedPreset &preset : factory_presets())
        if (preset->key == key)
            return preset;
    return nullptr;
}

SharedPreset editable(const SharedPreset &preset) {
    return preset->patch.kind == PATCH_DRUM_KIT ? kit_as_zones() : preset;
}

const std::vector<Path> &PresetFinder::files_in(const Path &folder) {
    if (!folders.count(folder))
        folders[folder] = preset_files(folder);
    return folders[folder];
}

SharedPreset PresetFinder::read(const Path &path) {
    Path real = real_path(path);
    std::string key = text_of(path.stem());
    if (std::find(within.begin(), within.end(), real) != within.end())
        throw InputError(key + " would play itself; name another preset");
    if (within.size() > MOST_ZONE_DEPTH)
        throw InputError("zones may lie " + std::to_string(MOST_ZONE_DEPTH) + " deep, and no deeper");
    if (!presets.count(real)) {
        TomlValue content = document::read(path);
        auto find_sound = [&](const std::string &written) { return find(written, path); };
        auto preset = std::make_shared<Preset>(
            document::naming(text_of(path), [&] { return preset_from_document(content, key, find_sound); }));
        preset->path = text_of(path);
        presets[real] = preset;
    }
    return presets[real];
}

SharedPreset PresetFinder::find(const std::string &written, const Path &owner) {
    Visit visit(within, real_path(owner));
    Path folder = owner.parent_path(), path = path_of(written);
    if (!folder.empty() && path.has_parent_path() && written.find('\0') == written.npos)
        return read(folder / path);
    std::string name = without_suffix(fold(written));
    Words known;
    for (const Path &each : {folder, user_folder()})
        for (const Path &file : files_in(each)) {
            known.push_back(text_of(file.stem()));
            if (fold(known.back()) == name)
                return read(file);
        }
    if (SharedPreset preset = factory_preset_called(name))
        return editable(preset);
    for (const SharedPreset &preset : factory_presets())
        known.push_back(preset->key);
    throw InputError("no preset is called " + document::shown(written) + did_you_mean(written, known) +
                     "; `sidsynth presets` lists them");
}

} // namespace sidsynth
