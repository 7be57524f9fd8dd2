#include "plugin/files.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <fstream>

#ifdef _WIN32
#include <io.h>
#include <process.h>
#include <sys/locking.h>
#else
#include <sys/file.h>
#include <unistd.h>
#endif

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

InputError write_error(const Path &path, std::error_code error) {
    return InputError("cannot write " + text_of(path) + ": " + error.message());
}

std::error_code last_error() {
    return {errno, std::generic_category()};
}

/* Makes the file, and its folder too. Null if it cannot. */
std::FILE *open_to_append(const Path &path) {
    std::error_code ignored;
    fs::create_directories(path.parent_path(), ignored);
#ifdef _WIN32
    return _wfopen(path.c_str(), L"ab");
#else
    return std::fopen(path.c_str(), "abe"); /* no child of the host's may inherit a lock */
#endif
}

bool reach_disk(std::FILE *file) {
#ifdef _WIN32
    return std::fflush(file) == 0 && _commit(_fileno(file)) == 0;
#else
    return std::fflush(file) == 0 && fsync(fileno(file)) == 0;
#endif
}

/* Not from std::random_device, which would keep the download from loading on a glibc before 2.36. */
std::string draft_name() {
    auto now = std::chrono::steady_clock::now().time_since_epoch().count();
    return ".sidsynth-" + std::to_string(getpid()) + "-" + std::to_string(now) + ".part";
}

std::error_code write_draft(const Path &draft, const std::string &bytes) {
    std::FILE *file = open_to_append(draft);
    if (!file)
        return last_error();
    bool is_whole = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() && reach_disk(file);
    std::error_code error = is_whole ? std::error_code() : last_error();
    return std::fclose(file) == 0 || error ? error : last_error();
}

std::error_code put_in_place(const Path &draft, const Path &place, Existing existing) {
    std::error_code error;
    if (existing == Existing::refuse) {
        /* A link fails if the name is taken, even at this very moment. Not every disk has links. */
        fs::create_hard_link(draft, place, error);
        if (!error || is_taken(place))
            return error ? std::make_error_code(std::errc::file_exists) : error;
    } else if (fs::file_status old = fs::status(place, error); !error) {
        fs::permissions(draft, old.permissions(), error);
    }
    fs::rename(draft, place, error);
    return error;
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

Path real_path(const Path &path) {
    std::error_code error;
    Path real = fs::weakly_canonical(path, error);
    return error ? path : real;
}

bool is_taken(const Path &path) {
    std::error_code error;
    return fs::exists(fs::symlink_status(path, error));
}

void write_atomically(const Path &path, const std::string &bytes, Existing existing) {
    Path place = real_path(path);
    Path draft = place.parent_path() / draft_name();
    std::error_code error = write_draft(draft, bytes), ignored;
    if (!error)
        error = put_in_place(draft, place, existing);
    fs::remove(draft, ignored);
    if (error)
        throw write_error(path, error);
}

ConfigLock::ConfigLock() {
    Path folder = config_folder();
    if (folder.empty())
        throw InputError("there is no home folder for your files; name one in SIDSYNTH_CONFIG");
    if (!(file = open_to_append(folder / ".lock")))
        throw write_error(folder, last_error());
    /* Some network file systems have no locks, so a failure is let pass. */
#ifdef _WIN32
    _locking(_fileno(file), _LK_LOCK, 1);
#else
    flock(fileno(file), LOCK_EX);
#endif
}

ConfigLock::~ConfigLock() {
    std::fclose(file);
}

} // namespace sidsynth
