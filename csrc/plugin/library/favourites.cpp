#include "plugin/library/favourites.hpp"

#include "plugin/library/document.hpp"
#include "plugin/library/preset_finder.hpp"

namespace sidsynth {
namespace {

constexpr int FAVOURITES_FORMAT = 1;
constexpr size_t MOST_FAVOURITES = 10000;
constexpr const char *FACTORY_LIST = "factory", *USER_LIST = "user";

Path favourites_file() {
    return config_folder() / "favourites.toml";
}

Favourites favourites_in(const TomlValue &content) {
    document::check_format(content, FAVOURITES_FORMAT);
    document::Section top("", &content, {"format", FACTORY_LIST, USER_LIST});
    Favourites favourites;
    for (std::string list : {FACTORY_LIST, USER_LIST})
        for (const TomlValue &key : document::any_items(list, top[list], MOST_FAVOURITES))
            favourites.emplace(list, fold(document::text("each of " + list, key)));
    return favourites;
}

std::string favourites_toml(const Favourites &favourites) {
    std::string text = "format = " + std::to_string(FAVOURITES_FORMAT) + "\n";
    for (std::string list : {FACTORY_LIST, USER_LIST}) {
        Words keys;
        for (const auto &[its_list, key] : favourites)
            if (its_list == list)
                keys.push_back(toml_string(key));
        text += list + " = [" + joined(keys, ", ") + "]\n";
    }
    return text;
}

} // namespace

std::optional<Favourite> favourite_of(const Preset &preset) {
    if (preset.path.empty() && factory_preset(preset.key))
        return Favourite(FACTORY_LIST, preset.key);
    if (!preset.path.empty() && path_of(preset.path).parent_path() == user_folder())
        return Favourite(USER_LIST, fold(preset.key));
    return {};
}

Favourites read_favourites() {
    Path path = favourites_file();
    if (config_folder().empty() || !is_taken(path))
        return {};
    TomlValue content = document::read(path);
    return document::naming(text_of(path), [&] { return favourites_in(content); });
}

Favourites change_favourite(const Favourite &favourite, bool is_starred) {
    ConfigLock lock;
    Favourites favourites = read_favourites();
    if (is_starred)
        favourites.insert(favourite);
    else
        favourites.erase(favourite);
    write_atomically(favourites_file(), favourites_toml(favourites), Existing::replace);
    return favourites;
}

} // namespace sidsynth
