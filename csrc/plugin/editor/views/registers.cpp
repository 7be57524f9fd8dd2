#include "plugin/editor/views/registers.hpp"

#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/units.hpp"

namespace sidsynth::editor {

namespace {

struct RegisterRow {
    std::string title;
    Names headings; /* empty: as in the row above */
    std::vector<int> registers;
};

const std::vector<RegisterRow> SID_ROWS = {
    {"Voice 1",
     {"FREQ LO", "FREQ HI", "PW LO", "PW HI", "CONTROL", "ATK/DEC", "SUS/REL"},
     {0, 1, 2, 3, 4, 5, 6}},
    {"Voice 2", {}, {7, 8, 9, 10, 11, 12, 13}},
    {"Voice 3", {}, {14, 15, 16, 17, 18, 19, 20}},
    {"Filter", {"FC LO", "FC HI", "RES/FILT", "MODE/VOL"}, {21, 22, 23, 24}},
};
const std::vector<RegisterRow> PSG_ROWS = {
    {"Chan A", {"TONE FINE", "TONE COARSE", "LEVEL"}, {0, 1, 8}},
    {"Chan B", {}, {2, 3, 9}},
    {"Chan C", {}, {4, 5, 10}},
    {"Shared", {"NOISE", "MIXER", "ENV FINE", "ENV COARSE", "ENV SHAPE"}, {6, 7, 11, 12, 13}},
};

std::string hex(uint8_t byte) {
    const char *digits = "0123456789ABCDEF";
    return {digits[byte >> 4], digits[byte & 15]};
}

} // namespace

void registers(Editor &editor, Rect box) {
    Canvas &canvas = editor.gui.canvas;
    const EngineSnapshot &engine = editor.activity.reading.engine;
    bool is_sid = engine.voices ? chip_is_sid(engine.chip) : editor.family() == Family::sid;
    int columns = is_sid ? 7 : 5;
    screen(editor.gui, box);
    editor.gui.add({"registers", box, "The registers of the newest note's chip, in hexadecimal."});
    box = box.inset(10, 6);
    std::string chip =
        engine.voices ? " · " + upper_case(PARAMETER_LABELS[PARAM_CHIP].choices[engine.chip]) : "";
    canvas.text(box.cut_top(16), "REGISTERS" + chip,
                {SCREEN_DIM_COLOUR, 9.5f, Align::left, Face::mono, 1.2f});
    Rect titles = box.cut_left(48);
    float line_height = box.h / 6;
    for (const RegisterRow &row : is_sid ? SID_ROWS : PSG_ROWS) {
        Rect headings = box.cut_top(row.headings.empty() ? 0 : line_height), line = box.cut_top(line_height);
        for (size_t column = 0; column < row.headings.size(); column++)
            canvas.text(headings.column(column, columns), row.headings[column],
                        screen_style(Align::centre, 9));
        canvas.text({titles.x, line.y, titles.w, line.h}, row.title, screen_style(Align::left, 10));
        for (size_t column = 0; column < row.registers.size(); column++) {
            uint8_t value = engine.voices ? engine.registers[row.registers[column]] : 0;
            canvas.text(
                line.column(column, columns), engine.voices ? hex(value) : "--",
                {value ? TRACE_COLOUR : SCREEN_DIM_COLOUR.faded(0.75f), 12.5f, Align::centre, Face::mono});
        }
    }
}

} // namespace sidsynth::editor
