#include "plugin/library/browser.hpp"

#include <algorithm>

#include "plugin/factory.hpp"
#include "plugin/library/preset_finder.hpp"

namespace sidsynth {
namespace {

std::string chip_words(const Preset &preset) {
    if (preset.patch.kind != PATCH_SOUND)
        return "several";
    int chip = patch_whole(&preset.patch, PARAM_CHIP);
    return std::string(PARAMETER_RULES[PARAM_CHIP].choices[chip]) + (chip_is_sid(chip) ? " sid" : " psg");
}

bool has_all(const std::string &text, const Words &words) {
    std::string folded = words.empty() ? "" : fold(text);
    return std::all_of(words.begin(), words.end(),
                       [&](const std::string &word) { return folded.find(word) != folded.npos; });
}

} // namespace

Browser::Browser() {
    rescan();
}

void Browser::rescan() {
    presets = factory_presets();
    faults.clear();
    auto attempt = [this](auto read) {
        try {
            read();
        } catch (const InputError &error) {
            faults.push_back(error.what());
        }
    };
    for (const Path &path : preset_files(user_folder()))
        attempt([&] { presets.push_back(PresetFinder().read(path)); });
    attempt([this] { favourites = read_favourites(); });
}

std::vector<BrowserEntry> Browser::find(const BrowserFilter &filter) const {
    Words words = stripped(filter.words).empty() ? Words() : split_at(fold(filter.words), '-');
    std::vector<BrowserEntry> by_name, others;
    for (const SharedPreset &preset : presets) {
        BrowserEntry entry{preset, is_favourite(*preset)};
        if ((!filter.category.empty() && preset->category != filter.category) ||
            (filter.only_favourites && !entry.favourite) || (filter.only_own && preset->path.empty()))
            continue;
        std::string names = preset->name + " " + preset->key;
        if (has_all(names, words))
            by_name.push_back(entry);
        else if (has_all(joined({names, preset->category, chip_words(*preset), preset->description}, " "),
                         words))
            others.push_back(entry);
    }
    by_name.insert(by_name.end(), others.begin(), others.end());
    return by_name;
}

const std::vector<std::string> &Browser::problems() const {
    return faults;
}

bool Browser::is_favourite(const Preset &preset) const {
    std::optional<Favourite> favourite = favourite_of(preset);
    return favourite && favourites.count(*favourite);
}

void Browser::set_favourite(const Preset &preset, bool is_starred) {
    std::optional<Favourite> favourite = favourite_of(preset);
    if (!favourite)
        throw InputError(preset.name + " is not in your presets folder; use Save as first");
    favourites = change_favourite(*favourite, is_starred);
}

} // namespace sidsynth
