#include "plugin/editor/views/wheels.hpp"

#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/units.hpp"

namespace sidsynth::editor {

namespace {

struct Wheel {
    std::string caption, help;
    float position; /* from 0 at the bottom to 1 */
    std::function<void(float)> move;
    Action let_go = {};
};

void wheel(Gui &gui, Rect box, const Wheel &wheel) {
    Canvas &canvas = gui.canvas;
    canvas.text(box.cut_bottom(12, 2).inset(-3, 0), wheel.caption, caption_style());
    Area area{wheel.caption + " wheel", box, wheel.help, number_text(100 * wheel.position, 0) + " %",
              Cursor::up_down};
    area.press = [wheel, travel = box.h](const Pointer &down) {
        auto move = [=](const Pointer &now) {
            wheel.move(std::clamp(wheel.position + (down.at.y - now.at.y) / travel, 0.f, 1.f));
        };
        return Drag{move, wheel.let_go};
    };
    gui.add(area);
    canvas.fill(box, KNOB_TRACK_COLOUR, 5);
    box = box.inset(3, 3);
    canvas.shade(box.row(0, 2), {0x1c1816}, {0x5a514a});
    canvas.shade(box.row(1, 2), {0x5a514a}, {0x1c1816});
    for (float y = box.y + 2; y < box.bottom(); y += 4)
        canvas.fill({box.x, y, box.w, 1}, BLACK.faded(0.35f));
    canvas.fill({box.x, box.y + (1 - wheel.position) * (box.h - 4), box.w, 4}, gui.context.accent);
}

} // namespace

void wheels(Editor &editor, Rect box) {
    Monitor &monitor = editor.instrument.monitor;
    const Wheels &now = editor.activity.reading.wheels;
    wheel(editor.gui, box.column(0, 2, 8),
          {"Bend", "Bends the notes. The host does not record it.", now.bend,
           [&monitor](float to) { monitor.move_bend(to); },
           [&monitor] { monitor.move_bend(Wheels{}.bend); }});
    wheel(editor.gui, box.column(1, 2, 8),
          {"Mod", "Vibrato, and a source for routes. The host does not record it.", now.mod,
           [&monitor](float to) { monitor.move_mod(to); }});
}

} // namespace sidsynth::editor
