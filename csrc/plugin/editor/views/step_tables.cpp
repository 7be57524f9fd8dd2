#include "plugin/editor/views/step_tables.hpp"

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/dial.hpp"
#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/text_field.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/controls.hpp"
#include "plugin/editor/views/step_grid.hpp"
#include "plugin/library/values.hpp"

namespace sidsynth::editor {

namespace {

constexpr int NEW_LENGTH = 8, ALL_OSCILLATORS = (1 << OSCILLATORS) - 1;

StepTable new_table(size_t lane) {
    StepTable table{NEW_LENGTH, 0, ALL_OSCILLATORS, 0, false, TABLE_RATE_LABEL.usual, {}};
    std::fill_n(table.steps, NEW_LENGTH, lane == LANE_WAVEFORM ? float{WAVE_PULSE} : LANES[lane].label.usual);
    return table;
}

/* New steps repeat the last. */
void resize(StepTable &table, int length) {
    table.loop = has_loop(table) ? std::min<int>(table.loop, length - 1) : length - 1;
    for (int index = std::min<int>(table.length, length); index < TABLE_MAX_STEPS; index++)
        table.steps[index] = index < length ? table.steps[index - 1] : 0;
    table.length = length;
}

/* Makes a control's callback of a change to the chosen lane's table. */
auto table_setter(Editor &editor, void (*set)(StepTable &, float)) {
    return [=, &editor, lane = editor.lane](float value) {
        edit_table(editor, lane, [&](StepTable &table) { set(table, value); });
    };
}

Label count_label(const char *title, const char *help, float low, float high, float usual) {
    Label label{};
    label.title = title;
    label.help = help;
    label.low = low;
    label.high = high;
    label.usual = usual;
    label.lowest_text = low == 0 ? "off" : "";
    label.curve = 2;
    label.is_whole = true;
    return label;
}

void caption(Gui &gui, Rect &bar, const char *text) {
    gui.canvas.text(bar.cut_left(gui.canvas.width_of(text, caption_style()), 5), text, caption_style());
}

void timing_tools(Editor &editor, Rect &bar, const StepTable &table) {
    Gui &gui = editor.gui;
    caption(gui, bar, "Length");
    small_dial(
        gui, bar.cut_left(60),
        {"table length", count_label("Length", "How many steps it has.", 1, TABLE_MAX_STEPS, NEW_LENGTH),
         float(table.length), table_setter(editor, [](StepTable &own, float to) { resize(own, to); })});
    caption(gui, bar, "Loop");
    Label loop = count_label("Loop", "The step that follows the last.", 0, std::max(1, table.length - 1), 0);
    loop.curve = 1;
    small_dial(gui, bar.cut_left(60),
               {"table loop", loop, has_loop(table) ? table.loop + 1.f : 0,
                table_setter(editor, [](StepTable &own, float to) {
                    own.loop = (to > 0 && to < own.length ? to : own.length) - 1;
                })});
    caption(gui, bar, "Rate");
    Names divisions = DIVISION_NAMES;
    divisions.front() = "Hz";
    menu(gui, bar.cut_left(58, 4).centred(58, BUTTON_HEIGHT),
         {"table division", divisions, table.division,
          "One step as a note value of the tempo, or a rate in Hz."},
         table_setter(editor, [](StepTable &own, float to) {
             own.division = to;
             own.rate_hz = TABLE_RATE_LABEL.usual;
         }));
    Label rate = TABLE_RATE_LABEL;
    rate.is_logarithmic = true;
    Rect place = bar.cut_left(82);
    if (table.division == 0)
        small_dial(gui, place,
                   {"table rate", rate, table.rate_hz,
                    table_setter(editor, [](StepTable &own, float to) { own.rate_hz = to; })});
}

void table_tools(Editor &editor, Rect bar, const StepTable &table) {
    Gui &gui = editor.gui;
    timing_tools(editor, bar, table);
    bar = bar.centred(bar.w, BUTTON_HEIGHT);
    if (LANES[editor.lane].can_be_smooth)
        button(gui, bar.cut_left(68, 10),
               {"table smooth", "Smooth", "Slide from step to step.", Look::lamp, table.smooth}, [&editor] {
                   edit_table(editor, editor.lane, [](StepTable &own) { own.smooth = !own.smooth; });
               });
    if (LANES[editor.lane].has_oscillators) {
        std::vector<Button> buttons;
        for (int index = 0; index < OSCILLATORS; index++) {
            std::string number = std::to_string(index + 1);
            buttons.push_back({"table osc " + number, number, "The oscillators that it acts on.", Look::plain,
                               bool(table.oscillators >> index & 1)});
        }
        caption(gui, bar, "Osc");
        button_row(gui, bar.cut_left(76), buttons,
                   [&editor, bits = table.oscillators](int index, const Pointer &) {
                       if (int chosen = bits ^ 1 << index)
                           edit_table(editor, editor.lane, [&](StepTable &own) { own.oscillators = chosen; });
                   });
    }
    button(gui, bar.cut_right(60), {"table remove", "Remove", "Remove this table."},
           [&editor] { edit_table(editor, editor.lane, [](StepTable &own) { own = {}; }); });
}

void steps_field(Editor &editor, Rect box, const StepTable &table) {
    TextField field{"table steps", "",
                    LANES[editor.lane].label.help + " Put spaces between the steps, and press Enter."};
    for (int index = 0; index < table.length; index++)
        field.text += (index ? " " : "") + step_text(editor.lane, table.steps[index]);
    field.style.face = Face::mono;
    field.commit = [&editor, lane = editor.lane](const std::string &text) {
        Names words = split(text, " ,");
        if (words.empty() || words.size() > TABLE_MAX_STEPS)
            throw InputError("A table has from 1 to " + std::to_string(TABLE_MAX_STEPS) + " steps.");
        edit_table(editor, lane, [&](StepTable &own) {
            resize(own, words.size());
            for (size_t index = 0; index < words.size(); index++)
                own.steps[index] = parse_step(lane, words[index]);
        });
    };
    text_field(editor.gui, box, field);
}

void lane_list(Editor &editor, Rect box) {
    for (size_t lane = 0; lane < LANES.size(); lane++) {
        const Label &label = LANES[lane].label;
        bool is_used = editor.sound.preset().patch.tables[lane].length > 0;
        Gui::Scope scope(editor.gui);
        scope.dim_if(editor.is_for_other_chip(label.family));
        button(editor.gui, box.row(lane, LANES.size(), 3),
               {"lane " + label.name,
                label.title,
                label.help,
                Look::lamp,
                is_used,
                lane == editor.lane,
                {TEXT_COLOUR, 11.5f, Align::left}},
               [&editor, lane] { editor.lane = lane; });
    }
}

} // namespace

void step_tables(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    const StepTable &table = editor.sound.preset().patch.tables[editor.lane];
    const Label &label = LANES[editor.lane].label;
    Gui::Scope scope(gui);
    scope.disable_if(!editor.has_own_sound());
    lane_list(editor, box.cut_left(104, 10));
    if (table.length == 0) {
        gui.canvas.text(box.moved(0, -24), label.help, {DIM_COLOUR});
        Button add{"add table", "+ Add a " + lower_case(label.title) + " table", label.help, Look::add};
        return button(gui, box.centred(width_of(gui, add) + 32, 30).moved(0, 10), add, [&editor] {
            editor.edit([&](Preset &preset) { preset.patch.tables[editor.lane] = new_table(editor.lane); });
        });
    }
    table_tools(editor, box.cut_top(30, 5), table);
    steps_field(editor, box.cut_bottom(BUTTON_HEIGHT, 5), table);
    step_grid(editor, box);
}

} // namespace sidsynth::editor
