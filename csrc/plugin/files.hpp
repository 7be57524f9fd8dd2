/* The user's files, on every system. */
#pragma once

#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace sidsynth {

using Path = std::filesystem::path;

/* What is wrong with a file or a value, in words for the user. */
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/* Paths are UTF-8 wherever they are text. */
Path path_of(const std::string &utf8);
std::string text_of(const Path &path);

/* As synth/files/folders.py has it. It need not exist. Empty if the user has no home. */
Path config_folder();

/* Sorted; none if it cannot be read. */
std::vector<Path> folder_entries(const Path &folder);

/* Of a regular file. Throws InputError. */
std::string read_bytes(const Path &path, size_t most);

/* With its links followed, as far as it exists. */
Path real_path(const Path &path);
/* Also by a link that leads nowhere. */
bool is_taken(const Path &path);

enum class Existing { refuse, replace };

/* Whole or not at all, and through a link. Makes the folder too. Throws InputError. */
void write_atomically(const Path &path, const std::string &bytes, Existing existing);

/* Hold it from reading a file of the config folder to writing it, so that no other instance's change is
   undone. The panel takes the same lock. Throws InputError. */
class ConfigLock {
  public:
    ConfigLock();
    ~ConfigLock();
    ConfigLock(const ConfigLock &) = delete;
    ConfigLock &operator=(const ConfigLock &) = delete;

  private:
    std::FILE *file;
};

} // namespace sidsynth
