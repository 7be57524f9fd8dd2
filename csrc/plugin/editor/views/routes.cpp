#include "plugin/editor/views/routes.hpp"

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/dial.hpp"
#include "plugin/editor/toolkit/glyphs.hpp"
#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/views/controls.hpp"

namespace sidsynth::editor {

namespace {

constexpr Route NEW_ROUTE{SOURCE_LFO1, SOURCE_NONE, TARGET_PITCH, 0};

void remove_route(Patch &patch, int index) {
    std::copy(patch.routes + index + 1, patch.routes + PATCH_MAX_ROUTES, patch.routes + index);
    patch.routes[--patch.route_count] = {};
}

void route_row(Editor &editor, Rect box, int index) {
    Gui &gui = editor.gui;
    const Route &route = editor.sound.preset().patch.routes[index];
    Label target = TARGET_LABELS[route.target];
    std::string name = "route " + std::to_string(index + 1);
    auto setter = [&editor, index](void (*set)(Route &, float)) {
        return [=, &editor](float value) {
            editor.edit([&](Preset &preset) { set(preset.patch.routes[index], value); });
        };
    };
    Names scalers, targets;
    for (const std::string &source : SOURCE_TITLES)
        scalers.push_back("× " + (scalers.empty() ? "1" : source));
    for (const Label &each : TARGET_LABELS)
        targets.push_back(each.title);

    Gui::Scope scope(gui);
    scope.dim_if(editor.is_for_other_chip(target.family));
    box = box.centred(box.w, 31);
    button(gui, box.cut_right(22).centred(22, BUTTON_HEIGHT), {name + " remove", "×", "Remove this route."},
           [&editor, index] { editor.edit([&](Preset &preset) { remove_route(preset.patch, index); }); });
    small_dial(
        gui, box.cut_right(80, 4),
        {name + " amount", target, route.amount, setter([](Route &own, float to) { own.amount = to; })});
    std::vector<Rect> cells = box.centred(box.w, BUTTON_HEIGHT).columns({9.6f, 9.4f, 1.5f, 11}, 2);
    menu(gui, cells[0],
         {name + " source", SOURCE_TITLES, route.source,
          SOURCE_TITLES[route.source] + ": " + SOURCE_HELP[route.source]},
         setter([](Route &own, float to) { own.source = to; }));
    menu(gui, cells[1], {name + " via", scalers, route.via, "A second source that scales the first."},
         setter([](Route &own, float to) { own.via = to; }));
    glyph(gui.canvas, cells[2].centre(), "to", gui.context.accent);
    menu(gui, cells[3], {name + " target", targets, route.target, target.title + ": " + target.help},
         setter([](Route &own, float to) {
             own.target = to;
             own.amount =
                 std::clamp(own.amount, TARGET_LABELS[own.target].low, TARGET_LABELS[own.target].high);
         }));
}

} // namespace

void route_list(Editor &editor, Rect box) {
    constexpr int ROWS = PATCH_MAX_ROUTES / 2;
    auto cell = [&](int index) { return box.column(index / ROWS, 2, 10).row(index % ROWS, ROWS); };
    int count = editor.sound.preset().patch.route_count;
    Gui::Scope scope(editor.gui);
    scope.disable_if(!editor.has_own_sound());
    for (int index = 0; index < count; index++)
        route_row(editor, cell(index), index);
    if (count == PATCH_MAX_ROUTES)
        return;
    Button add{"add route", "+ Add a route", "Let an LFO, an envelope or your playing move the sound.",
               Look::add};
    button(editor.gui, cell(count).centred(cell(count).w, 30), add, [&editor] {
        editor.edit([](Preset &preset) { preset.patch.routes[preset.patch.route_count++] = NEW_ROUTE; });
    });
}

} // namespace sidsynth::editor
