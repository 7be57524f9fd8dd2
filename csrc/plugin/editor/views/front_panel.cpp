#include "plugin/editor/views/front_panel.hpp"

#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/views/header.hpp"
#include "plugin/editor/views/keyboard.hpp"
#include "plugin/editor/views/modules.hpp"
#include "plugin/editor/views/preset_browser.hpp"
#include "plugin/editor/views/registers.hpp"
#include "plugin/editor/views/saving.hpp"
#include "plugin/editor/views/scopes.hpp"
#include "plugin/editor/views/zone_map.hpp"

namespace sidsynth::editor {

namespace {

const char *const USUAL_HELP =
    "Knobs: drag or scroll; Shift is fine; a double click goes back to the preset's "
    "value; click the value to type it.";

bool is_browsing(const Editor &editor) {
    return editor.sheet == Sheet::presets || editor.sheet == Sheet::zone_sounds;
}

bool is_saving(const Editor &editor) {
    return editor.sheet == Sheet::save_as || editor.sheet == Sheet::overwrite;
}

void monitors(Editor &editor, Rect box) {
    editor.gui.add_live_view([&editor, box] {
        Rect scopes = box;
        registers(editor, scopes.cut_bottom(122, GAP));
        oscilloscope(editor, scopes.column(0, 2, GAP));
        spectrum(editor, scopes.column(1, 2, GAP));
    });
}

/* A notice, or else help for what the mouse is on. */
void footer(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    const Area *hovered = gui.hovered();
    std::string help = hovered && !hovered->help.empty() ? hovered->help : USUAL_HELP;
    box.cut_right(20);
    if (editor.notice.empty())
        return gui.canvas.text(box, help, {DIM_COLOUR, 11.5f, Align::left});
    gui.add({"notice", box, "", editor.notice});
    gui.canvas.text(box, editor.notice,
                    {editor.notice_is_problem ? RED_COLOUR : YELLOW_COLOUR, 11.5f, Align::left, Face::bold});
}

} // namespace

void front_panel(Editor &editor) {
    Gui &gui = editor.gui;
    gui.canvas.fill(gui.window, CASE_COLOUR);
    Rect box = gui.window.inset(10, 0);
    box.cut_top(7);
    header(editor, box.cut_top(42, GAP));
    Rect help = box.cut_bottom(24);
    keyboard(editor, box.cut_bottom(90, GAP));
    if (is_browsing(editor)) {
        preset_browser(editor, box);
    } else {
        signal_path(editor, box.cut_top(0.505f * box.h, GAP));
        monitors(editor, box.cut_right((box.w - 4 * GAP) * 2 / 5.9f + GAP, GAP));
        rack(editor, box);
    }
    if (is_saving(editor))
        saving_sheet(editor);
    draw_open_menu(gui);
    footer(editor, help);
}

bool front_panel_key(Editor &editor, const KeyPress &press) {
    Gui &gui = editor.gui;
    if (!gui.menu && is_browsing(editor) && browser_key(editor, press))
        return true;
    if (!gui.menu && is_saving(editor) && saving_key(editor, press))
        return true;
    if (gui.key(press))
        return true;
    if (!press.control || is_saving(editor) || (press.letter != 'z' && press.letter != 'y'))
        return false;
    press.letter == 'y' || press.shift ? editor.sound.redo() : editor.sound.undo();
    return true;
}

void show_what_is_used(Editor &editor) {
    const Preset &preset = editor.sound.preset();
    for (size_t lane = 0; lane < LANES.size() && !preset.patch.tables[editor.lane].length; lane++)
        if (preset.patch.tables[lane].length)
            editor.lane = lane;
    editor.zone = 0;
    if (!preset.zones.empty())
        show_zone_tab(editor);
}

} // namespace sidsynth::editor
