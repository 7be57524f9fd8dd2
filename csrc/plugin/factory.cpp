#include "plugin/factory.hpp"

#include <stdexcept>

#include "plugin/sound_text.hpp"

namespace sidsynth {
namespace {

/* Each text brings copies of its zones' sounds. This leaves one of each. */
SharedPreset only_copy(const SharedPreset &preset) {
    static std::map<std::pair<std::string, int>, SharedPreset> copies; /* the drum kit comes in two kinds */
    SharedPreset &kept = copies[{preset->key, preset->patch.kind}];
    if (!kept) {
        auto copy = std::make_shared<Preset>(*preset);
        for (PresetZone &zone : copy->zones)
            zone.sound = only_copy(zone.sound);
        kept = copy;
    }
    return kept;
}

SharedPreset built_in(const char *text) {
    SharedPreset preset;
    if (read_sound(text, preset) != Verdict::good)
        throw std::logic_error("a factory preset is damaged");
    return only_copy(preset);
}

} // namespace

const std::vector<SharedPreset> &factory_presets() {
    static const std::vector<SharedPreset> presets = [] {
        std::vector<SharedPreset> read;
        for (const char *const *text = FACTORY_SOUNDS; *text; text++)
            read.push_back(built_in(*text));
        return read;
    }();
    return presets;
}

SharedPreset kit_as_zones() {
    factory_presets(); /* first, so that no two threads are in only_copy() */
    static const SharedPreset kit = built_in(KIT_AS_ZONES);
    return kit;
}

} // namespace sidsynth
