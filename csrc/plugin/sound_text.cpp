#include "plugin/sound_text.hpp"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <string_view>

namespace sidsynth {
namespace {

constexpr uint32_t FORMAT = 3;
constexpr float HIGHEST_RATE = 1000, HIGHEST_FIXED_HZ = 20000;

bool within(float value, double low, double high) {
    return value >= float(low) && value <= float(high);
}

bool is_step(int lane, float step) {
    if (lane == LANE_PITCH && within(step - TABLE_FIXED_PITCH, 1, HIGHEST_FIXED_HZ))
        return true;
    return within(step, LANE_RULES[lane].low, lane == LANE_WAVEFORM ? UINT8_MAX : LANE_RULES[lane].high);
}

/* The first fault is thrown, as a Verdict. */
class Reader {
  public:
    Reader(const char *text, std::string_view kind) : rest(text) {
        require(word() == kind);
        format = number(UINT32_MAX);
    }

    static void require(bool condition, Verdict otherwise = Verdict::damaged) {
        if (!condition)
            throw otherwise;
    }

    uint32_t number(uint32_t most, Verdict if_larger = Verdict::damaged) {
        uint32_t value = hexadecimal(word());
        require(!rest.empty());
        require(value <= most, if_larger);
        return value;
    }

    /* A number that a later release may have made larger than `most`. */
    uint32_t known(uint32_t most) {
        return number(most, Verdict::too_new);
    }

    SharedPreset bundle() {
        require(format <= FORMAT, Verdict::too_new);
        std::vector<SharedPreset> presets;
        for (uint32_t count = format < 3 ? 1 : known(MOST_ZONE_SOUNDS + 1); count > 0; count--)
            presets.push_back(preset(presets));
        require(!presets.empty());
        return presets.back();
    }

    void end() {
        require(word() == "end");
    }

    uint32_t format = 0;

  private:
    std::string_view word() {
        const char *spaces = " \t\r\n";
        rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(spaces)));
        std::string_view found = rest.substr(0, rest.find_first_of(spaces));
        rest.remove_prefix(found.size());
        return found;
    }

    static uint32_t hexadecimal(std::string_view digits) {
        uint32_t value = 0;
        auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
        require(error == std::errc() && end == digits.data() + digits.size());
        return value;
    }

    std::string text() {
        std::string_view digits = word();
        require(digits.size() % 2 == 1 && digits[0] == 'x');
        std::string bytes;
        for (size_t at = 1; at < digits.size(); at += 2)
            bytes += char(hexadecimal(digits.substr(at, 2)));
        return bytes;
    }

    float real() {
        uint32_t bits = number(UINT32_MAX);
        float value;
        std::memcpy(&value, &bits, sizeof value);
        return value;
    }

    float real(const ValueRule &rule) {
        float value = real();
        require(within(value, rule.low, rule.high));
        return value;
    }

    void table(int lane, StepTable &table) {
        table.length = uint16_t(number(TABLE_MAX_STEPS));
        if (table.length == 0)
            return;
        table.loop = uint16_t(number(table.length - 1u));
        table.oscillators = uint8_t(number((1 << OSCILLATORS) - 1));
        table.division = uint8_t(known(DIVISION_COUNT - 1));
        table.smooth = number(1);
        require(within(table.rate_hz = real(), 0, HIGHEST_RATE));
        for (int i = 0; i < table.length; i++)
            require(is_step(lane, table.steps[i] = real()));
    }

    void patch(Patch &patch) {
        patch.kind = uint8_t(known(PATCH_ZONES));
        uint32_t values = known(PARAM_COUNT);
        for (uint32_t i = 0; i < PARAM_COUNT; i++)
            patch.values[i] = i < values ? real(PARAMETER_RULES[i]) : float(PARAMETER_RULES[i].usual);
        patch.route_count = uint8_t(known(PATCH_MAX_ROUTES));
        for (Route *route = patch.routes; route < patch.routes + patch.route_count; route++) {
            route->source = uint8_t(known(SOURCE_COUNT - 1));
            route->via = uint8_t(known(SOURCE_COUNT - 1));
            route->target = uint8_t(known(TARGET_COUNT - 1));
            route->amount = real(TARGET_RULES[route->target]);
        }
        for (int lane = 0, lanes = int(known(LANE_COUNT)); lane < lanes; lane++)
            table(lane, patch.tables[lane]);
        patch.phrase.length = format > 1 ? uint16_t(known(PHRASE_MAX_STEPS)) : 0;
        for (int i = 0; i < patch.phrase.length; i++)
            patch.phrase.steps[i] = uint8_t(number(UINT8_MAX));
    }

    int zone_number(int rule) {
        return int(number(uint32_t(ZONE_RULES[rule].high)));
    }

    PresetZone zone(const std::vector<SharedPreset> &earlier) {
        PresetZone zone;
        require(!earlier.empty());
        zone.sound = earlier[number(uint32_t(earlier.size() - 1))];
        zone.preset = text();
        zone.name = text();
        zone.keys = {zone_number(ZONE_KEYS), zone_number(ZONE_KEYS)};
        zone.velocities = {zone_number(ZONE_VELOCITIES), zone_number(ZONE_VELOCITIES)};
        zone.channel = zone_number(ZONE_CHANNEL);
        zone.choke = zone_number(ZONE_CHOKE);
        zone.cymbal = number(1);
        zone.transpose = real(ZONE_RULES[ZONE_TRANSPOSE]);
        zone.level = real(ZONE_RULES[ZONE_LEVEL]);
        zone.pan = real(ZONE_RULES[ZONE_PAN]);
        if (number(1))
            zone.note = real(ZONE_RULES[ZONE_NOTE]);
        return zone;
    }

