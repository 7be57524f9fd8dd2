#include "plugin/files.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <fstream>

namespace sidsynth {
namespace {

namespace fs = std::filesystem;

/* Empty if it is not set. Windows's narrow environment loses letters. */
Path path_variable(const char *name) {
#ifdef _WIN32
    const wchar_t *value = _wgetenv(Path(name).c_str());
#else
    const char *value = std::getenv(name);
#endif
    return value ? Path(value) : Path();
}

Path below(const Path &folder, const Path &rest) {
    return folder.empty() ? folder : folder / rest;
}

} // namespace

Path path_of(const std::string &utf8) {
    return fs::u8path(utf8);
}

std::string text_of(const Path &path) {
    return path.u8string();
}

Path config_folder() {
#ifdef _WIN32
    Path home = path_variable("USERPROFILE");
    Path usual = below(path_variable("LOCALAPPDATA"), "sidsynth\\sidsynth");
#else
    Path home = path_variable("HOME"), xdg = path_variable("XDG_CONFIG_HOME");
#ifdef __APPLE__
    const char *in_home = "Library/Application Support";
#else
    const char *in_home = ".config";
#endif
    Path usual = below(xdg.is_absolute() ? xdg : below(home, in_home), "sidsynth");
#endif
    Path chosen = path_variable("SIDSYNTH_CONFIG");
    if (chosen.empty())
        return usual;
    return *chosen.begin() == "~" ? below(home, chosen.lexically_relative("~")).lexically_normal() : chosen;
}

std::vector<Path> folder_entries(const Path &folder) {
    std::vector<Path> paths;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
        paths.push_back(entry->path());
    std::sort(paths.begin(), paths.end());
    return paths;
}

std::string read_bytes(const Path &path, size_t most) {
    std::error_code error;
    fs::file_status status = fs::status(path, error);
    std::string name = text_of(path);
    if (status.type() == fs::file_type::not_found)
        throw InputError(name + " does not exist; check the name and the folder");
    if (!error && !fs::is_regular_file(status))
        throw InputError(name + (fs::is_directory(status) ? " is a folder" : " is a pipe or a device") +
                         "; name a file");
    std::ifstream file(path, std::ios::binary);
    std::string bytes(size_t(std::min<uintmax_t>(fs::file_size(path, error), most)) + 1, '\0');
    if (!file.is_open() || file.read(bytes.data(), std::streamsize(bytes.size())).bad())
        throw InputError("cannot read " + name + "; check its name and permissions");
    bytes.resize(size_t(file.gcount()));
    if (bytes.size() > most)
        throw InputError(name + " is over the limit of " + std::to_string(most / 1024) +
                         " KiB; is it the right file?");
    return bytes;
}

} // namespace sidsynth
