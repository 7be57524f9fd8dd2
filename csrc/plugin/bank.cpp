#include "plugin/bank.hpp"

#include <cstdlib>
#include <thread>

#include "plugin/factory.hpp"
#include "plugin/files.hpp"

namespace sidsynth {
namespace {

constexpr size_t MOST_SOUND_BYTES = 40 << 20; /* 65 presets, each with all the text that a file can hold */
/* In release 1.0.0 the Preset knob's last two places were empty, and played the usual preset. */
constexpr uint32_t FIRST_RELEASE_KNOBS = 94, FIRST_RELEASE_PRESETS = 126;

bool is_user_slot(uint32_t slot) {
    return slot >= FACTORY_SLOTS && slot < FIRST_MORE_SLOT;
}

/* The number of a file named like 07-my-lead.sound, or 0. */
uint32_t user_number(const Path &path) {
    std::string name = text_of(path.filename());
    char *end;
    long number = std::strtol(name.c_str(), &end, 10);
    return path.extension() == ".sound" && *end == '-' && number > 0 && number <= USER_SLOTS
               ? uint32_t(number)
               : 0;
}

/* Formats 1 and 2 have no names. */
SharedPreset named(const SharedPreset &preset, const Preset &like) {
    if (!preset->key.empty())
        return preset;
    auto copy = std::make_shared<Preset>(like);
    copy->patch = preset->patch;
    copy->zones.clear();
    return copy;
}

Preset only_a_name(const std::string &name) {
    Preset preset;
    preset.key = preset.name = name;
    return preset;
}

} // namespace

Program::Program(SharedPreset from) : preset(from), sounds(sounds_of(*from)), zones(flat_zones(*from)) {
    static std::atomic<uint64_t> made{0};
    version = lineage = ++made;
}

/* Keeps every other thread out. The audio thread does not wait: it looks again in its next block. */
class Bank::Change {
  public:
    explicit Change(Bank &bank) : lock(bank.others), taken(bank.taken) {
        while (taken.exchange(true))
            std::this_thread::yield();
    }
    ~Change() {
        taken = false;
    }

  private:
    std::lock_guard<std::mutex> lock;
    std::atomic<bool> &taken;
};

Bank::Bank(Knobs &knobs) : knobs(knobs), slots(SOUND_SLOTS) {
    const std::vector<SharedPreset> &factory = factory_presets();
    for (size_t number = 0; number < factory.size(); number++)
        slots.at(number < FACTORY_SLOTS ? number : number + USER_SLOTS) = Program(factory[number]);
    load_exported_sounds();
}

void Bank::load_exported_sounds() {
    Path config = config_folder();
    for (const Path &path : config.empty() ? std::vector<Path>() : folder_entries(config / "plugin")) {
        uint32_t number = user_number(path);
        if (number == 0)
            continue;
        SharedPreset preset;
        Verdict verdict = Verdict::damaged;
        try {
            verdict = read_sound(read_bytes(path, MOST_SOUND_BYTES).c_str(), preset);
        } catch (const InputError &) {
        }
        std::string stem = text_of(path.stem());
        if (verdict == Verdict::good)
            slots[FACTORY_SLOTS + number - 1] =
                Program(named(preset, only_a_name(stem.substr(stem.find('-') + 1))));
        else
            complain(text_of(path), verdict);
    }
}

/* User Preset comes before More Presets, and that before Preset. An empty place gives way to the next. */
uint32_t Bank::slot_for(Selection selection) const {
    auto [preset, user, more] = selection;
    if (user > 0 && slots[FACTORY_SLOTS + user - 1].preset)
        return FACTORY_SLOTS + user - 1;
    if (more > 0 && slots[FIRST_MORE_SLOT + more - 1].preset)
        return FIRST_MORE_SLOT + more - 1;
    return preset;
}

const Program &Bank::program_in(uint32_t slot) const {
    bool is_gap = has_first_release_gaps && slot >= FIRST_RELEASE_PRESETS && slot < FACTORY_SLOTS;
    return slots[is_gap || !slots[slot].preset ? uint32_t(KNOBS[KNOB_PRESET].rest) : slot];
}

bool Bank::choice_plays(Selection selection) const {
    return standing != Standing::none && selection == choice.selection;
}

const Program &Bank::follow_selection() {
    Selection selection = knobs.selection();
    if (choice_plays(selection)) {
        standing = Standing::in_force;
        return chosen;
    }
    if (standing == Standing::in_force)
        standing = Standing::none;
    if (selection[0] < FIRST_RELEASE_PRESETS)
        has_first_release_gaps = false;
    uint32_t slot = slot_for(selection);
    played[slot] = true;
    return program_in(slot);
}

std::string Bank::state() const {
    std::lock_guard lock(others);
    Selection selection = knobs.selection();
    SavedState state;
    state.knobs = KNOB_COUNT;
    for (uint32_t slot = 0; slot < SOUND_SLOTS; slot++)
        if (slot == slot_for(selection) || (is_user_slot(slot) && played[slot]))
            state.sounds[slot] = program_in(slot).preset;
    if (choice_plays(selection) || standing == Standing::waiting)
        state.choice = choice;
    return state_text(state);
}

void Bank::restore(const SavedState &state, const float *positions) {
    Change change(*this);
    for (std::atomic<bool> &each : played)
        each = false;
    for (const auto &[slot, preset] : state.sounds) {
        Preset like = is_user_slot(slot) ? only_a_name("User " + std::to_string(slot - FACTORY_SLOTS + 1))
                                         : *program_in(slot).preset;
        slots[slot] = Program(named(preset, like));
        played[slot] = true;
    }
    for (uint32_t knob = positions ? 0 : state.knobs; knob < KNOB_COUNT; knob++)
        knobs.turn(knob, knob < state.knobs ? positions[knob] : KNOBS[knob].rest);
    has_first_release_gaps = state.knobs <= FIRST_RELEASE_KNOBS;
    choice = state.choice;
    chosen = choice.preset ? Program(choice.preset) : Program();
    standing = !choice.preset ? Standing::none : positions ? Standing::in_force : Standing::waiting;
}

Choice Bank::current() const {
    std::lock_guard lock(others);
    Selection selection = knobs.selection();
    return choice_plays(selection) ? choice
                                   : Choice{program_in(slot_for(selection)).preset, selection, false};
}

void Bank::choose(SharedPreset preset, bool edited, bool reaches_held_notes, const KnobMoves &moves) {
    Program program(preset);
    Change change(*this);
    for (const auto &[knob, position] : moves)
        knobs.turn(knob, position);
    Selection selection = knobs.selection();
    if (reaches_held_notes)
        program.lineage = (choice_plays(selection) ? chosen : program_in(slot_for(selection))).lineage;
    std::swap(chosen, program);
    choice = {preset, selection, edited};
    standing = Standing::in_force;
}

} // namespace sidsynth