    SharedPreset preset(const std::vector<SharedPreset> &earlier) {
        auto preset = std::make_shared<Preset>();
        patch(preset->patch);
        if (format >= 3) {
            for (std::string *field : {&preset->key, &preset->path, &preset->name, &preset->description,
                                       &preset->category, &preset->phrase})
                *field = text();
            for (uint32_t count = known(MAX_ZONES); count > 0; count--)
                preset->zones.push_back(zone(earlier));
        }
        require((preset->patch.kind == PATCH_ZONES) != preset->zones.empty() &&
                zone_count(*preset) <= MAX_ZONES);
        return preset;
    }

    std::string_view rest;
};

class Writer {
  public:
    explicit Writer(const char *kind) : line(kind) {
        numbers(FORMAT);
    }

    template <typename... Numbers> void numbers(Numbers... values) {
        char word[16];
        for (uint32_t value : {uint32_t(values)...})
            line.append(word, size_t(std::snprintf(word, sizeof word, " %x", value)));
    }

    void bundle(const Preset &top) {
        std::vector<SharedPreset> sounds = sounds_of(top);
        numbers(sounds.size() + 1);
        for (const SharedPreset &sound : sounds)
            preset(*sound, sounds);
        preset(top, sounds);
    }

    std::string end() const {
        return line + " end";
    }

  private:
    void text(const std::string &bytes) {
        const char *digits = "0123456789abcdef";
        line += " x";
        for (unsigned char byte : bytes)
            line += {digits[byte >> 4], digits[byte & 15]};
    }

    void real(float value) {
        uint32_t bits;
        std::memcpy(&bits, &value, sizeof bits);
        numbers(bits);
    }

    void patch(const Patch &patch) {
        numbers(patch.kind, PARAM_COUNT);
        for (float value : patch.values)
            real(value);
        numbers(patch.route_count);
        for (const Route *route = patch.routes; route < patch.routes + patch.route_count; route++) {
            numbers(route->source, route->via, route->target);
            real(route->amount);
        }
        numbers(LANE_COUNT);
        for (const StepTable &table : patch.tables) {
            numbers(table.length);
            if (table.length == 0)
                continue;
            numbers(table.loop, table.oscillators, table.division, table.smooth);
            real(table.rate_hz);
            for (int i = 0; i < table.length; i++)
                real(table.steps[i]);
        }
        numbers(patch.phrase.length);
        for (int i = 0; i < patch.phrase.length; i++)
            numbers(patch.phrase.steps[i]);
    }

    void preset(const Preset &preset, const std::vector<SharedPreset> &sounds) {
        patch(preset.patch);
        for (const std::string *field :
             {&preset.key, &preset.path, &preset.name, &preset.description, &preset.category, &preset.phrase})
            text(*field);
        numbers(preset.zones.size());
        for (const PresetZone &zone : preset.zones) {
            numbers(std::find(sounds.begin(), sounds.end(), zone.sound) - sounds.begin());
            text(zone.preset);
            text(zone.name);
            numbers(zone.keys[0], zone.keys[1], zone.velocities[0], zone.velocities[1], zone.channel,
                    zone.choke, zone.cymbal);
            for (float value : {zone.transpose, zone.level, zone.pan})
                real(value);
            numbers(zone.note.has_value());
            if (zone.note)
                real(*zone.note);
        }
    }

    std::string line;
};

} // namespace

Verdict read_sound(const char *text, SharedPreset &preset) try {
    Reader reader(text, "sidsynth-sound");
    SharedPreset read = reader.bundle();
    reader.end();
    preset = read;
    return Verdict::good;
} catch (Verdict fault) {
    return fault;
}

Verdict read_state(const char *text, SavedState &state) try {
    state = {};
    Reader reader(text, "sidsynth-state");
    state.knobs = reader.number(UINT32_MAX);
    Reader::require(reader.format <= FORMAT && state.knobs <= KNOB_COUNT, Verdict::too_new);
    for (uint32_t count = reader.number(SOUND_SLOTS); count > 0; count--) {
        uint32_t slot = reader.number(SOUND_SLOTS - 1);
        state.sounds[slot] = reader.bundle();
    }
    if (reader.format >= 3 && reader.number(1)) {
        for (uint32_t &position : state.choice.selection)
            position = reader.number(UINT8_MAX);
        state.choice.edited = reader.number(1);
        state.choice.preset = reader.bundle();
    }
    reader.end();
    return Verdict::good;
} catch (Verdict fault) {
    return fault;
}

std::string sound_text(const Preset &preset) {
    Writer writer("sidsynth-sound");
    writer.bundle(preset);
    return writer.end();
}

std::string state_text(const SavedState &state) {
    Writer writer("sidsynth-state");
    writer.numbers(state.knobs, state.sounds.size());
    for (const auto &[slot, preset] : state.sounds) {
        writer.numbers(slot);
        writer.bundle(*preset);
    }
    const Choice &choice = state.choice;
    writer.numbers(choice.preset != nullptr);
    if (choice.preset) {
        writer.numbers(choice.selection[0], choice.selection[1], choice.selection[2], choice.edited);
        writer.bundle(*choice.preset);
    }
    return writer.end();
}

void complain(const std::string &what, Verdict verdict) {
    std::fprintf(stderr, "sidsynth: %s %s\n", what.c_str(),
                 verdict == Verdict::too_new ? "is from a newer sidsynth; update the plugin"
                                             : "is cut off or damaged, and was not loaded");
}

} // namespace sidsynth
