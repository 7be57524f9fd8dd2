/* The presets that a window offers: the factory's, then the user's own. Not for the audio thread. */
#pragma once

#include "plugin/files.hpp"
#include "plugin/library/favourites.hpp"

namespace sidsynth {

struct BrowserEntry {
    SharedPreset preset; /* the user's own if it has a path */
    bool favourite = false;
};

struct BrowserFilter {
    std::string words;    /* each must be in the name, the category, the chip or the description */
    std::string category; /* one of CATEGORIES; empty: any */
    bool only_favourites = false, only_own = false;
};

class Browser {
  public:
    Browser();

    /* Reads the user's folder and favourites again: after a save, and when the list is opened. */
    void rescan();
    /* Those with the words in their names come first. */
    std::vector<BrowserEntry> find(const BrowserFilter &filter) const;
    /* For each file that could not be read, its name and the cause. */
    const std::vector<std::string> &problems() const;

    bool is_favourite(const Preset &preset) const;
    /* Throws InputError. */
    void set_favourite(const Preset &preset, bool is_starred);

  private:
    std::vector<SharedPreset> presets;
    Favourites favourites;
    std::vector<std::string> faults;
};

} // namespace sidsynth
