/* Keeps an engine's slots as the bank and the knobs would have them.

   The factory's presets lie in the slots of their program numbers, for the drum channel and for program
   changes, and the sounds of their zones follow. The preset that plays is copied to the last slots. */
#pragma once

#include "plugin/bank.hpp"

namespace sidsynth {

/* To the song's port. Does nothing without an engine. */
void send_command(Engine *engine, CommandKind kind, size_t slot, const void *payload, size_t size);

class SlotLoader {
  public:
    SlotLoader(const Knobs &knobs, Bank &bank);

    /* Gives a new engine its tables and the factory's presets. */
    void set_up(Engine *engine);

    /* For the audio thread. Unless it `chooses`, the channels keep what they play. */
    void follow(bool chooses);
    /* The next follow() puts every channel back on the preset. */
    void choose_again();
    /* Where the preset that plays lies. */
    uint16_t slot() const;

  private:
    /* Which knobs act on a patch, so that each acts once on what is heard. */
    enum class Role { whole_sound, zoned_preset, zone_sound };
    struct Resident {
        const Patch *patch;
        Role role;
        std::vector<Zone> zones;
    };

    static Role role_of(const Preset &preset);
    static bool acts(const Knob &knob, Role role);
    uint16_t first_zone_slot() const;
    void store(size_t slot, const Patch &patch, Role role);
    void turn(uint32_t knob, size_t slot, const Patch &patch, Role role);
    void load(const Program &program);
    void follow_knobs(const Program &program);

    const Knobs &knobs;
    Bank &bank;
    Engine *engine = nullptr;
    std::vector<Resident> residents; /* by slot */
    float applied[MAX_KNOBS] = {};
    uint64_t version = 0, lineage = 0; /* of the program that is loaded */
    uint32_t changes = 0;              /* of preset */
    bool is_chosen = false, zones_take_drum_channel = false;
};

} // namespace sidsynth
