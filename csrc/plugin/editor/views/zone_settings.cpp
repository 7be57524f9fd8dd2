#include "plugin/editor/views/zone_settings.hpp"

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/dial.hpp"
#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/text_field.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/controls.hpp"
#include "plugin/editor/views/preset_browser.hpp"
#include "plugin/editor/views/zone_map.hpp"

namespace sidsynth::editor {

namespace {

constexpr int MIDDLE_C = 60, KICK_KEY = 36, SNARE_KEY = 38;

PresetZone new_zone(const std::string &preset, Span keys = {0, KEYS - 1}, std::optional<float> note = {}) {
    PresetZone zone;
    zone.preset = preset;
    zone.keys = keys;
    zone.note = note;
    return zone;
}

/* The first sound of a category that is not this one. */
std::string first_of(Editor &editor, const std::string &category) {
    for (const BrowserEntry &entry : editor.browser.find({"", category}))
        if (entry.preset->patch.kind == PATCH_SOUND && entry.preset->zones.empty() &&
            entry.preset->key != editor.sound.preset().key)
            return entry.preset->key;
    return "";
}

void add_zones(Editor &editor, const std::vector<PresetZone> &zones) {
    size_t first = editor.sound.preset().zones.size();
    editor.edit([&](Preset &preset) { preset.zones.insert(preset.zones.end(), zones.begin(), zones.end()); });
    editor.zone = first;
    editor.reveals_choice = true;
}

/* After a drum comes another, on the next free key. */
void add_another(Editor &editor) {
    const std::vector<PresetZone> &zones = editor.sound.preset().zones;
    PresetZone picked = zones[editor.zone];
    if (!picked.note)
        return add_zones(editor, {new_zone(first_of(editor, "pad"))});
    int key = picked.keys[1];
    auto holds_key = [&](const PresetZone &zone) { return zone.keys[0] <= key && key <= zone.keys[1]; };
    while (std::any_of(zones.begin(), zones.end(), holds_key))
        key++;
    key = key < KEYS ? key : MIDDLE_C;
    PresetZone drum = new_zone(picked.preset, {key, key}, picked.note);
    drum.sound = picked.sound;
    add_zones(editor, {drum});
}

void introduction(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    gui.canvas.paragraph(
        box.centred(520, 40).moved(0, -24),
        "Zones play other presets in place of this one's oscillators, through this one's effects: "
        "a split, a layer, a velocity switch or a drum kit.",
        {DIM_COLOUR});
    Rect row = box.centred(270, 30).moved(0, 22);
    button(gui, row.column(0, 3, 10),
           {"add split", "+ Split", "A bass below middle C, and a lead above.", Look::add}, [&editor] {
               add_zones(editor, {new_zone(first_of(editor, "bass"), {0, MIDDLE_C - 1}),
                                  new_zone(first_of(editor, "lead"), {MIDDLE_C, KEYS - 1})});
           });
    button(gui, row.column(1, 3, 10), {"add layer", "+ Layer", "Two sounds on every key.", Look::add},
           [&editor] {
               add_zones(editor, {new_zone(first_of(editor, "keys")), new_zone(first_of(editor, "pad"))});
           });
    button(gui, row.column(2, 3, 10), {"add kit", "+ Kit", "A drum on each key.", Look::add}, [&editor] {
        add_zones(editor, {new_zone("kick", {KICK_KEY, KICK_KEY}, KICK_KEY),
                           new_zone("snare", {SNARE_KEY, SNARE_KEY}, MIDDLE_C)});
    });
}

/* Makes a control's callback of a change to the picked zone. */
std::function<void(float)> zone_setter(Editor &editor, std::function<void(PresetZone &, float)> set) {
    return [=, &editor, index = editor.zone](float value) {
        edit_zone(editor, index, [&](PresetZone &zone) { set(zone, value); });
    };
}

void zone_tools(Editor &editor, Rect bar, const PresetZone &zone) {
    Gui &gui = editor.gui;
    button(gui, bar.cut_right(100, 4), {"add zone", "+ Add a zone", "", Look::add},
           [&editor] { add_another(editor); });
    button(gui, bar.cut_right(66, 4), {"zone remove", "Remove", "Remove this zone."}, [&editor] {
        editor.edit([&](Preset &preset) { preset.zones.erase(preset.zones.begin() + editor.zone); });
    });
    button(gui, bar.cut_right(96, 4),
           {"zone edit", "Edit its sound", "Open the preset that this zone plays. Undo comes back here."},
           [&editor, sound = zone.sound] { editor.sound.choose(sound); });

    gui.canvas.text(bar.cut_left(38), "Sound", caption_style(Align::left));
    menu_button(gui, bar.cut_left(150, 12), "zone sound", zone.sound ? zone.sound->name : zone.preset,
                "The preset that this zone plays.", [&editor] { open_browser(editor, Sheet::zone_sounds); });
    gui.canvas.text(bar.cut_left(35), "Name", caption_style(Align::left));
    TextField name{"zone name", zone.name, "What the map and the keys call it.", "the sound's"};
    name.commit = [&editor, index = editor.zone](const std::string &text) {
        edit_zone(editor, index, [&](PresetZone &own) { own.name = stripped(text); });
    };
    text_field(gui, bar.cut_left(130, 12), name);
    const Label &channel = ZONE_LABELS[ZONE_CHANNEL];
    Names channels{"Any"};
    while (channels.size() <= channel.high)
        channels.push_back(std::to_string(channels.size()));
    gui.canvas.text(bar.cut_left(46), "Channel", caption_style(Align::left));
    menu(gui, bar.cut_left(52), {"zone channel", channels, zone.channel, channel.help},
         zone_setter(editor, [](PresetZone &own, float to) { own.channel = to; }));
}

std::vector<Dial> dials_of(Editor &editor, const PresetZone &zone) {
    std::vector<Dial> dials;
    auto add_span = [&](int rule, Span PresetZone::*span, const std::string &noun) {
        for (int end = 0; end < 2; end++) {
            Label label = ZONE_LABELS[rule];
            label.caption = (end ? "High " : "Low ") + noun;
            label.low = (PresetZone{}.*span)[0];
            label.usual = (PresetZone{}.*span)[end];
            dials.push_back(
                {"zone " + lower_case(label.caption), label, float((zone.*span)[end]),
                 zone_setter(editor, [=](PresetZone &own, float to) { move_end(own.*span, end, to); })});
        }
    };
    auto add = [&](int rule, float value, void (*set)(PresetZone &, float)) {
        dials.push_back(
            {"zone " + ZONE_LABELS[rule].name, ZONE_LABELS[rule], value, zone_setter(editor, set)});
    };
    add_span(ZONE_KEYS, &PresetZone::keys, "key");
    add_span(ZONE_VELOCITIES, &PresetZone::velocities, "vel");
    add(ZONE_TRANSPOSE, zone.transpose, [](PresetZone &own, float to) { own.transpose = to; });
    add(ZONE_LEVEL, zone.level, [](PresetZone &own, float to) { own.level = to; });
    add(ZONE_PAN, zone.pan, [](PresetZone &own, float to) { own.pan = to; });
    add(ZONE_CHOKE, zone.choke, [](PresetZone &own, float to) { own.choke = to; });
    add(ZONE_NOTE, zone.note.value_or(MIDDLE_C), [](PresetZone &own, float to) { own.note = to; });
    return dials;
}

void drum_switches(Editor &editor, Rect box, const PresetZone &zone) {
    box = box.centred(72, 2 * BUTTON_HEIGHT + 5);
    button(editor.gui, box.row(0, 2, 5),
           {"zone drum", "Drum", ZONE_LABELS[ZONE_NOTE].help, Look::lamp, zone.note.has_value()}, [&editor] {
               edit_zone(editor, editor.zone, [](PresetZone &own) {
                   own.note = own.note ? std::nullopt : std::optional<float>(MIDDLE_C);
               });
           });
    button(editor.gui, box.row(1, 2, 5),
           {"zone cymbal", "Cymbal", ZONE_LABELS[ZONE_CYMBAL].help, Look::lamp, zone.cymbal},
           [&editor] { edit_zone(editor, editor.zone, [](PresetZone &own) { own.cymbal = !own.cymbal; }); });
}

} // namespace

void zone_settings(Editor &editor, Rect box, float knob_size) {
    const Preset &preset = editor.sound.preset();
    Gui::Scope scope(editor.gui);
    scope.disable_if(preset.patch.kind == PATCH_GENERAL_MIDI);
    if (preset.zones.empty())
        return introduction(editor, box);
    editor.zone = std::min(editor.zone, preset.zones.size() - 1);
    const PresetZone &zone = preset.zones[editor.zone];
    box.cut_top(6);
    zone_tools(editor, box.cut_top(BUTTON_HEIGHT + 2), zone);
    std::vector<Dial> dials = dials_of(editor, zone);
    int columns = dials.size() + 1, last = dials.size() - 1;
    for (int index = 0; index < last; index++)
        dial(editor.gui, box.column(index, columns), dials[index], DIAL_SIZE * knob_size);
    drum_switches(editor, box.column(last, columns), zone);
    scope.dim_if(!zone.note);
    dial(editor.gui, box.column(last + 1, columns), dials[last], DIAL_SIZE * knob_size);
}

} // namespace sidsynth::editor
