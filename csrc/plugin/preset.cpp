#include "plugin/preset.hpp"

#include <algorithm>
#include <cmath>

extern "C" bool zones_share(int parameter); /* engine/parts/zones.h, which is not C++ */

namespace sidsynth {
namespace {

using Span = std::array<int, 2>;

struct FlatZone {
    PresetZone zone;      /* its sound has no zones */
    SharedPreset effects; /* the outermost preset in between that has any */
};

void gather(const Preset &preset, std::vector<SharedPreset> &found) {
    for (const PresetZone &zone : preset.zones) {
        if (std::find(found.begin(), found.end(), zone.sound) != found.end())
            continue;
        gather(*zone.sound, found);
        found.push_back(zone.sound);
    }
}

Span overlap(Span first, Span second) {
    return {std::max(first[0], second[0]), std::min(first[1], second[1])};
}

/* The outer zone's transposition moves the inner one's keys, as a keyboard's octave switch would. */
std::optional<PresetZone> within(const PresetZone &outer, const PresetZone &inner) {
    const float *values = outer.sound->patch.values;
    int shift = int(std::nearbyint(outer.transpose));
    PresetZone zone = inner;
    zone.keys = overlap(outer.keys, {inner.keys[0] - shift, inner.keys[1] - shift});
    if (outer.note) {
        int key = int(std::nearbyint(*outer.note)) + shift;
        zone.keys = inner.keys[0] <= key && key <= inner.keys[1] ? outer.keys : Span{1, 0};
        zone.note = inner.note ? inner.note : outer.note;
    }
    zone.velocities = overlap(outer.velocities, inner.velocities);
    bool channels_differ = outer.channel && inner.channel && outer.channel != inner.channel;
    if (zone.keys[0] > zone.keys[1] || zone.velocities[0] > zone.velocities[1] || channels_differ)
        return {};
    zone.channel = outer.channel ? outer.channel : inner.channel;
    zone.transpose = float(double(inner.transpose) + outer.transpose - (inner.note ? shift : 0) +
                           values[PARAM_VOICE_TRANSPOSE]);
    zone.level = float(double(inner.level) + outer.level + values[PARAM_VOICE_LEVEL]);
    zone.pan = float(double(inner.pan) + outer.pan + values[PARAM_VOICE_PAN]);
    zone.choke = outer.choke ? outer.choke : inner.choke;
    zone.cymbal = outer.cymbal || inner.cymbal;
    return zone;
}

bool has_effects(const Patch &patch) {
    static const int EFFECT_MIXES[PARAM_COUNT] = EFFECT_MIX_BY_PARAMETER;
    return std::any_of(std::begin(EFFECT_MIXES), std::end(EFFECT_MIXES),
                       [&](int mix) { return mix >= 0 && patch.values[mix] > 0; });
}

std::vector<FlatZone> flatten(const Preset &preset) {
    std::vector<FlatZone> flat;
    for (const PresetZone &zone : preset.zones) {
        if (zone.sound->zones.empty())
            flat.push_back({zone, nullptr});
        for (const FlatZone &inner : flatten(*zone.sound))
            if (auto combined = within(zone, inner.zone))
                flat.push_back({*combined, has_effects(zone.sound->patch) ? zone.sound : inner.effects});
    }
    return flat;
}

} // namespace

bool same_origin(const Preset &first, const Preset &second) {
    return first.key == second.key && first.path == second.path;
}

std::vector<SharedPreset> sounds_of(const Preset &preset) {
    std::vector<SharedPreset> found;
    gather(preset, found);
    return found;
}

size_t zone_count(const Preset &preset) {
    size_t count = 0;
    for (const PresetZone &zone : preset.zones)
        count += std::max<size_t>(1, zone_count(*zone.sound));
    return count;
}

std::vector<Zone> flat_zones(const Preset &preset) {
    std::vector<SharedPreset> sounds = sounds_of(preset);
    auto slot_of = [&](const SharedPreset &sound) {
        return uint16_t(sound ? std::find(sounds.begin(), sounds.end(), sound) - sounds.begin()
                              : long(NO_SLOT));
    };
    std::vector<Zone> zones;
    for (const auto &[zone, effects] : flatten(preset))
        zones.push_back({slot_of(zone.sound),
                         slot_of(effects),
                         {uint8_t(zone.keys[0]), uint8_t(zone.keys[1])},
                         {uint8_t(zone.velocities[0]), uint8_t(zone.velocities[1])},
                         uint8_t(zone.channel),
                         uint8_t(zone.choke),
                         zone.cymbal,
                         zone.note ? float(std::log2(equal_hz(*zone.note))) : 0,
                         zone.transpose,
                         zone.level,
                         zone.pan});
    return zones;
}

bool shared_by_zones(uint32_t parameter) {
    return zones_share(int(parameter));
}

double equal_hz(double note) {
    return 440 * std::pow(2, (note - 69) / 12);
}

} // namespace sidsynth
