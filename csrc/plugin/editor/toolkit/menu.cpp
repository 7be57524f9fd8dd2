#include "plugin/editor/toolkit/menu.hpp"

#include "plugin/editor/toolkit/glyphs.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/text_field.hpp"

namespace sidsynth::editor {

namespace {

constexpr float ITEM_HEIGHT = 21, MARGIN = 4;

/* Under its opener if there is room, and otherwise over it. */
Rect place_for(Gui &gui, const OpenMenu &open) {
    float width = open.opener.w, height = open.items.size() * ITEM_HEIGHT + 2 * MARGIN;
    for (const std::string &item : open.items)
        width = std::max(width, gui.canvas.width_of(item, {}) + 28);
    float below = open.opener.bottom() + 2;
    float y = below + height < gui.window.bottom() ? below : std::max(MARGIN, open.opener.y - 2 - height);
    return {std::min(open.opener.x, gui.window.right() - width - MARGIN), y, width, height};
}

Area closing_area(Gui &gui, const std::string &name, Rect box, Action then) {
    Area area{name, box};
    area.is_barrier = true;
    area.press = [&gui, then](const Pointer &) {
        gui.menu.reset();
        then();
        return Drag{};
    };
    return area;
}

} // namespace

void menu_button(Gui &gui, Rect box, const std::string &name, const std::string &text,
                 const std::string &help, Action open) {
    Area area{name, box, help, text, Cursor::hand};
    area.press = [open](const Pointer &) {
        open();
        return Drag{};
    };
    field_background(gui, box, gui.add(area));
    glyph(gui.canvas, box.cut_right(16).centre(), "open", DIM_COLOUR);
    box.cut_left(6);
    gui.canvas.text(box, text, {TEXT_COLOUR, 11, Align::left});
}

void menu(Gui &gui, Rect box, const Menu &menu, std::function<void(int)> pick) {
    int chosen = std::clamp<int>(menu.chosen, 0, menu.items.size() - 1);
    menu_button(gui, box, menu.name, menu.items[chosen], menu.help,
                [=, &gui] { gui.menu = OpenMenu{box, menu.items, chosen, pick}; });
}

void draw_open_menu(Gui &gui) {
    if (!gui.menu)
        return;
    const OpenMenu &open = *gui.menu;
    gui.add(closing_area(gui, "outside the menu", gui.window, [] {}));
    Rect box = place_for(gui, open);
    sheet(gui, "menu", box);
    box = box.inset(MARGIN, MARGIN);
    for (int index = 0; index < static_cast<int>(open.items.size()); index++) {
        Rect row = box.cut_top(ITEM_HEIGHT);
        auto pick = [index, pick = open.pick] { pick(index); };
        bool is_hovered = gui.add(closing_area(gui, "menu " + open.items[index], row, pick));
        if (is_hovered || index == open.chosen)
            gui.canvas.fill(row, is_hovered ? BUTTON_TOP_COLOUR : SELECTED_COLOUR, 3);
        gui.canvas.text(row.inset(8, 0), open.items[index], {TEXT_COLOUR, 11.5f, Align::left});
    }
}

} // namespace sidsynth::editor
