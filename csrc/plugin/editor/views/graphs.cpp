#include "plugin/editor/views/graphs.hpp"

#include "plugin/editor/toolkit/scale.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/views/controls.hpp"

namespace sidsynth::editor {

namespace {

constexpr float LOW_HZ = 30, HIGH_HZ = 20000, FLOOR_DB = -30, CEILING_DB = 14;
enum { ATTACK, DECAY, SUSTAIN, RELEASE, STAGES };

void draw_curve(Gui &gui, Rect box, Rect plot, std::vector<Point> points) {
    Gui::Scope scope(gui);
    scope.clip(box.inset(1, 1));
    for (Point &point : points)
        point = plot.from_graph(point);
    gui.canvas.line(points, gui.context.accent, 1.8f);
    points.push_back({points.back().x, box.bottom() + box.h});
    points.push_back({points.front().x, box.bottom() + box.h});
    gui.canvas.polygon(points, gui.context.accent.faded(0.16f));
}

void handle(Gui &gui, Rect plot, const Label &label, Point at, std::function<void(Point)> move_to) {
    Point centre = plot.from_graph(at);
    Area area{label.name + " handle", square_at(centre, 18), label.title + ": drag the handle.", "",
              Cursor::hand};
    area.press = [=](const Pointer &down) {
        return Drag{[=](const Pointer &now) {
            move_to(plot.to_graph({centre.x + now.at.x - down.at.x, centre.y + now.at.y - down.at.y}));
        }};
    };
    gui.canvas.disc(centre, 5.5f, gui.context.accent, gui.context.accent);
    if (!gui.add(area))
        gui.canvas.disc(centre, 3.5f, SCREEN_COLOUR, SCREEN_COLOUR);
}

void add_fall(std::vector<Point> &points, Point from, Point to) {
    for (float part = 0; part <= 1; part += 1 / 16.f) {
        float left = (std::exp(-4 * part) - std::exp(-4.f)) / (1 - std::exp(-4.f));
        points.push_back({from.x + (to.x - from.x) * part, to.y + (from.y - to.y) * left});
    }
}

Rect draw_response(Gui &gui, Rect box, const std::function<float(float hz)> &gain_at) {
    constexpr int PIECES = 120;
    Rect plot = box.inset(7, 1);
    screen(gui, box);
    frequency_grid(gui, plot, box.bottom() - 9);
    std::vector<Point> points;
    for (float piece = 0; piece <= PIECES; piece++) {
        float db = 20 * std::log10(gain_at(hz_at(piece / PIECES)));
        points.push_back({piece / PIECES, std::clamp((db - FLOOR_DB) / (CEILING_DB - FLOOR_DB), -0.5f, 1.f)});
    }
    draw_curve(gui, box, plot, points);
    return plot;
}

/* 1/Q, as in csrc/chips/sid_tables.c. */
float damping(int chip, float resonance) {
    constexpr float FLAT = 1.4142f;
    return chip == CHIP_6581 ? FLAT - (FLAT - 0.5f) * resonance / 15 : std::exp2((4 - resonance) / 8);
}

} // namespace

float hz_at(float position) {
    return LOW_HZ * std::pow(HIGH_HZ / LOW_HZ, position);
}

float position_of_hz(float hz) {
    return std::log(hz / LOW_HZ) / std::log(HIGH_HZ / LOW_HZ);
}

void frequency_grid(Gui &gui, Rect plot, float label_y) {
    for (auto [hz, text] : {std::pair{100, "100"}, {1000, "1k"}, {10000, "10k"}}) {
        float x = plot.from_graph({position_of_hz(hz), 0}).x;
        gui.canvas.fill({x, plot.y, 1, plot.h}, GRID_COLOUR);
        gui.canvas.text(square_at({x, label_y}, 30), text, screen_style(Align::centre, 9));
    }
}

void envelope_graph(Editor &editor, Rect box, int attack) {
    /* A stage is as wide as its knob is turned. */
    constexpr float LEAST_WIDTH = 0.07f, TRAVEL = 0.21f, HOLD_WIDTH = 0.16f;
    auto label_of = [attack](int stage) {
        Label label = PARAMETER_LABELS[attack + stage];
        label.low = 0;
        return label;
    };
    float positions[STAGES];
    for (int stage = 0; stage < STAGES; stage++) {
        float own = editor.sound.value(attack + stage);
        positions[stage] =
            position_of(label_of(stage), own < 0 ? editor.sound.value(PARAM_ENVELOPE_ATTACK + stage) : own);
    }
    auto width = [&](int stage) { return LEAST_WIDTH + TRAVEL * positions[stage]; };
    Point peak{width(ATTACK), 1}, decayed{peak.x + width(DECAY), positions[SUSTAIN]};
    Point let_go{decayed.x + HOLD_WIDTH, decayed.y}, end{let_go.x + width(RELEASE), 0};

    Gui &gui = editor.gui;
    Gui::Scope scope(gui);
    scope.disable_if(!editor.has_own_sound());
    Rect plot = box.inset(10, 10);
    std::vector<Point> points{{0, 0}};
    add_fall(points, peak, decayed);
    add_fall(points, let_go, end);
    screen(gui, box);
    draw_curve(gui, box, plot, points);

    auto set = [=, &editor](int stage, float position) {
        editor.sound.set_value(attack + stage, value_at(label_of(stage), position));
    };
    auto set_width = [=](int stage, float wanted) { set(stage, (wanted - LEAST_WIDTH) / TRAVEL); };
    handle(gui, plot, label_of(ATTACK), peak, [=](Point to) { set_width(ATTACK, to.x); });
    handle(gui, plot, label_of(DECAY), decayed, [=](Point to) {
        set_width(DECAY, to.x - peak.x);
        set(SUSTAIN, to.y);
    });
    handle(gui, plot, label_of(SUSTAIN), let_go, [=](Point to) { set(SUSTAIN, to.y); });
    handle(gui, plot, label_of(RELEASE), end, [=](Point to) { set_width(RELEASE, to.x - let_go.x); });
}

void filter_graph(Editor &editor, Rect box) {
    /* The handle rises over this part of the height, from no resonance to the most. */
    constexpr float FLAT_Y = 0.55f, RISE = 0.37f;
    SoundEditor &sound = editor.sound;
    Label cutoff = editor.label(PARAM_FILTER_CUTOFF), resonance = editor.label(PARAM_FILTER_RESONANCE);
    float cutoff_hz = std::clamp(sound.value(PARAM_FILTER_CUTOFF), cutoff.low, cutoff.high);
    float emphasis = sound.value(PARAM_FILTER_RESONANCE);
    float loss = damping(std::lround(sound.value(PARAM_CHIP)), emphasis);
    int outputs = bits_of(PARAMETER_LABELS[PARAM_FILTER_MODE], sound.value(PARAM_FILTER_MODE));

    Gui::Scope scope(editor.gui);
    scope.disable_if(!editor.has_own_sound());
    Rect plot = draw_response(editor.gui, box, [&](float hz) {
        float ratio = hz / cutoff_hz, low = outputs & 1, band = outputs >> 1 & 1, high = outputs >> 2 & 1;
        return std::hypot(low - high * ratio * ratio, band * ratio) /
               std::hypot(1 - ratio * ratio, loss * ratio);
    });
    Point at{position_of_hz(cutoff_hz), FLAT_Y + RISE * position_of(resonance, emphasis)};
    handle(editor.gui, plot, cutoff, at, [=, &sound](Point to) {
        sound.set_value(PARAM_FILTER_CUTOFF, value_at(cutoff, position_of(cutoff, hz_at(to.x))));
        sound.set_value(PARAM_FILTER_RESONANCE, value_at(resonance, (to.y - FLAT_Y) / RISE));
    });
}

void noise_graph(Editor &editor, Rect box) {
    /* A PSG at 2 MHz draws a new noise bit this often, divided by the period. */
    constexpr float NOISE_HZ = 125000;
    draw_response(editor.gui, box, [&](float hz) {
        float angle = TURN / 2 * hz * editor.sound.value(PARAM_PSG_NOISE_PERIOD) / NOISE_HZ;
        return std::abs(std::sin(angle) / angle);
    });
}

} // namespace sidsynth::editor
