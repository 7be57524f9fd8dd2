/* The panel's labels, layout and colours, which synth/plugin/editor_tables.py writes at build time. The
   fields mean what they do in synth/panel. */
#pragma once

#include <array>
#include <string>

#include "plugin/editor/toolkit/geometry.hpp"

namespace sidsynth::editor {

using Names = std::vector<std::string>;

enum class Control { knob, toggle, buttons, combination, menu };
enum class Family { any, sid, psg };

struct Label {
    std::string name, title, caption, help;
    Control control;
    Family family;
    float low, high, usual;
    std::string unit, thousands_unit, lowest_text;
    float percent_of; /* 0: it is no percentage */
    float curve, knob_size;
    bool is_whole, is_logarithmic, is_signed, is_note;
    int overridden_by; /* a parameter, or -1 */
    Names choices, choice_captions;
    std::vector<float> times_ms;
};

struct Lane {
    Label label;
    bool can_be_smooth, has_oscillators;
};

enum class ItemKind {
    row,
    strip,
    envelope_graph,
    filter_graph,
    noise_graph,
    meters,
    phrase,
    routes,
    tables,
    zone,
    zone_map
};

using Row = std::vector<int>; /* of parameters */

struct Item {
    ItemKind kind;
    Row row;
    int parameter = -1; /* an envelope's attack, or what silences a strip */
    std::string title = {};
    std::vector<Row> buttons = {};
};

struct Module {
    std::string title;
    std::vector<Item> items;
    Colour colour;
    float width, knob_size;
    Family family;
};

struct Tab {
    std::string title;
    std::vector<Module> modules;
    Names lamp;
};

extern const std::vector<Label> PARAMETER_LABELS, TARGET_LABELS, ZONE_LABELS;
extern const std::vector<Lane> LANES;
extern const Label TABLE_RATE_LABEL;
extern const Names SOURCE_TITLES, SOURCE_HELP, DIVISION_NAMES, STEP_FLAG_NAMES, CATEGORY_NAMES;
extern const std::vector<std::array<float, 2>> CUTOFF_REACH; /* by chip; zeros for one with no filter */

extern const std::vector<Module> SIGNAL_PATH;
extern const Module ZONE_MAP;
extern const std::vector<Tab> TABS;

extern const Colour CASE_COLOUR, PLATE_COLOUR, EDGE_COLOUR, TEXT_COLOUR, DIM_COLOUR, BUTTON_TOP_COLOUR,
    BUTTON_BOTTOM_COLOUR, FIELD_COLOUR, SELECTED_COLOUR, KNOB_TOP_COLOUR, KNOB_BOTTOM_COLOUR,
    KNOB_TRACK_COLOUR, SILENT_COLOUR, WHITE_KEY_COLOUR, BLACK_KEY_COLOUR, RED_COLOUR, ORANGE_COLOUR,
    YELLOW_COLOUR, GREEN_COLOUR, BLUE_COLOUR, VIOLET_COLOUR, SCREEN_COLOUR, SCREEN_DIM_COLOUR, GRID_COLOUR,
    TRACE_COLOUR;

} // namespace sidsynth::editor
