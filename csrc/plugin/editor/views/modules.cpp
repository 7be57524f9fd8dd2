#include "plugin/editor/views/modules.hpp"

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/text_field.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/controls.hpp"
#include "plugin/editor/views/graphs.hpp"
#include "plugin/editor/views/routes.hpp"
#include "plugin/editor/views/scopes.hpp"
#include "plugin/editor/views/step_tables.hpp"
#include "plugin/editor/views/zone_map.hpp"
#include "plugin/editor/views/zone_settings.hpp"

namespace sidsynth::editor {

namespace {

void oscillator_strip(Editor &editor, Rect box, const Item &strip, bool is_first) {
    Gui &gui = editor.gui;
    if (!is_first) {
        gui.canvas.fill({box.x, box.y - 4, box.w, 1}, BLACK.faded(0.4f));
        gui.canvas.fill({box.x, box.y - 3, box.w, 1}, WHITE.faded(0.05f));
    }
    Rect number = box.cut_left(12, 3), buttons = box.cut_left(0.47f * box.w, 3);
    buttons = buttons.centred(buttons.w, 59);
    control_row(editor, buttons.cut_top(32, 5), strip.buttons.front(), 1);
    switch_row(editor, buttons, strip.buttons.back());

    Gui::Scope scope(gui);
    if (editor.sound.value(strip.parameter) == 0)
        gui.context.accent = SILENT_COLOUR;
    Row knobs;
    std::copy_if(strip.row.begin(), strip.row.end(), std::back_inserter(knobs), [&](int parameter) {
        return !editor.is_for_other_chip(PARAMETER_LABELS[parameter].family);
    });
    control_row(editor, box.centred(box.w, row_height(knobs, 1)), knobs, 1);
    gui.canvas.slant(number.centre().y);
    gui.canvas.text(number, strip.title, {gui.context.accent, 18, Align::left, Face::bold});
}

void phrase_field(Editor &editor, Rect box) {
    TextField field{"phrase",
                    editor.sound.preset().phrase,
                    "Each note sings the next word. Press Enter to hear it.",
                    "Allophones in brackets, a word to each note: [HH1 EH LL OW] [WW ER1 LL DD1]",
                    {TEXT_COLOUR, 17, Align::left}};
    field.commit = [&editor](const std::string &text) {
        editor.edit([&](Preset &preset) { preset.phrase = stripped(text); });
    };
    Gui::Scope scope(editor.gui);
    scope.disable_if(!editor.has_own_sound());
    box = box.centred(box.w, 112);
    text_field(editor.gui, box.cut_top(38, 8), field);
    editor.gui.canvas.text(box.cut_top(16, 4),
                           "The plugin knows the English words of the factory's presets and of this one. "
                           "Spell others with these:",
                           caption_style(Align::left));
    editor.gui.canvas.paragraph(box, joined(words_of(ALLOPHONES), "  "), screen_style(Align::left, 10.5f));
}

void draw_item(Editor &editor, Rect box, const Module &module, const Item &item) {
    switch (item.kind) {
    case ItemKind::row:
        return control_row(editor, box, item.row, module.knob_size);
    case ItemKind::strip:
        return oscillator_strip(editor, box, item, &item == &module.items.front());
    case ItemKind::envelope_graph:
        return envelope_graph(editor, box, item.parameter);
    case ItemKind::filter_graph:
        return filter_graph(editor, box);
    case ItemKind::noise_graph:
        return noise_graph(editor, box);
    case ItemKind::meters:
        return editor.gui.add_live_view([&editor, box] { meters(editor, box); });
    case ItemKind::phrase:
        return phrase_field(editor, box);
    case ItemKind::routes:
        return route_list(editor, box);
    case ItemKind::tables:
        return step_tables(editor, box);
    case ItemKind::zone:
        return zone_settings(editor, box, module.knob_size);
    case ItemKind::zone_map:
        return zone_map(editor, box);
    }
}

/* Rows are as high as their controls, and the other items share the rest. If all are rows, they spread out.
 */
void draw_module(Editor &editor, Rect box, const Module &module, bool leads_on = false) {
    Gui::Scope scope(editor.gui);
    editor.gui.context.accent = module.colour;
    plate(editor.gui, box);
    box = box.inset(8, 7);
    if (!module.title.empty())
        heading(editor.gui, box.cut_top(14, GAP), module.title, leads_on);
    float spare = box.h + GAP;
    int stretching = 0;
    for (const Item &item : module.items) {
        spare -= GAP + (item.kind == ItemKind::row ? row_height(item.row, module.knob_size) : 0);
        stretching += item.kind != ItemKind::row;
    }
    float margin = stretching ? 0 : spare / module.items.size() / 2;
    for (const Item &item : module.items) {
        float height =
            item.kind == ItemKind::row ? row_height(item.row, module.knob_size) : spare / stretching;
        draw_item(editor, box.cut_top(height + 2 * margin, GAP).inset(0, margin), module, item);
    }
}

std::vector<Rect> places_of(const std::vector<const Module *> &modules, Rect box) {
    std::vector<float> widths;
    for (const Module *module : modules)
        widths.push_back(module->width);
    return box.columns(widths, GAP);
}

bool is_in_use(const Editor &editor, const std::string &name) {
    const Preset &preset = editor.sound.preset();
    for (size_t lane = 0; lane < LANES.size(); lane++)
        if (name == "tables." + LANES[lane].label.name)
            return preset.patch.tables[lane].length > 0;
    for (int parameter = 0; parameter < PARAM_COUNT; parameter++)
        if (name == PARAMETER_LABELS[parameter].name)
            return editor.sound.value(parameter) != PARAMETER_LABELS[parameter].usual;
    return name == "routes"  ? preset.patch.route_count > 0
           : name == "zones" ? !preset.zones.empty()
                             : preset.patch.phrase.length > 0;
}

} // namespace

void signal_path(Editor &editor, Rect box) {
    std::vector<const Module *> modules;
    for (const Module &module : SIGNAL_PATH)
        if (!editor.is_for_other_chip(module.family))
            modules.push_back(&module);
    std::vector<Rect> places = places_of(modules, box);
    box.cut_right(places.back().w, GAP);
    if (editor.sound.preset().zones.empty())
        for (size_t index = 0; index + 1 < modules.size(); index++)
            draw_module(editor, places[index], *modules[index], true);
    else
        draw_module(editor, box, ZONE_MAP, true);
    draw_module(editor, places.back(), *modules.back());
}

void rack(Editor &editor, Rect box) {
    std::vector<Button> tabs;
    for (const Tab &tab : TABS) {
        bool is_lit = std::any_of(tab.lamp.begin(), tab.lamp.end(),
                                  [&](const std::string &name) { return is_in_use(editor, name); });
        tabs.push_back({"tab " + tab.title,
                        upper_case(tab.title),
                        "",
                        tab.lamp.empty() ? Look::plain : Look::lamp,
                        is_lit,
                        tabs.size() == editor.tab,
                        {TEXT_COLOUR, 11, Align::centre, Face::plain, 0.3f}});
    }
    button_row(
        editor.gui, box.cut_top(26, 4), tabs, [&editor](int tab, const Pointer &) { editor.tab = tab; }, 3);
    std::vector<const Module *> modules;
    for (const Module &module : TABS[editor.tab].modules)
        modules.push_back(&module);
    std::vector<Rect> places = places_of(modules, box);
    for (size_t index = 0; index < modules.size(); index++)
        draw_module(editor, places[index], *modules[index]);
}

} // namespace sidsynth::editor
