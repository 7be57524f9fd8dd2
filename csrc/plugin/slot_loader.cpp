#include "plugin/slot_loader.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "plugin/factory.hpp"

namespace sidsynth {
namespace {

/* Presets take these in turn, so that a new one leaves the notes and the echoes of those before it alone. */
constexpr size_t PRESET_SLOTS = 8, ZONE_AREAS = 2;
constexpr size_t FIRST_PRESET_SLOT = ENGINE_SLOTS - PRESET_SLOTS;
constexpr size_t FIRST_ZONE_AREA = FIRST_PRESET_SLOT - ZONE_AREAS * MOST_ZONE_SOUNDS;
constexpr uint8_t DRUM_CHANNEL = 10;

template <typename SlotOf> Zone moved(Zone zone, SlotOf slot_of) {
    zone.slot = uint16_t(slot_of(zone.slot));
    if (zone.effects_slot != NO_SLOT)
        zone.effects_slot = uint16_t(slot_of(zone.effects_slot));
    return zone;
}

} // namespace

void send_command(Engine *engine, CommandKind kind, size_t slot, const void *payload, size_t size) {
    uint8_t bytes[ENGINE_MAX_COMMAND];
    CommandHeader header = {uint8_t(kind), PORT_SONG, uint16_t(slot)};
    if (!engine || size > sizeof bytes - sizeof header)
        return;
    std::memcpy(bytes, &header, sizeof header);
    std::memcpy(bytes + sizeof header, payload, size);
    engine_command(engine, bytes, sizeof header + size);
}

SlotLoader::SlotLoader(const Knobs &knobs, Bank &bank) : knobs(knobs), bank(bank) {
    const std::vector<SharedPreset> &factory = factory_presets();
    for (const SharedPreset &preset : factory)
        residents.push_back({&preset->patch, role_of(*preset), {}});
    std::map<SharedPreset, size_t> zone_slots;
    for (size_t slot = 0; slot < factory.size(); slot++) {
        Program program(factory[slot]);
        for (const SharedPreset &sound : program.sounds)
            if (zone_slots.emplace(sound, residents.size()).second)
                residents.push_back({&sound->patch, Role::zone_sound, {}});
        for (const Zone &zone : program.zones)
            residents[slot].zones.push_back(
                moved(zone, [&](size_t place) { return zone_slots[program.sounds[place]]; }));
    }
    if (residents.size() > FIRST_ZONE_AREA)
        throw std::logic_error("the factory's presets need more slots than the engine has");
}

SlotLoader::Role SlotLoader::role_of(const Preset &preset) {
    return preset.zones.empty() ? Role::whole_sound : Role::zoned_preset;
}

bool SlotLoader::acts(const Knob &knob, Role role) {
    return knob.effect != KNOB_SELECT &&
           (role == Role::whole_sound || shared_by_zones(knob.parameter) == (role == Role::zoned_preset));
}

uint16_t SlotLoader::slot() const {
    return uint16_t(FIRST_PRESET_SLOT + changes % PRESET_SLOTS);
}

uint16_t SlotLoader::first_zone_slot() const {
    return uint16_t(FIRST_ZONE_AREA + changes % ZONE_AREAS * MOST_ZONE_SOUNDS);
}

void SlotLoader::store(size_t slot, const Patch &own, Role role) {
    Patch patch = own;
    for (uint32_t index = 0; index < KNOB_COUNT; index++)
        if (const Knob &knob = KNOBS[index]; acts(knob, role))
            patch.values[knob.parameter] = turned_value(knob, applied[index], own.values[knob.parameter]);
    send_command(engine, COMMAND_STORE_PATCH, slot, &patch, sizeof patch);
}

void SlotLoader::turn(uint32_t index, size_t slot, const Patch &own, Role role) {
    const Knob &knob = KNOBS[index];
    if (!acts(knob, role))
        return;
    ParameterChange change = {knob.parameter, turned_value(knob, applied[index], own.values[knob.parameter])};
    send_command(engine, COMMAND_PARAMETER, slot, &change, sizeof change);
}

void SlotLoader::set_up(Engine *new_engine) {
    engine = new_engine;
    for (const Command *command = SET_UP; engine && command->size; command++)
        engine_command(engine, command->bytes, command->size);
    for (size_t slot = 0; slot < residents.size(); slot++) {
        const auto &[patch, role, zones] = residents[slot];
        store(slot, *patch, role);
        if (!zones.empty())
            send_command(engine, COMMAND_STORE_ZONES, slot, zones.data(), zones.size() * sizeof(Zone));
    }
    version = lineage = 0;
}

void SlotLoader::choose_again() {
    is_chosen = false;
}

void SlotLoader::load(const Program &program) {
    bool takes_drum_channel = std::any_of(program.zones.begin(), program.zones.end(),
                                          [](const Zone &zone) { return zone.channel == DRUM_CHANNEL; });
    changes += program.lineage != lineage;
    is_chosen &= program.lineage == lineage && takes_drum_channel == zones_take_drum_channel;
    version = program.version;
    lineage = program.lineage;
    zones_take_drum_channel = takes_drum_channel;

    Zone zones[MAX_ZONES];
    size_t count = std::min<size_t>(program.zones.size(), MAX_ZONES);
    for (size_t i = 0; i < count; i++)
        zones[i] = moved(program.zones[i], [&](size_t place) { return first_zone_slot() + place; });
    send_command(engine, COMMAND_STORE_ZONES, slot(), zones, count * sizeof(Zone));
    for (size_t place = 0; place < program.sounds.size(); place++)
        store(first_zone_slot() + place, program.sounds[place]->patch, Role::zone_sound);
    store(slot(), program.preset->patch, role_of(*program.preset));
}

/* Every sound follows, so that the knobs also work on the drum kit and on General MIDI. */
void SlotLoader::follow_knobs(const Program &program) {
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++) {
        float position = knobs.position(knob);
        if (position == applied[knob])
            continue;
        applied[knob] = position;
        for (size_t each = 0; each < residents.size(); each++)
            turn(knob, each, *residents[each].patch, residents[each].role);
        if (program.version != version)
            continue;
        for (size_t place = 0; place < program.sounds.size(); place++)
            turn(knob, first_zone_slot() + place, program.sounds[place]->patch, Role::zone_sound);
        turn(knob, slot(), program.preset->patch, role_of(*program.preset));
    }
}

void SlotLoader::follow(bool chooses) {
    bank.try_current([&](const Program &program) {
        follow_knobs(program);
        if (program.version != version)
            load(program);
        if (chooses && !is_chosen)
            send_command(engine, COMMAND_PIN, slot(), "", 0);
        is_chosen = true;
    });
}

} // namespace sidsynth
