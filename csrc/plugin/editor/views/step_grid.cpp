#include "plugin/editor/views/step_grid.hpp"

#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/controls.hpp"

namespace sidsynth::editor {

namespace {

constexpr float NUMBER_HEIGHT = 17, READOUT_HEIGHT = 15, LEAST_STEP_WIDTH = 26, MOST_STEP_WIDTH = 110;
constexpr float LOWEST_NOTE = 12, NOTE_SPAN = 96; /* the height of a fixed pitch */
constexpr Colour WELL{0x1e1b42};

/* Gives a step's new value from its old one and the pointer's height, from 0 to 1. */
using Brush = std::function<float(float step, float height)>;

bool is_fixed_pitch(float step) {
    return step >= TABLE_FIXED_PITCH;
}

float note_of(float fixed_pitch) {
    return 69 + 12 * std::log2((fixed_pitch - TABLE_FIXED_PITCH) / 440);
}

struct Bars {
    const Label &label;
    float low, high;

    float height_of(float value) const {
        return std::clamp((value - low) / (high - low), 0.f, 1.f);
    }

    void draw_axis(Gui &gui, Rect box) const {
        for (float value : {low, 0.f, high})
            if (value >= low)
                gui.canvas.text({box.x, box.from_graph({0, height_of(value)}).y - 6, box.w, 12},
                                number_text(value, 0), screen_style(Align::right));
    }

    std::string draw_step(Gui &gui, Rect box, float step) const {
        if (is_fixed_pitch(step)) {
            float height = std::clamp((note_of(step) - LOWEST_NOTE) / NOTE_SPAN, 0.f, 1.f);
            gui.canvas.fill({box.x, box.bottom() - 4 - height * (box.h - 4), box.w, 4}, ORANGE_COLOUR);
            return note_name(std::lround(note_of(step)));
        }
        float top = box.from_graph({0, height_of(step)}).y, base = box.from_graph({0, height_of(0)}).y;
        gui.canvas.fill({box.x, std::min(top, base), box.w, std::abs(top - base)},
                        gui.context.accent.faded(0.35f));
        gui.canvas.fill({box.x, top - 1, box.w, 2}, gui.context.accent);
        return number_text(step, 1);
    }

    Brush brush(float, float, bool) const {
        return [*this](float step, float height) -> float {
            if (is_fixed_pitch(step))
                return TABLE_FIXED_PITCH +
                       equal_hz(LOWEST_NOTE + std::round(std::clamp(height, 0.f, 1.f) * NOTE_SPAN));
            float per_unit = label.unit == "oct" ? 10 : 1, value = low + height * (high - low);
            return std::clamp(std::round(value * per_unit) / per_unit + 0.f, label.low, label.high);
        };
    }
};

struct Cells {
    const Label &label;
    Names parts;   /* from the top, and from the lowest bit */
    size_t rivals; /* the first of them, which replace each other */

    void draw_axis(Gui &gui, Rect box) const {
        for (size_t part = 0; part < parts.size(); part++)
            gui.canvas.text(box.row(part, parts.size()), parts[part], screen_style(Align::right));
    }

    std::string draw_step(Gui &gui, Rect box, float step) const {
        for (size_t part = 0; part < parts.size(); part++) {
            Rect cell = box.row(part, parts.size(), 1);
            gui.canvas.fill({cell.x, cell.bottom(), cell.w, 1}, SCREEN_COLOUR);
            if (bits_of(label, step) >> part & 1)
                gui.canvas.fill(cell, part < rivals ? gui.context.accent : ORANGE_COLOUR);
        }
        return "";
    }

