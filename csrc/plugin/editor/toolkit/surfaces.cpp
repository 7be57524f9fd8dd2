#include "plugin/editor/toolkit/surfaces.hpp"

#include "plugin/editor/toolkit/units.hpp"

namespace sidsynth::editor {

void plate(Gui &gui, Rect box) {
    gui.canvas.shade(box, {0x2e2926}, {0x231f1d}, 6);
    gui.canvas.fill({box.x + 4, box.y, box.w - 8, 1}, WHITE.faded(0.08f));
}

void screen(Gui &gui, Rect box) {
    gui.canvas.fill(box, SCREEN_COLOUR, 5);
    gui.canvas.shade({box.x, box.y, box.w, 10}, BLACK.faded(0.35f), BLACK.faded(0), 5);
    gui.canvas.outline(box, BLACK, 5);
}

void sheet(Gui &gui, const std::string &name, Rect box) {
    gui.canvas.glow(box.moved(0, 6), BLACK.faded(0.75f), 10, 24);
    gui.canvas.fill(box, PLATE_COLOUR, 7);
    gui.canvas.outline(box, EDGE_COLOUR, 7);
    Area area{name, box};
    area.is_barrier = true;
    gui.add(area);
}

void heading(Gui &gui, Rect box, const std::string &title, bool has_arrow) {
    TextStyle style{gui.context.accent, 11, Align::left, Face::bold, 1.4f};
    std::string capitals = upper_case(title);
    gui.canvas.text(box, capitals, style);
    box.cut_left(gui.canvas.width_of(capitals, style), 8);
    Colour colour = gui.context.accent.faded(0.6f);
    if (has_arrow) {
        Rect tip = box.cut_right(7).centred(7, 8);
        gui.canvas.polygon({{tip.x, tip.y}, {tip.right(), tip.centre().y}, {tip.x, tip.bottom()}}, colour);
    }
    gui.canvas.fill(box.centred(box.w, 2), colour);
}

TextStyle caption_style(Align align) {
    return {DIM_COLOUR, 10.5f, align};
}

TextStyle screen_style(Align align, float size) {
    return {SCREEN_DIM_COLOUR, size, align, Face::mono};
}

Rect scroller(Gui &gui, const std::string &name, Rect box, Axis axis, float length) {
    constexpr float BAR = 9, WHEEL_CLICK = 48, LEAST_THUMB = 24;
    bool is_down = axis == Axis::down;
    float room = is_down ? box.h : box.w, most = std::max(0.f, length - room);
    float &offset = gui.scrolled[name];
    offset = std::clamp(offset, 0.f, most);
    if (most == 0)
        return box;

    Area wheel{name + " list", box};
    wheel.scroll = [&offset](int clicks, bool) { offset -= clicks * WHEEL_CLICK; };
    gui.add(wheel);

    Rect track = is_down ? box.cut_right(BAR, 2) : box.cut_bottom(BAR);
    float size = std::max(LEAST_THUMB, room * room / length), start = (room - size) * offset / most;
    Rect thumb =
        is_down ? Rect{track.x, track.y + start, BAR, size} : Rect{track.x + start, track.y, size, BAR};
    Area bar{name + " scroll bar", track};
    bar.press = [=, &offset](const Pointer &down) {
        auto along = [=](Point point) { return is_down ? point.y - track.y : point.x - track.x; };
        float grip = thumb.contains(down.at) ? along(down.at) - start : size / 2;
        Drag drag{
            [=, &offset](const Pointer &now) { offset = (along(now.at) - grip) * most / (room - size); }};
        drag.move(down);
        return drag;
    };
    gui.canvas.fill(thumb.inset(2, 2), WHITE.faded(gui.add(bar) ? 0.5f : 0.28f), 2.5f);
    return is_down ? Rect{box.x, box.y - offset, box.w, length} : Rect{box.x - offset, box.y, length, box.h};
}

void reveal(Gui &gui, const std::string &name, float height, float from, float to) {
    gui.scrolled[name] = std::min(from, std::max(gui.scrolled[name], to - height));
}

} // namespace sidsynth::editor
