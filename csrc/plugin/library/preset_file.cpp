#include "plugin/library/preset_file.hpp"

#include "plugin/library/phrase.hpp"
#include "plugin/library/values.hpp"

namespace sidsynth {
namespace {

using document::Section;

constexpr uint8_t EVERY_OSCILLATOR = (1 << OSCILLATORS) - 1;
constexpr ValueRule SMOOTH_RULE{"smooth", "", KIND_SWITCH, 0, 1, 0, nullptr, nullptr};

template <size_t Count> Words names_of(const ValueRule (&rules)[Count]) {
    Words names;
    for (const ValueRule &rule : rules)
        names.push_back(rule.name);
    return names;
}

Words operator+(Words first, const Words &second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Words keys_in(const std::string &section) {
    Words keys;
    for (const ValueRule &rule : PARAMETER_RULES)
        if (section_of(rule) == section)
            keys.push_back(key_of(rule));
    return section == "speech" ? keys + Words{"phrase", "allophones", "allophones_for"} : keys;
}

const Words &full_names() {
    static const Words names = names_of(PARAMETER_RULES) + Words{"speech.phrase"};
    return names;
}

Section parameter_section(const Section &top, const std::string &name) {
    return name.empty() ? top
                        : Section(name, top[name], top[name] ? keys_in(name) : Words(), {}, full_names());
}

std::string numbered(const std::string &list, size_t index) {
    return list + "[" + std::to_string(index + 1) + "]";
}

float read_setting(const Section &section, const ValueRule &rule) {
    const TomlValue *value = section[key_of(rule)];
    return value ? read_value(rule, *value, section.place_of(key_of(rule))) : float(rule.usual);
}

/* Counts from 0 what the file counts from 1. */
int read_ordinal(const TomlValue &value, size_t most, const std::string &place) {
    return int(read_value({"", "", KIND_WHOLE, 1, double(most), 1, nullptr, nullptr}, value, place)) - 1;
}

void read_values(const Section &top, Patch &patch) {
    std::map<std::string, Section> sections;
    for (const std::string &name : section_names())
        sections.emplace(name, parameter_section(top, name));
    for (size_t i = 0; i < PARAM_COUNT; i++)
        patch.values[i] = read_setting(sections.at(section_of(PARAMETER_RULES[i])), PARAMETER_RULES[i]);
}

Route read_route(const std::string &place, const TomlValue &value) {
    Words required = {"source", "target", "amount"}, sources = words_of(SOURCE_NAMES);
    Section content(place, &value, required + Words{"via"}, required);
    auto choice = [&](const char *key, const Words &known) {
        return uint8_t(content[key] ? document::one_of(content.place_of(key), *content[key], known) : 0);
    };
    Route route{};
    route.target = choice("target", names_of(TARGET_RULES));
    route.source = choice("source", sources);
    route.amount = read_value(TARGET_RULES[route.target], *content["amount"], content.place_of("amount"));
    route.via = choice("via", sources);
    return route;
}

StepTable read_table(int lane, const std::string &place, const TomlValue &value) {
    Section content(place, &value, words_of(TABLE_KEYS[lane]), {"steps"});
    StepTable table{};
    for (const TomlValue &step : document::items(place + ".steps", *content["steps"], TABLE_MAX_STEPS)) {
        table.steps[table.length] =
            read_step(lane, step, place + " step " + std::to_string(table.length + 1));
        table.length++;
    }
    const TomlValue *loop = content["loop"], *rate = content["rate"], *oscillators = content["oscillators"];
    table.loop = uint16_t(loop ? read_ordinal(*loop, table.length, place + ".loop") : table.length - 1);
    if (rate && rate->kind == TomlValue::Kind::text)
        table.division = uint8_t(1 + document::one_of(place + ".rate", *rate, words_of(DIVISION_NAMES + 1)));
    else
        table.rate_hz = read_setting(content, TABLE_RATE_RULE);
    table.smooth = read_setting(content, SMOOTH_RULE) != 0;
    table.oscillators = oscillators ? 0 : EVERY_OSCILLATOR;
    if (oscillators)
        for (const TomlValue &each : document::items(place + ".oscillators", *oscillators, OSCILLATORS))
            table.oscillators |= uint8_t(1 << read_ordinal(each, OSCILLATORS, place + ".oscillators"));
    return table;
}

/* One number stands for both ends. */
void read_range(const Section &zone, const ValueRule &rule, std::array<int, 2> &range) {
    const TomlValue *value = zone[rule.name];
    if (!value)
        return;
    std::string place = zone.place_of(rule.name);
    std::vector<TomlValue> ends = value->kind == TomlValue::Kind::list ? value->items : std::vector{*value};
    if (ends.empty() || ends.size() > 2)
        throw InputError(place + " must be [lowest, highest], not " + document::shown(*value));
    range = {int(read_value(rule, ends.front(), "each end of " + place)),
             int(read_value(rule, ends.back(), "each end of " + place))};
    if (range[0] > range[1])
        throw InputError(place + " must have the lower end first: write [" + std::to_string(range[1]) + ", " +
                         std::to_string(range[0]) + "]");
}

PresetZone read_zone(const std::string &place, const TomlValue &value, const FindPreset &find) {
    Section content(place, &value, Words{"preset", "name"} + names_of(ZONE_RULES), {"preset"});
    auto setting = [&](int rule) {
        return read_setting(content, ZONE_RULES[rule]) + 0.0f; /* never -0 */
    };
    PresetZone zone;
    zone.name = content.text("name");
    read_range(content, ZONE_RULES[ZONE_KEYS], zone.keys);
    read_range(content, ZONE_RULES[ZONE_VELOCITIES], zone.velocities);
    zone.channel = content["channel"] ? int(setting(ZONE_CHANNEL)) : 0;
    zone.transpose = setting(ZONE_TRANSPOSE);
    zone.level = setting(ZONE_LEVEL);
    zone.pan = setting(ZONE_PAN);
    zone.choke = int(setting(ZONE_CHOKE));
    if (content["note"])
        zone.note = setting(ZONE_NOTE);
    zone.cymbal = setting(ZONE_CYMBAL) != 0;
    zone.preset = content.text("preset");
    zone.sound = document::naming(place, [&] { return find(zone.preset); });
    if (zone.sound->patch.kind == PATCH_GENERAL_MIDI)
        throw InputError(place + ": a zone cannot play general-midi; name one of its sounds, or drum-kit");
    return zone;
}

void check_size(const Preset &preset) {
    if (size_t count = zone_count(preset); count > MAX_ZONES)
        throw InputError("it has " + std::to_string(count) +
                         " zones with those of the presets that it names; the limit is " +
                         std::to_string(MAX_ZONES));
    if (size_t sounds = sounds_of(preset).size(); sounds > MOST_ZONE_SOUNDS)
        throw InputError("its zones name " + std::to_string(sounds) + " presets; the limit is " +
                         std::to_string(MOST_ZONE_SOUNDS));
}

} // namespace

std::string section_of(const ValueRule &rule) {
    std::string name = rule.name;
    return name.substr(0, name.rfind('.') == name.npos ? 0 : name.rfind('.'));
}

std::string key_of(const ValueRule &rule) {
    std::string name = rule.name;
    return name.substr(name.rfind('.') + 1);
}

const Words &section_names() {
    static const Words names = [] {
        Words found;
        for (const ValueRule &rule : PARAMETER_RULES)
            if (place_in(found, section_of(rule)) == found.size())
                found.push_back(section_of(rule));
        return found;
    }();
    return names;
}

Preset preset_from_document(const TomlValue &content, const std::string &key, const FindPreset &find) {
    static const Words top_keys = Words{"format", "name", "description", "category"} + keys_in("") +
                                  Words(section_names().begin() + 1, section_names().end()) +
                                  Words{"tables", "routes", "zones"};
    document::check_format(content, PRESET_FORMAT);
    Section top("", &content, top_keys, {}, full_names());
    Preset preset;
    Patch &patch = preset.patch;
    preset.key = key;
    preset.name = top.text("name", key);
    preset.description = top.text("description");
    if (top["category"])
        preset.category = CATEGORIES[document::one_of("category", *top["category"], words_of(CATEGORIES))];
    read_values(top, patch);
    for (const TomlValue &route : document::any_items("[[routes]]", top["routes"], PATCH_MAX_ROUTES)) {
        patch.routes[patch.route_count] = read_route(numbered("routes", patch.route_count), route);
        patch.route_count++;
    }
    Section tables("tables", top["tables"], names_of(LANE_RULES));
    for (int lane = 0; lane < LANE_COUNT; lane++)
        if (const char *name = LANE_RULES[lane].name; tables[name])
            patch.tables[lane] = read_table(lane, tables.place_of(name), *tables[name]);
    bool can_sing = read_phrase(parameter_section(top, "speech"), preset);
    for (const TomlValue &zone : document::any_items("[[zones]]", top["zones"], MAX_ZONES))
        preset.zones.push_back(read_zone(numbered("zones", preset.zones.size()), zone, find));
    patch.kind = preset.zones.empty() ? PATCH_SOUND : PATCH_ZONES;
    check_size(preset);
    if (!can_sing)
        throw LacksAllophones(
            "the plugin cannot pronounce the English of speech.phrase; save the preset once "
            "in `sidsynth play --panel`, which adds its allophones");
    return preset;
}

} // namespace sidsynth
