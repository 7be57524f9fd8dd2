#include "plugin/editor/views/header.hpp"

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/glyphs.hpp"
#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/views/preset_browser.hpp"
#include "plugin/editor/views/saving.hpp"

namespace sidsynth::editor {

namespace {

void logo(Gui &gui, Rect box) {
    Gui::Scope scope(gui);
    gui.canvas.slant(box.centre().y);
    Rect stripes = box.cut_left(26, 6).centred(20, 23);
    for (Colour colour : {RED_COLOUR, ORANGE_COLOUR, YELLOW_COLOUR, GREEN_COLOUR, BLUE_COLOUR})
        gui.canvas.fill(stripes.cut_top(4, 1), colour);
    gui.canvas.text(box, "sidsynth", {TEXT_COLOUR, 23, Align::left, Face::bold, -0.6f});
}

void preset_display(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    const Preset &preset = editor.sound.preset();
    Area area{"preset", box, "Browse the presets.", preset.name, Cursor::hand};
    area.press = [&editor](const Pointer &) {
        if (editor.sheet == Sheet::none)
            open_browser(editor, Sheet::presets);
        else
            editor.close_sheet();
        return Drag{};
    };
    screen(gui, box);
    glyph(gui.canvas, box.cut_right(30).centre(), "open", gui.add(area) ? TRACE_COLOUR : SCREEN_DIM_COLOUR);
    favourite_star(editor, box.cut_left(34), "favourite", preset, editor.browser.is_favourite(preset));
    box = box.inset(0, 4);
    gui.canvas.text(box.cut_bottom(14), preset.description, {SCREEN_DIM_COLOUR, 11, Align::left});
    TextStyle name_style{TRACE_COLOUR, 17, Align::left, Face::mono};
    Rect name = box.cut_left(std::min(box.w - 56, gui.canvas.width_of(preset.name, name_style)), 10);
    gui.canvas.text(name, preset.name, name_style);
    if (editor.sound.edited()) {
        Rect badge = box.cut_left(42).centred(42, 14);
        gui.add({"edited", badge, "The project keeps these changes. Save them to use them elsewhere."});
        gui.canvas.fill(badge, YELLOW_COLOUR, 7);
        gui.canvas.text(badge, "edited", {BLACK, 9.5f, Align::centre, Face::bold});
    }
}

void command(Editor &editor, Rect box, const std::string &text, const char *help, bool is_possible,
             Action run) {
    Gui::Scope scope(editor.gui);
    scope.disable_if(!is_possible);
    button(editor.gui, box.centred(box.w, 30), {text, text, help}, run);
}

/* The grip in the corner may lie off a small screen. */
void size_menu(Editor &editor, Rect box) {
    const std::vector<int> percents{70, 80, 90, 100, 125, 150, 175, 200};
    int now = std::lround(100 * editor.size);
    auto text_for = [](int percent) { return std::to_string(percent) + " %"; };
    OpenMenu sizes{box,
                   {},
                   int(std::find(percents.begin(), percents.end(), now) - percents.begin()),
                   [=, &editor](int index) { editor.resize(percents[index] / 100.f); }};
    for (int percent : percents)
        sizes.items.push_back(text_for(percent));
    menu_button(editor.gui, box, "size", text_for(now), "The window's size.",
                [=, &editor] { editor.gui.menu = sizes; });
}

} // namespace

void header(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    SoundEditor &sound = editor.sound;
    bool can_save = sound.preset().patch.kind != PATCH_GENERAL_MIDI;
    logo(gui, box.cut_left(128, 12));
    size_menu(editor, box.cut_right(62, 16).centred(62, 28));
    command(editor, box.cut_right(56, 3), "Redo", "Ctrl+Shift+Z", sound.can_redo(),
            [&sound] { sound.redo(); });
    command(editor, box.cut_right(56, 16), "Undo", "Ctrl+Z", sound.can_undo(), [&sound] { sound.undo(); });
    command(editor, box.cut_right(68, 3), "Save as", "Write a new preset of your own.", can_save,
            [&editor] { start_saving_as(editor); });
    command(editor, box.cut_right(56, 16), "Save", "Write this preset to its file.", can_save,
            [&editor] { start_saving(editor); });
    button(gui, box.cut_left(30, 3), {"previous", "previous", "The previous preset."},
           [&editor] { step_preset(editor, -1); });
    button(gui, box.cut_right(30, 3), {"next", "next", "The next preset."},
           [&editor] { step_preset(editor, 1); });
    preset_display(editor, box);
}

} // namespace sidsynth::editor