    /* A stroke stays in its row, and sets or clears as its first cell did. */
    Brush brush(float first_step, float first_height, bool combines) const {
        size_t part = std::clamp<int>((1 - first_height) * parts.size(), 0, parts.size() - 1);
        bool sets = !(bits_of(label, first_step) >> part & 1);
        int cleared = sets && !combines && part < rivals ? (1 << rivals) - 1 : 1 << part;
        return [=, &label = label](float step, float) {
            return value_with(label, (bits_of(label, step) & ~cleared) | sets << part).value_or(step);
        };
    }
};

/* A lane that is centred on zero shows only as much of its range as the steps need. */
float reach_for(const Label &label, const StepTable &table) {
    float reach = label.unit == "st" ? 12 : label.unit == "oct" ? 4 : label.high / 2;
    for (int index = 0; index < table.length; index++)
        while (!is_fixed_pitch(table.steps[index]) && reach < std::abs(table.steps[index]))
            reach *= 2;
    return std::min(reach, label.high);
}

Drag stroke(Editor &editor, Rect wells, int length, Brush brush, const Pointer &down) {
    auto locate = [=](const Pointer &pointer) {
        Point at = wells.to_graph(pointer.at);
        return std::pair{std::clamp<int>(at.x * length, 0, length - 1), at.y};
    };
    Drag drag{[=, &editor, lane = editor.lane, last = locate(down)](const Pointer &pointer) mutable {
        auto now = locate(pointer);
        /* A quick stroke skips columns, which take their values from the line between its ends. */
        edit_table(editor, lane, [&](StepTable &table) {
            for (int index = std::min(last.first, now.first); index <= std::max(last.first, now.first);
                 index++) {
                float part =
                    now.first == last.first ? 1 : float(index - last.first) / (now.first - last.first);
                table.steps[index] =
                    brush(table.steps[index], last.second + (now.second - last.second) * part);
            }
        });
        last = now;
    }};
    drag.move(down);
    return drag;
}

void step_number(Editor &editor, Rect box, const StepTable &table, int index) {
    std::string number = std::to_string(index + 1);
    Area area{"loop from " + number, box, "Click a step's number to loop from there.", "", Cursor::hand};
    area.press = [&editor, index](const Pointer &) {
        edit_table(editor, editor.lane,
                   [&](StepTable &own) { own.loop = own.loop == index ? own.length - 1 : index; });
        return Drag{};
    };
    bool is_looped = has_loop(table) && index >= table.loop;
    Colour colour = editor.gui.add(area) ? TEXT_COLOUR : is_looped ? GREEN_COLOUR : SCREEN_DIM_COLOUR;
    if (is_looped)
        editor.gui.canvas.fill({box.x, box.y, box.w, 2}, GREEN_COLOUR);
    editor.gui.canvas.text(box.moved(0, 1), number, {colour, 9.5f, Align::centre, Face::mono});
}

template <typename Kind>
void draw_grid(Editor &editor, Rect box, const Kind &kind, float axis_width, float foot, const char *hint) {
    Gui &gui = editor.gui;
    const StepTable &table = editor.sound.preset().patch.tables[editor.lane];
    Rect axis = box.cut_left(axis_width, 6);
    Rect wells = scroller(gui, "steps", box, Axis::across, table.length * LEAST_STEP_WIDTH);
    wells.w = std::min(wells.w, table.length * MOST_STEP_WIDTH);
    Rect numbers = wells.cut_top(NUMBER_HEIGHT), readouts = wells.cut_bottom(foot);
    kind.draw_axis(gui, {axis.x, wells.y, axis.w, wells.h});
    Gui::Scope scope(gui);
    scope.clip(box);
    for (int index = 0; index < table.length; index++) {
        Rect well = wells.column(index, table.length);
        if (well.within(box).w == 0)
            continue;
        Area area{"step " + std::to_string(index + 1), well,
                  std::string("Draw the steps, or type them below. ") + hint};
        well.w -= 2;
        gui.canvas.fill(well, WELL);
        area.reading = kind.draw_step(gui, well, table.steps[index]);
        area.cursor = Cursor::crosshair;
        area.press = [=, &editor, step = table.steps[index], length = table.length](const Pointer &down) {
            Brush brush = kind.brush(step, wells.to_graph(down.at).y, down.shift || down.is_right_click);
            return stroke(editor, wells, length, brush, down);
        };
        gui.add(area);
        gui.canvas.text({well.x - 2, readouts.y, well.w + 4, readouts.h}, area.reading,
                        {TRACE_COLOUR, 9.5f, Align::centre, Face::mono});
        step_number(editor, {well.x, numbers.y, well.w, numbers.h}, table, index);
    }
}

} // namespace

void edit_table(Editor &editor, size_t lane, const std::function<void(StepTable &)> &change) {
    if (editor.sound.preset().patch.tables[lane].length > 0)
        editor.edit([&](Preset &preset) { change(preset.patch.tables[lane]); });
}

bool has_loop(const StepTable &table) {
    return table.loop + 1 < table.length;
}

void step_grid(Editor &editor, Rect box) {
    const Label &label = LANES[editor.lane].label;
    screen(editor.gui, box);
    box = box.inset(2, 2);
    if (label.control == Control::combination) {
        Cells cells{label, parts_of(label), parts_of(label).size()};
        if (editor.lane == LANE_WAVEFORM)
            cells.parts.insert(cells.parts.end(), STEP_FLAG_NAMES.begin(), STEP_FLAG_NAMES.end());
        return draw_grid(editor, box, cells, 52, 4, "Shift combines.");
    }
    if (!editor.gui.is_dragging() || editor.step_reach == 0)
        editor.step_reach = reach_for(label, editor.sound.preset().patch.tables[editor.lane]);
    bool is_centred = label.low < 0;
    Bars bars{label, is_centred ? -editor.step_reach : label.low,
              is_centred ? editor.step_reach : label.high};
    draw_grid(editor, box, bars, 28, READOUT_HEIGHT, "Draw past the edge to go further.");
}

} // namespace sidsynth::editor
