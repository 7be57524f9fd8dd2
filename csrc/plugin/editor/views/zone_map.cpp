#include "plugin/editor/views/zone_map.hpp"

#include <utility>

#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/units.hpp"

namespace sidsynth::editor {

namespace {

constexpr float TITLE_WIDTH = 250, END_WIDTH = 9, LEAST_ROW = 26, MOST_ROW = 52;
constexpr int WHOLE_BAR = -1;

std::string summary(const PresetZone &zone) {
    auto [low, high] = zone.keys;
    std::string text = note_name(low) + (low == high ? "" : " – " + note_name(high));
    if (zone.velocities[0] > 1 || zone.velocities[1] < 127)
        text += " · vel " + std::to_string(zone.velocities[0]) + "–" + std::to_string(zone.velocities[1]);
    return zone.channel ? text + " · ch " + std::to_string(zone.channel) : text;
}

Area picking_area(Editor &editor, const std::string &name, Rect box, size_t index) {
    Area area{name, box, "Click a zone to edit it in the Zones tab. Drag its bar, or either end of it."};
    area.press = [&editor, index](const Pointer &) {
        editor.zone = index;
        show_zone_tab(editor);
        return Drag{};
    };
    return area;
}

void add_grip(Editor &editor, const std::string &name, Rect box, size_t index, int end, float key_width) {
    Area area = picking_area(editor, name, box, index);
    area.cursor = end == WHOLE_BAR ? Cursor::hand : Cursor::left_right;
    area.press = [=, &editor, pick = area.press,
                  keys = editor.sound.preset().zones[index].keys](const Pointer &down) {
        pick(down);
        return Drag{[=, &editor](const Pointer &now) {
            int shift = std::lround((now.at.x - down.at.x) / key_width);
            int by = std::clamp(shift, -keys[0], KEYS - 1 - keys[1]);
            edit_zone(editor, index, [&](PresetZone &zone) {
                if (end == WHOLE_BAR)
                    zone.keys = {keys[0] + by, keys[1] + by};
                else
                    move_end(zone.keys, end, std::clamp(keys[end] + shift, 0, KEYS - 1));
            });
        }};
    };
    editor.gui.add(area);
}

void zone_row(Editor &editor, Rect box, size_t index) {
    const Colour colours[] = {ORANGE_COLOUR, BLUE_COLOUR, GREEN_COLOUR,
                              YELLOW_COLOUR, RED_COLOUR,  VIOLET_COLOUR};
    Colour colour = colours[index % std::size(colours)];
    Canvas &canvas = editor.gui.canvas;
    const PresetZone &zone = editor.sound.preset().zones[index];
    std::string name = "zone " + std::to_string(index + 1), ranges = summary(zone);
    bool is_picked = index == editor.zone;
    bool is_hovered = editor.gui.add(picking_area(editor, name, box, index));

    Rect title = box.cut_left(TITLE_WIDTH, 8);
    canvas.fill(title, is_picked ? SELECTED_COLOUR : WHITE.faded(is_hovered ? 0.09f : 0.04f), 3);
    canvas.fill(title.cut_left(4, 7), colour, 2);
    title.cut_right(7);
    TextStyle faint{SCREEN_DIM_COLOUR, 10, Align::right};
    canvas.text(title.cut_right(canvas.width_of(ranges, faint), 6), ranges, faint);
    canvas.text(title, zone_title(zone), {TEXT_COLOUR, 11.5f, Align::left, Face::bold});

    float key_width = box.w / KEYS;
    canvas.fill(box, WHITE.faded(0.03f));
    for (int key = 0; key < KEYS; key += 12)
        canvas.fill({box.x + key * key_width, box.y, 1, box.h}, GRID_COLOUR);
    Rect bar{box.x + zone.keys[0] * key_width, box.y + 2, (zone.keys[1] - zone.keys[0] + 1) * key_width,
             box.h - 4};
    bool is_narrow = bar.w < 3 * END_WIDTH;
    canvas.fill(bar, colour.faded(is_narrow ? 1 : is_picked ? 0.6f : 0.3f), 2);
    add_grip(editor, name + " bar", bar.inset(-2, 0), index, WHOLE_BAR, key_width);
    for (int end = 0; end < 2 && !is_narrow; end++) {
        Rect grip = end ? bar.cut_right(END_WIDTH) : bar.cut_left(END_WIDTH);
        canvas.fill(grip, colour, 3);
        add_grip(editor, name + (end ? " high" : " low"), grip, index, end, key_width);
    }
}

} // namespace

void edit_zone(Editor &editor, size_t index, const std::function<void(PresetZone &)> &change) {
    if (index < editor.sound.preset().zones.size())
        editor.edit([&](Preset &preset) { change(preset.zones[index]); });
}

void move_end(Span &span, int end, int to) {
    span = end ? Span{std::min(span[0], to), to} : Span{to, std::max(span[1], to)};
}

std::string zone_title(const PresetZone &zone) {
    return !zone.name.empty() ? zone.name : zone.sound ? zone.sound->name : zone.preset;
}

void show_zone_tab(Editor &editor) {
    for (size_t tab = 0; tab < TABS.size(); tab++)
        if (TABS[tab].lamp == Names{"zones"})
            editor.tab = tab;
}

void zone_map(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    size_t count = editor.sound.preset().zones.size();
    screen(gui, box);
    box = box.inset(8, 4);
    Rect scale = box.cut_top(18);
    float pitch = std::clamp(box.h / count, LEAST_ROW, MOST_ROW);
    if (editor.sheet == Sheet::none && std::exchange(editor.reveals_choice, false))
        reveal(gui, "zones", box.h, editor.zone * pitch, (editor.zone + 1) * pitch);
    Rect rows = scroller(gui, "zones", box, Axis::down, std::floor(count * pitch));
    scale.w = rows.w;
    scale.cut_left(TITLE_WIDTH, 8);
    for (int key = 0; key < KEYS; key += 12)
        gui.canvas.text(scale.moved(scale.w * key / KEYS, 0), note_name(key), screen_style(Align::left));
    Gui::Scope scope(gui);
    scope.clip(box);
    for (size_t index = 0; index < count; index++)
        if (Rect row = rows.cut_top(pitch - 3, 3); row.within(box).h > 0)
            zone_row(editor, row, index);
}

} // namespace sidsynth::editor
