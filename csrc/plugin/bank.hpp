/* The sounds that one instance can choose from, which of them plays, and its saved state. */
#pragma once

#include <mutex>

#include "plugin/knobs.hpp"

namespace sidsynth {

/* A preset made ready for the audio thread. */
struct Program {
    Program() = default;
    explicit Program(SharedPreset preset);

    SharedPreset preset;              /* null: an empty slot */
    std::vector<SharedPreset> sounds; /* of its zones */
    std::vector<Zone> zones;          /* their slots count from the first of `sounds` */
    uint64_t version = 0;             /* no two programs have the same */
    uint64_t lineage = 0;             /* an edit keeps it, and so reaches the notes that sound */
};

using KnobMoves = std::map<uint32_t, float>; /* the new position of each */

class Bank {
  public:
    /* The factory's sounds, and those that `sidsynth presets export` has left in the config folder. */
    explicit Bank(Knobs &knobs);

    /* For any thread but the audio thread. */

    /* The sound that plays, and every exported one that has been played. */
    std::string state() const;
    /* With the positions of all knobs, or null if the host sets those that the state has. */
    void restore(const SavedState &state, const float *positions);
    /* What plays, whether the knobs or the editor chose it. */
    Choice current() const;
    /* It plays until a Preset knob next moves. The audio thread gets it and the moves in one block. */
    void choose(SharedPreset preset, bool edited, bool reaches_held_notes, const KnobMoves &moves = {});

    /* For the audio thread. Calls `use` with what plays, unless the bank is being changed just now. */
    template <typename Use> void try_current(Use use) {
        if (taken.exchange(true))
            return;
        use(follow_selection());
        taken = false;
    }

  private:
    /* A restored choice waits for the knobs, which an LV2 host may set later. */
    enum class Standing { none, waiting, in_force };
    class Change;

    void load_exported_sounds();
    uint32_t slot_for(Selection selection) const;
    const Program &program_in(uint32_t slot) const;
    bool choice_plays(Selection selection) const;
    const Program &follow_selection();

    Knobs &knobs;
    mutable std::mutex others;      /* among all threads but the audio thread */
    std::atomic<bool> taken{false}; /* between a change and the audio thread */
    std::vector<Program> slots;
    std::atomic<bool> played[SOUND_SLOTS] = {};
    std::atomic<bool> has_first_release_gaps{false};
    Choice choice;
    Program chosen;
    std::atomic<Standing> standing{Standing::none};
};

} // namespace sidsynth
