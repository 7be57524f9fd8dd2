#include "plugin/editor/views/preset_browser.hpp"

#include <utility>

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/text_field.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/zone_map.hpp"

namespace sidsynth::editor {

namespace {

constexpr int COLUMNS = 4, NOT_LISTED = -1;
constexpr float ENTRY_HEIGHT = 42, HEADING_HEIGHT = 28, SPACING = 3;
enum { ALL, FAVOURITES, YOURS, FIRST_CATEGORY };

bool is_grouped(const Editor &editor) {
    return stripped(editor.filter.words).empty();
}

/* A search puts the best matches first. Otherwise the list goes by category. */
void find_presets(Editor &editor) {
    editor.found = editor.browser.find(editor.filter);
    auto rank = [](const BrowserEntry &entry) {
        return std::find(CATEGORY_NAMES.begin(), CATEGORY_NAMES.end(), entry.preset->category);
    };
    if (is_grouped(editor))
        std::stable_sort(editor.found.begin(), editor.found.end(),
                         [&](const BrowserEntry &a, const BrowserEntry &b) { return rank(a) < rank(b); });
}

int chosen_index(const Editor &editor) {
    const Preset *chosen = &editor.sound.preset();
    if (editor.sheet == Sheet::zone_sounds && editor.zone < chosen->zones.size())
        chosen = chosen->zones[editor.zone].sound.get();
    for (size_t index = 0; chosen && index < editor.found.size(); index++)
        if (same_origin(*editor.found[index].preset, *chosen))
            return index;
    return NOT_LISTED;
}

void choose(Editor &editor, SharedPreset preset) {
    if (editor.sheet == Sheet::zone_sounds) {
        return edit_zone(editor, editor.zone, [&](PresetZone &zone) {
            zone.preset = preset->key;
            zone.sound = nullptr;
        });
    }
    if (editor.sound.edited())
        editor.notice = "Undo brings back your changes to " + editor.sound.preset().name + ".";
    editor.sound.choose(preset);
}

TextField search_field(Editor &editor) {
    TextField field{"search", editor.filter.words, "", "Search by name, sound or chip"};
    field.change = [&editor](const std::string &words) {
        editor.filter.words = words;
        editor.gui.scrolled["presets"] = 0;
        find_presets(editor);
    };
    return field;
}

void filter_buttons(Editor &editor, Rect box) {
    const BrowserFilter &filter = editor.filter;
    std::vector<Button> buttons;
    auto add = [&](const std::string &name, bool is_on) {
        buttons.push_back({"category " + name, capitalised(name), "", Look::plain, is_on});
    };
    add("all", filter.category.empty() && !filter.only_favourites && !filter.only_own);
    add("favourites", filter.only_favourites);
    add("yours", filter.only_own);
    for (const std::string &category : CATEGORY_NAMES)
        add(category, category == filter.category);
    button_row(
        editor.gui, box, buttons,
        [&editor](int index, const Pointer &) {
            editor.filter = {editor.filter.words,
                             index < FIRST_CATEGORY ? "" : CATEGORY_NAMES[index - FIRST_CATEGORY],
                             index == FAVOURITES, index == YOURS};
            editor.gui.scrolled["presets"] = 0;
            find_presets(editor);
        },
        SPACING);
}

void draw_entry(Editor &editor, Rect box, const BrowserEntry &entry, bool is_chosen) {
    Gui &gui = editor.gui;
    const Preset &preset = *entry.preset;
    bool is_own = !preset.path.empty(), has_chip = preset.patch.kind == PATCH_SOUND && preset.zones.empty();
    std::string name = (is_own ? "own " : "preset ") + preset.key;
    Area area{name, box, preset.description, preset.name, Cursor::hand};
    area.press = [&editor, is_chosen, chosen = entry.preset](const Pointer &pointer) {
        if (!(is_chosen && pointer.is_double_click))
            choose(editor, chosen);
        if (pointer.is_double_click || editor.sheet == Sheet::zone_sounds)
            editor.close_sheet();
        return Drag{};
    };
    bool is_hovered = gui.add(area);
    gui.canvas.fill(box,
                    is_chosen    ? SELECTED_COLOUR
                    : is_hovered ? WHITE.faded(0.06f)
                                 : BLACK.faded(0.25f),
                    4);
    if (is_chosen)
        gui.canvas.outline(box, gui.context.accent, 4);
    favourite_star(editor, box.cut_left(28), "star " + name, preset, entry.favourite);
    box = box.inset(0, 5);
    box.cut_right(8);
    Rect top = box.cut_top(box.h / 2);
    std::string chip = PARAMETER_LABELS[PARAM_CHIP].choice_captions[patch_whole(&preset.patch, PARAM_CHIP)];
    std::string tags =
        std::string(is_own ? "yours" : "") + (is_own && has_chip ? " · " : "") + (has_chip ? chip : "");
    TextStyle tag_style = screen_style(Align::right, 10);
    gui.canvas.text(top.cut_right(gui.canvas.width_of(tags, tag_style), 6), tags, tag_style);
    gui.canvas.text(top, preset.name, {TEXT_COLOUR, 12.5f, Align::left, Face::bold});
    gui.canvas.text(box, preset.description, caption_style(Align::left));
}

struct Place {
    int column;
    float top;
    bool starts_group;
};

std::vector<Place> places_of(const Editor &editor) {
    std::vector<Place> places;
    for (size_t index = 0; index < editor.found.size(); index++) {
        Place place = index ? places.back() : Place{COLUMNS - 1, -ENTRY_HEIGHT - SPACING, false};
        place.starts_group =
            is_grouped(editor) &&
            (index == 0 || editor.found[index].preset->category != editor.found[index - 1].preset->category);
        place.column = place.starts_group ? 0 : (place.column + 1) % COLUMNS;
        if (place.column == 0)
            place.top += ENTRY_HEIGHT + SPACING + (place.starts_group ? HEADING_HEIGHT : 0);
        places.push_back(place);
    }
    return places;
}

void preset_list(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    if (editor.found.empty())
        return gui.canvas.text(box, "No preset matches.", {DIM_COLOUR, 13});
    std::vector<Place> places = places_of(editor);
    int chosen = chosen_index(editor);
    if (std::exchange(editor.reveals_choice, false) && chosen != NOT_LISTED)
        reveal(gui, "presets", box.h, places[chosen].top - HEADING_HEIGHT, places[chosen].top + ENTRY_HEIGHT);
    Rect list = scroller(gui, "presets", box, Axis::down, places.back().top + ENTRY_HEIGHT);
    Gui::Scope scope(gui);
    scope.clip(box);
    for (int index = 0; index < static_cast<int>(places.size()); index++) {
        Rect row{list.x, list.y + places[index].top, list.w, ENTRY_HEIGHT};
        if (places[index].starts_group)
            heading(gui, {row.x, row.y - 22, row.w, 18}, editor.found[index].preset->category);
        if (row.within(box).h > 0)
            draw_entry(editor, row.column(places[index].column, COLUMNS, SPACING), editor.found[index],
                       index == chosen);
    }
}

/* Files in the user's folder that could not be read. */
void problem_lines(Editor &editor, Rect &box) {
    constexpr size_t MOST_SHOWN = 3;
    const std::vector<std::string> &problems = editor.browser.problems();
    size_t shown = std::min(problems.size(), MOST_SHOWN);
    Rect lines = box.cut_bottom(17 * shown, shown ? GAP : 0);
    for (size_t index = 0; index < shown; index++) {
        bool has_more = index + 1 == shown && problems.size() > shown;
        std::string more = has_more ? " (and " + std::to_string(problems.size() - shown) + " more)" : "";
        Rect line = lines.row(index, shown);
        editor.gui.add({"problem " + std::to_string(index + 1), line, problems[index], problems[index]});
        editor.gui.canvas.text(line, problems[index] + more, {RED_COLOUR, 11, Align::left});
    }
}

/* The nearest entry above or below that lies in the same column. */
int neighbour_in_column(const Editor &editor, int index, int direction) {
    std::vector<Place> places = places_of(editor);
    for (int other = index + direction; other >= 0 && other < static_cast<int>(places.size());
         other += direction)
        if (places[other].column == places[index].column)
            return other;
    return index;
}

} // namespace

void open_browser(Editor &editor, Sheet purpose) {
    editor.sheet = purpose;
    editor.reveals_choice = true;
    editor.browser.rescan();
    find_presets(editor);
    focus(editor.gui, search_field(editor));
}

void preset_browser(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    sheet(gui, "browser", box);
    box = box.inset(12, 12);
    Rect head = box.cut_top(28, GAP);
    text_field(gui, head.cut_left(280, 12), search_field(editor));
    button(gui, head.cut_right(64, 12), {"close browser", "Close"}, [&editor] { editor.close_sheet(); });
    filter_buttons(editor, head);
    problem_lines(editor, box);
    preset_list(editor, box);
}

bool browser_key(Editor &editor, const KeyPress &press) {
    bool is_vertical = press.key == Key::up || press.key == Key::down;
    bool is_horizontal = (press.key == Key::left || press.key == Key::right) && !editor.gui.typing;
    if (press.key == Key::escape)
        editor.close_sheet();
    if (editor.found.empty() || !(is_vertical || is_horizontal || press.key == Key::enter))
        return press.key == Key::escape;
    int chosen = chosen_index(editor), direction = press.key == Key::up || press.key == Key::left ? -1 : 1;
    bool takes_best_match = press.key == Key::enter && editor.gui.typing && !is_grouped(editor);
    int wanted = chosen == NOT_LISTED || takes_best_match ? 0
                 : is_vertical                            ? neighbour_in_column(editor, chosen, direction)
                 : is_horizontal ? std::clamp<int>(chosen + direction, 0, editor.found.size() - 1)
                                 : chosen;
    editor.gui.typing.reset();
    editor.reveals_choice = true;
    if (wanted != chosen)
        choose(editor, editor.found[wanted].preset);
    if (press.key == Key::enter)
        editor.close_sheet();
    return true;
}

void step_preset(Editor &editor, int steps) {
    find_presets(editor);
    if (editor.found.size() < 2) {
        editor.filter = {};
        find_presets(editor);
    }
    int count = editor.found.size(), chosen = chosen_index(editor);
    editor.reveals_choice = true;
    choose(editor, editor.found[chosen == NOT_LISTED ? 0 : (chosen + steps + count) % count].preset);
}

void favourite_star(Editor &editor, Rect box, const std::string &name, const Preset &preset,
                    bool is_favourite) {
    Area area{name, box, "Keep it among your favourites.", is_favourite ? "on" : "off", Cursor::hand};
    /* The frame is built anew before each click, so the preset is still there. */
    area.press = [&editor, &preset, is_favourite](const Pointer &) {
        editor.browser.set_favourite(preset, !is_favourite);
        find_presets(editor);
        return Drag{};
    };
    bool is_hovered = editor.gui.add(area);
    editor.gui.canvas.text(box, is_favourite ? "★" : "☆",
                           {is_favourite || is_hovered ? YELLOW_COLOUR : DIM_COLOUR, 15});
}

} // namespace sidsynth::editor
