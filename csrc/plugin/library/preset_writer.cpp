#include "plugin/library/preset_writer.hpp"

#include "plugin/library/phrase.hpp"
#include "plugin/library/preset_file.hpp"
#include "plugin/library/values.hpp"

namespace sidsynth {
namespace {

constexpr size_t ITEMS_IN_A_LINE = 16;

std::string entry(const std::string &key, const std::string &value) {
    return key + " = " + value + "\n";
}

std::string text_entry(const std::string &key, const std::string &text) {
    return entry(key, toml_string(text));
}

std::string value_entry(const ValueRule &rule, float value) {
    std::string text = value_text(rule, value);
    return entry(key_of(rule), rule.kind == KIND_CHOICE ? toml_string(text) : text);
}

std::string list_entry(const std::string &key, const Words &items) {
    if (items.size() <= ITEMS_IN_A_LINE)
        return entry(key, "[" + joined(items, ", ") + "]");
    std::string lines;
    for (size_t i = 0; i < items.size(); i++)
        lines += (i % ITEMS_IN_A_LINE ? " " : "\n    ") + items[i] + ",";
    return entry(key, "[" + lines + "\n]");
}

std::string phrase_entries(const Preset &preset) {
    std::string lines = preset.phrase.empty() ? "" : text_entry("phrase", preset.phrase);
    if (has_english(preset.phrase))
        lines += text_entry("allophones", allophones_text(preset.patch.phrase)) +
                 text_entry("allophones_for", preset.phrase);
    return lines;
}

std::string section_text(const Preset &preset, const std::string &section) {
    std::string lines = section == "speech" ? phrase_entries(preset) : "";
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        const ValueRule &rule = PARAMETER_RULES[i];
        float value = preset.patch.values[i];
        if ((value != float(rule.usual) || (i == PARAM_CHIP && preset.zones.empty())) &&
            section_of(rule) == section)
            lines += value_entry(rule, value);
    }
    return lines.empty() || section.empty() ? lines : "\n[" + section + "]\n" + lines;
}

std::string table_text(int lane, const StepTable &table) {
    Words steps, oscillators;
    for (int i = 0; i < table.length; i++) {
        std::string step = step_text(lane, table.steps[i]);
        steps.push_back(step_is_text(lane, table.steps[i]) ? toml_string(step) : step);
    }
    for (int i = 0; i < OSCILLATORS; i++)
        if (table.oscillators >> i & 1)
            oscillators.push_back(std::to_string(i + 1));
    std::string lines =
        "\n[tables." + std::string(LANE_RULES[lane].name) + "]\n" + list_entry("steps", steps);
    if (table.loop != table.length - 1)
        lines += entry("loop", std::to_string(table.loop + 1));
    lines += table.division ? text_entry("rate", DIVISION_NAMES[table.division])
                            : value_entry(TABLE_RATE_RULE, table.rate_hz);
    if (table.smooth)
        lines += entry("smooth", "true");
    return oscillators.size() == OSCILLATORS ? lines : lines + list_entry("oscillators", oscillators);
}

std::string route_text(const Route &route) {
    return "\n[[routes]]\n" + text_entry("source", SOURCE_NAMES[route.source]) +
           (route.via == SOURCE_NONE ? "" : text_entry("via", SOURCE_NAMES[route.via])) +
           text_entry("target", TARGET_RULES[route.target].name) +
           entry("amount", decimal_text(route.amount));
}

std::string zone_text(const PresetZone &zone) {
    const PresetZone usual;
    std::string lines = "\n[[zones]]\n" + text_entry("preset", zone.preset);
    auto add_range = [&](int rule, std::array<int, 2> range, std::array<int, 2> whole) {
        if (range != whole)
            lines += list_entry(ZONE_RULES[rule].name, {std::to_string(range[0]), std::to_string(range[1])});
    };
    auto add = [&](int rule, float value) {
        lines += value == 0 ? "" : value_entry(ZONE_RULES[rule], value);
    };
    if (!zone.name.empty())
        lines += text_entry("name", zone.name);
    add_range(ZONE_KEYS, zone.keys, usual.keys);
    add_range(ZONE_VELOCITIES, zone.velocities, usual.velocities);
    add(ZONE_CHANNEL, float(zone.channel));
    add(ZONE_TRANSPOSE, zone.transpose);
    add(ZONE_LEVEL, zone.level);
    add(ZONE_PAN, zone.pan);
    add(ZONE_CHOKE, float(zone.choke));
    if (zone.note)
        lines += value_entry(ZONE_RULES[ZONE_NOTE], *zone.note);
    add(ZONE_CYMBAL, zone.cymbal);
    return lines;
}

} // namespace

std::string preset_toml(const Preset &preset) {
    const Patch &patch = preset.patch;
    std::string text = entry("format", std::to_string(PRESET_FORMAT)) + text_entry("name", preset.name);
    if (!preset.description.empty())
        text += text_entry("description", preset.description);
    text += text_entry("category", preset.category);
    for (const std::string &section : section_names())
        text += section_text(preset, section);
    for (int lane = 0; lane < LANE_COUNT; lane++)
        if (patch.tables[lane].length > 0)
            text += table_text(lane, patch.tables[lane]);
    for (int i = 0; i < patch.route_count; i++)
        text += route_text(patch.routes[i]);
    for (const PresetZone &zone : preset.zones)
        text += zone_text(zone);
    return text;
}

} // namespace sidsynth
