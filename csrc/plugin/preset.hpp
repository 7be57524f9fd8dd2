/* A preset, checked and complete, as synth/sound/preset.py has it. Once shared it never changes. */
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "plugin/tables.h"

namespace sidsynth {

struct Preset;
using SharedPreset = std::shared_ptr<const Preset>;

/* A zone as its file has it. */
struct PresetZone {
    std::string preset; /* as written */
    SharedPreset sound;
    std::string name;
    std::array<int, 2> keys{0, 127}, velocities{1, 127};
    int channel = 0; /* from 1; 0: any */
    int choke = 0;
    bool cymbal = false;
    float transpose = 0, level = 0, pan = 0;
    std::optional<float> note; /* makes it a drum */
};

/* All text is UTF-8. */
struct Preset {
    std::string key;  /* the name to type */
    std::string path; /* of its file; empty for the factory's */
    std::string name, description, category = "other";
    std::string phrase; /* the text of patch.phrase */
    Patch patch{};
    std::vector<PresetZone> zones;
};

/* Whether they are versions of one preset. */
bool same_origin(const Preset &first, const Preset &second);

/* Each preset that its zones name, once, and after those that it names itself. */
std::vector<SharedPreset> sounds_of(const Preset &preset);

/* With those of the presets that it names. */
size_t zone_count(const Preset &preset);

/* Zones within zones opened up, as synth/sound/zones.py does it. A slot is a place in sounds_of(). */
std::vector<Zone> flat_zones(const Preset &preset);

/* Whether a zoned preset's own value of the parameter acts on all its zones. */
bool shared_by_zones(uint32_t parameter);

double equal_hz(double note);

} // namespace sidsynth
