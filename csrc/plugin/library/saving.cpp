#include "plugin/library/saving.hpp"

#include "plugin/library/document.hpp"
#include "plugin/library/preset_file.hpp"
#include "plugin/library/preset_finder.hpp"
#include "plugin/library/preset_writer.hpp"
#include "plugin/library/text_file.hpp"

namespace sidsynth {
namespace {

constexpr size_t LONGEST_STEM = 48;

/* The name in a preset's file, if the file is a good one. What its zones name need not be there. */
std::optional<std::string> name_in(const Path &path) {
    std::string key = text_of(path.stem());
    SharedPreset stand_in = std::make_shared<Preset>();
    TomlValue content;
    try {
        content = document::read(path);
        return preset_from_document(content, key, [&](const std::string &) { return stand_in; }).name;
    } catch (const LacksAllophones &) {
        return document::Section("", &content, content.keys).text("name", key);
    } catch (const InputError &) {
        return {};
    }
}

/* Only letters and digits of the name count, so it cannot lead elsewhere. */
Path new_user_file(const std::string &name) {
    Path folder = user_folder();
    if (folder.empty())
        throw InputError("there is no home folder for your presets; name one in SIDSYNTH_CONFIG");
    Words taken = {"con", "prn", "aux", "nul"}; /* devices on Windows */
    for (char digit = '1'; digit <= '9'; digit++)
        taken.insert(taken.end(), {std::string("com") + digit, std::string("lpt") + digit});
    for (const Path &file : preset_files(folder)) {
        if (std::optional<std::string> own = name_in(file); own && fold(*own) == fold(name))
            throw InputError("you already have a preset called " + document::shown(name) +
                             "; choose another name");
        taken.push_back(fold(text_of(file.stem())));
    }
    std::string stem = first_characters(joined(alphanumeric_words(name), "-"), LONGEST_STEM);
    stem = stem.empty() ? "preset" : stem.substr(0, stem.find_last_not_of('-') + 1);
    std::string key = stem;
    for (int number = 2; place_in(taken, key) < taken.size() || factory_preset(key); number++)
        key = stem + "-" + std::to_string(number);
    return folder / path_of(key + ".toml");
}

/* A name by which the file at `owner` finds the zone's sound, and that sound as it is stored now. */
void look_up_again(PresetZone &zone, const Path &owner, PresetFinder &finder) {
    const Preset &sound = *zone.sound;
    for (const std::string &written : {zone.preset, sound.key, sound.name, sound.path})
        try {
            if (SharedPreset found = finder.find(written, owner); same_origin(*found, sound)) {
                zone.preset = written;
                zone.sound = found;
                return;
            }
        } catch (const InputError &) {
        }
    /* Its file has gone, as in a project from another machine. Another of that name may stand in. */
    SharedPreset found = finder.find(zone.preset, owner);
    if (sound.path.empty())
        throw InputError(found->path + " would play in place of the factory's " + sound.name +
                         "; rename that file, or choose it for the zone");
    zone.sound = found;
}

SharedPreset as_saved(Preset preset) {
    PresetFinder finder;
    for (PresetZone &zone : preset.zones)
        look_up_again(zone, path_of(preset.path), finder);
    return as_read_back(preset);
}

/* An older copy stays too. */
void keep_copy(const Path &path) {
    Path copy = Path(path) += ".bak";
    for (int number = 2; is_taken(copy); number++)
        copy = Path(path) += "." + std::to_string(number) + ".bak";
    write_atomically(copy, read_bytes(path, document::MOST_BYTES), Existing::refuse);
}

} // namespace

Overwrite overwrite_of(const Preset &preset) try {
    Path path = path_of(preset.path);
    if (path.empty() || !name_in(path))
        return Overwrite::impossible;
    return has_comments(read_text(path, document::MOST_BYTES)) ? Overwrite::loses_comments
                                                               : Overwrite::replaces;
} catch (const InputError &) {
    return Overwrite::impossible;
}

SharedPreset as_read_back(const Preset &preset) {
    if (preset.patch.kind == PATCH_GENERAL_MIDI)
        throw InputError(preset.name + " has no sound of its own; choose one of its presets");
    std::string text = preset_toml(preset);
    if (text.size() > document::MOST_BYTES)
        throw InputError("the preset would be too long to open again; shorten its description");
    auto next_sound = [zone = preset.zones.begin()](const std::string &) mutable { return zone++->sound; };
    auto read = std::make_shared<Preset>(
        preset_from_document(document::parse(text, "the preset"), preset.key, next_sound));
    read->path = preset.path;
    return read;
}

SharedPreset save_preset(const Preset &preset) {
    Overwrite overwrite = overwrite_of(preset);
    if (overwrite == Overwrite::impossible)
        throw InputError(preset.name + " has no file of yours that can be read; use Save as");
    SharedPreset saved = as_saved(preset);
    if (overwrite == Overwrite::loses_comments)
        keep_copy(path_of(preset.path));
    write_atomically(path_of(preset.path), preset_toml(*saved), Existing::replace);
    return saved;
}

SharedPreset save_new_preset(Preset preset) {
    if (stripped(preset.name).empty())
        throw InputError("give the preset a name");
    Path path = new_user_file(preset.name);
    preset.key = text_of(path.stem());
    preset.path = text_of(path);
    SharedPreset saved = as_saved(preset);
    write_atomically(path, preset_toml(*saved), Existing::refuse);
    return saved;
}

} // namespace sidsynth
