#include "plugin/editor/toolkit/dial.hpp"

#include <cmath>

#include "plugin/editor/toolkit/scale.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/text_field.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/files.hpp"

namespace sidsynth::editor {

namespace {

constexpr float TRAVEL = 200, FINE_TRAVEL = 1600; /* of the mouse, for the whole range */
constexpr float SWEEP = 0.75f;                    /* turns */

std::string help_for(const Label &label) {
    return label.title + ": " + label.help;
}

Drag turn(const Dial &dial, const Pointer &down) {
    if (down.is_double_click) {
        dial.reset ? dial.reset() : dial.change(dial.label.usual);
        return {};
    }
    return {
        [dial, last = down.at, position = position_of(dial.label, dial.value)](const Pointer &now) mutable {
            float distance = last.y - now.at.y + now.at.x - last.x;
            last = now.at;
            position = std::clamp(position + distance / (now.shift ? FINE_TRAVEL : TRAVEL), 0.f, 1.f);
            if (distance != 0)
                dial.change(value_at(dial.label, position, now.shift));
        }};
}

void draw_knob(Gui &gui, Rect box, const Dial &dial) {
    const Label &label = dial.label;
    Area area{dial.name, box, help_for(label), value_text(label, dial.value), Cursor::up_down};
    area.press = [dial](const Pointer &down) { return turn(dial, down); };
    area.scroll = [dial](int clicks, bool fine) {
        dial.change(stepped(dial.label, dial.value, clicks, fine));
    };
    bool is_hovered = gui.add(area);

    Canvas &canvas = gui.canvas;
    Point centre = box.centre();
    float ring = 0.45f * box.w, cap = 0.34f * box.w, thickness = 0.075f * box.w;
    float angle = (position_of(label, dial.value) - 0.5f) * SWEEP;
    float origin = ((label.low < 0 && !label.is_whole ? position_of(label, 0) : 0) - 0.5f) * SWEEP;
    canvas.arc(centre, ring, -SWEEP / 2, SWEEP / 2, KNOB_TRACK_COLOUR, thickness);
    canvas.glow(square_at({centre.x, centre.y + 2.5f}, 2 * cap), BLACK.faded(0.7f), cap, 5);
    canvas.arc(centre, ring, std::min(origin, angle), std::max(origin, angle), gui.context.accent, thickness);
    canvas.disc(centre, cap, {0x0a0908}, {0x0a0908});
    canvas.disc(centre, cap - 1, {0x5f564f}, {0x26211e});
    canvas.disc(centre, 0.78f * cap, {0x2f2a26}, {0x1c1816});
    canvas.disc(centre, 0.72f * cap, KNOB_TOP_COLOUR, KNOB_BOTTOM_COLOUR);
    if (is_hovered)
        canvas.disc(centre, cap - 1, WHITE.faded(0.12f), WHITE.faded(0.05f));
    auto along = [&](float radius) {
        return Point{centre.x + radius * std::sin(TURN * angle), centre.y - radius * std::cos(TURN * angle)};
    };
    canvas.line({along(0.22f * cap), along(0.92f * cap)}, TEXT_COLOUR, 0.06f * box.w);
}

void draw_readout(Gui &gui, Rect box, const Dial &dial, Align align) {
    TextField field{dial.name + " value", value_text(dial.label, dial.value), help_for(dial.label)};
    field.commit = [dial](const std::string &text) {
        if (auto value = typed_value(dial.label, text))
            dial.change(*value);
        else if (!stripped(text).empty())
            throw InputError(dial.label.title + " takes a value from " +
                             value_text(dial.label, dial.label.low) + " to " +
                             value_text(dial.label, dial.label.high) + ", not \"" + text + "\".");
    };
    if (gui.is_typing_in(field.name))
        return text_field(gui, box.centred(std::max(box.w, 58.f), 19), field);
    Area area{field.name, box, field.help, field.text, Cursor::caret};
    area.press = [&gui, field](const Pointer &) {
        focus(gui, field);
        return Drag{};
    };
    Colour colour = gui.add(area) ? gui.context.accent : TEXT_COLOUR;
    gui.canvas.text(align == Align::centre ? box.inset(-6, 0) : box, field.text, {colour, 11, align});
}

} // namespace

void dial(Gui &gui, Rect box, const Dial &dial, float size) {
    box = box.centred(box.w, size + DIAL_TEXT_HEIGHT);
    gui.canvas.text(box.cut_top(13, 1).inset(-6, 0), dial.label.caption, caption_style());
    draw_knob(gui, box.cut_top(size, -2).centred(size, size), dial);
    draw_readout(gui, box.centred(std::min(box.w, 60.f), box.h), dial, Align::centre);
}

void small_dial(Gui &gui, Rect box, const Dial &dial) {
    draw_knob(gui, box.cut_left(box.h, 3), dial);
    draw_readout(gui, box.centred(box.w, 16), dial, Align::left);
}

} // namespace sidsynth::editor
