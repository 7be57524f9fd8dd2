#include "plugin/editor/toolkit/button.hpp"

#include "plugin/editor/toolkit/glyphs.hpp"

namespace sidsynth::editor {

namespace {

constexpr float RADIUS = 4, LAMP = 6, LAMP_ROOM = LAMP + 4;
constexpr Colour RIM{0x0c0b0a}, INK{0x17120f}, UNLIT{0x151210};

void draw_body(Gui &gui, Rect box, const Button &button) {
    Canvas &canvas = gui.canvas;
    Colour accent = gui.context.accent;
    if (button.look == Look::add)
        return canvas.outline(box, accent.faded(0.7f), RADIUS);
    canvas.fill(box.moved(0, 1), BLACK.faded(0.3f), RADIUS);
    canvas.fill(box, RIM, RADIUS);
    Rect face = box.inset(1, 1);
    if (button.is_current) {
        canvas.fill(face, SELECTED_COLOUR, RADIUS - 1);
        canvas.outline(face, accent, RADIUS - 1);
    } else if (button.is_on && button.look == Look::plain) {
        canvas.fill(face, accent, RADIUS - 1);
    } else {
        canvas.shade(face, BUTTON_TOP_COLOUR, BUTTON_BOTTOM_COLOUR, RADIUS - 1);
        canvas.fill({face.x + 2, face.y, face.w - 4, 1}, WHITE.faded(0.12f));
    }
}

void draw_lamp(Gui &gui, Point centre, bool is_lit) {
    Colour colour = is_lit ? gui.context.accent : UNLIT;
    if (is_lit)
        gui.canvas.glow(square_at(centre, LAMP + 3), colour.faded(0.6f), LAMP, 7);
    gui.canvas.disc(centre, LAMP / 2, colour, colour);
}

void draw_legend(Gui &gui, Rect box, const Button &button) {
    TextStyle style = button.style;
    if (button.look == Look::add)
        style.colour = gui.context.accent;
    if (button.look == Look::plain && button.is_on) {
        style.colour = INK;
        style.face = style.face == Face::plain ? Face::bold : style.face;
    }
    if (has_glyph(button.text))
        return glyph(gui.canvas, box.centre(), button.text, style.colour);
    if (button.look == Look::lamp) {
        float margin = style.align == Align::left ? 8 : std::max(2.f, (box.w - width_of(gui, button)) / 2);
        box.cut_left(margin);
        draw_lamp(gui, {box.cut_left(LAMP_ROOM).x + LAMP / 2, box.centre().y}, button.is_on);
        style.align = Align::left;
    }
    gui.canvas.text(box, button.text, style);
}

} // namespace

float width_of(Gui &gui, const Button &button) {
    if (has_glyph(button.text))
        return GLYPH_WIDTH;
    return gui.canvas.width_of(button.text, button.style) + (button.look == Look::lamp ? LAMP_ROOM : 0);
}

void button(Gui &gui, Rect box, const Button &button, std::function<void(const Pointer &)> click) {
    Area area{button.name, box, button.help, button.is_on ? "on" : "off", Cursor::hand};
    area.press = [click](const Pointer &pointer) {
        click(pointer);
        return Drag{};
    };
    draw_body(gui, box, button);
    if (gui.add(area))
        gui.canvas.fill(box.inset(1, 1), WHITE.faded(0.07f), RADIUS - 1);
    draw_legend(gui, box, button);
}

void button(Gui &gui, Rect box, const Button &pushed, Action click) {
    button(gui, box, pushed, [click](const Pointer &) { click(); });
}

void button_row(Gui &gui, Rect box, const std::vector<Button> &buttons,
                std::function<void(int, const Pointer &)> click, float gap) {
    float spare = box.w + gap;
    for (const Button &each : buttons)
        spare -= width_of(gui, each) + gap;
    for (size_t index = 0; index < buttons.size(); index++) {
        Rect place = box.cut_left(width_of(gui, buttons[index]) + spare / buttons.size(), gap);
        button(gui, place, buttons[index], [=](const Pointer &pointer) { click(index, pointer); });
    }
}

} // namespace sidsynth::editor
