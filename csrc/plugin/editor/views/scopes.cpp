#include "plugin/editor/views/scopes.hpp"

#include <complex>

#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/graphs.hpp"

namespace sidsynth::editor {

namespace {

constexpr int FRAMES = Reading::SCOPE_FRAMES;
using Samples = std::array<float, FRAMES>;

/* The last of the steepest rises through zero that leaves room for `span` samples. */
int trigger(const Samples &samples, int span) {
    constexpr int SLOPE_FRAMES = 8;
    int best = FRAMES - span;
    float steepest = 0;
    for (int at = FRAMES - span; at > std::max(SLOPE_FRAMES, FRAMES - 2 * span); at--) {
        float rise = samples[at + SLOPE_FRAMES] - samples[at - SLOPE_FRAMES];
        if (samples[at - 1] < 0 && samples[at] >= 0 && rise > 1.1f * steepest) {
            best = at;
            steepest = rise;
        }
    }
    return best;
}

/* By a radix-2 FFT under a Hann window. A full-scale sine reads 1. */
std::vector<float> amplitudes_of(const Samples &samples) {
    std::vector<std::complex<float>> bins(FRAMES);
    for (int at = 0, reversed = 0; at < FRAMES; at++) {
        bins[reversed] = samples[at] * (1 - std::cos(TURN * at / FRAMES)) * 2 / FRAMES;
        for (int bit = FRAMES / 2; bit && !((reversed ^= bit) & bit); bit /= 2) {
        }
    }
    for (int half = 1; half < FRAMES; half *= 2) {
        for (int first = 0; first < half; first++) {
            std::complex<float> twiddle = std::polar(1.f, -TURN * first / (2 * half));
            for (int at = first; at < FRAMES; at += 2 * half) {
                std::complex<float> turned = twiddle * bins[at + half];
                bins[at + half] = bins[at] - turned;
                bins[at] += turned;
            }
        }
    }
    std::vector<float> amplitudes(FRAMES / 2);
    std::transform(bins.begin(), bins.begin() + FRAMES / 2, amplitudes.begin(),
                   [](std::complex<float> bin) { return std::sqrt(std::norm(bin)); });
    return amplitudes;
}

/* The highest of the bins between `from` and `to`, or the line between the two that lie around them. */
float amplitude_over(const std::vector<float> &amplitudes, float from, float to) {
    if (to + 1 >= amplitudes.size())
        return 0;
    float middle = (from + to) / 2;
    int below = middle;
    float most = amplitudes[below] + (amplitudes[below + 1] - amplitudes[below]) * (middle - below);
    for (int bin = std::ceil(from); bin < to; bin++)
        most = std::max(most, amplitudes[bin]);
    return most;
}

void level_bar(Gui &gui, Rect box, const char *side, float db) {
    constexpr float PITCH = 4;
    gui.canvas.text(box.cut_left(14), side, screen_style(Align::left, 11));
    std::string figure = (db > Activity::FLOOR_DB ? number_text(db, 0) : "-∞") + " dB";
    Rect readout = box.cut_right(44, 2);
    gui.add({std::string("level ") + side, readout, "The output's peak level.", figure});
    gui.canvas.text(readout, figure, {TRACE_COLOUR, 11, Align::right, Face::mono});
    int segments = box.w / PITCH;
    for (int segment = 0; segment < segments; segment++) {
        float part = (segment + 0.5f) / segments;
        Colour lit = part > 0.93f ? RED_COLOUR : part > 0.78f ? YELLOW_COLOUR : GREEN_COLOUR;
        gui.canvas.fill({box.x + segment * PITCH, box.y + 2, PITCH - 1, box.h - 4},
                        part < 1 - db / Activity::FLOOR_DB ? lit : GRID_COLOUR);
    }
}

void figure_line(Gui &gui, Rect box, const char *caption, const std::string &figure) {
    gui.canvas.text(box, caption, screen_style(Align::left, 11));
    gui.canvas.text(box, figure, {TRACE_COLOUR, 11, Align::right, Face::mono});
}

} // namespace

void oscilloscope(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    const Activity &activity = editor.activity;
    const Reading &reading = activity.reading;
    screen(gui, box);
    box = box.inset(1, 1);
    for (float part : {0.25f, 0.5f, 0.75f}) {
        gui.canvas.fill({box.x + part * box.w, box.y, 1, box.h}, GRID_COLOUR);
        gui.canvas.fill({box.x, box.y + part * box.h, box.w, 1}, GRID_COLOUR);
    }
    int span = activity.scope_span, start = trigger(reading.scope, span);
    std::vector<Point> points;
    for (int at = 0; at < span; at++)
        points.push_back(box.from_graph(
            {at / (span - 1.f), 0.5f + 0.38f * reading.scope[start + at] / activity.scope_reach}));
    gui.canvas.line(points, TRACE_COLOUR, 1.3f);
    box = box.inset(4, 2);
    gui.canvas.text(box.cut_top(14), "SCOPE", screen_style(Align::left, 9));
    if (!activity.is_silent)
        gui.canvas.text(box.cut_bottom(14), number_text(1000.0 * span / reading.sample_rate, 1) + " ms",
                        screen_style(Align::right, 9));
}

void spectrum(Editor &editor, Rect box) {
    constexpr float FLOOR_DB = -90, PIECES = 200;
    Gui &gui = editor.gui;
    const Reading &reading = editor.activity.reading;
    screen(gui, box);
    box = box.inset(1, 1);
    frequency_grid(gui, box, box.y + 9);
    for (int db : {-30, -60}) {
        float y = box.y + box.h * db / FLOOR_DB;
        gui.canvas.fill({box.x, y, box.w, 1}, GRID_COLOUR);
        gui.canvas.text({box.x + 4, y - 13, 50, 12}, std::to_string(db) + " dB",
                        screen_style(Align::left, 9));
    }
    if (editor.activity.is_silent)
        return;
    std::vector<float> amplitudes = amplitudes_of(reading.scope);
    auto bin_at = [&](float piece) { return hz_at(piece / PIECES) * FRAMES / reading.sample_rate; };
    std::vector<Point> points;
    for (float piece = 0; piece <= PIECES; piece++) {
        float db = 20 * std::log10(amplitude_over(amplitudes, bin_at(piece - 0.5f), bin_at(piece + 0.5f)));
        points.push_back(box.from_graph({piece / PIECES, std::clamp(1 - db / FLOOR_DB, -0.02f, 1.f)}));
    }
    Gui::Scope scope(gui);
    scope.clip(box);
    gui.canvas.line(points, TRACE_COLOUR, 1.3f);
    points.push_back(box.from_graph({1, -0.1f}));
    points.push_back(box.from_graph({0, -0.1f}));
    gui.canvas.polygon(points, TRACE_COLOUR.faded(0.22f));
}

void meters(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    const Activity &activity = editor.activity;
    const EngineSnapshot &engine = activity.reading.engine;
    screen(gui, box);
    box = box.inset(9, 12);
    Rect bars = box.cut_top(0.45f * box.h, 10);
    level_bar(gui, bars.row(0, 2, 4), "L", activity.levels_db[0]);
    level_bar(gui, bars.row(1, 2, 4), "R", activity.levels_db[1]);
    figure_line(gui, box.row(0, 3), "Voices", std::to_string(engine.voices));
    uint32_t rate = activity.reading.sample_rate;
    figure_line(gui, box.row(2, 3), "Rate", rate ? number_text(rate / 1000.0, 2) + " kHz" : "--");
    figure_line(gui, box.row(1, 3), "Tempo", engine.tempo > 0 ? number_text(engine.tempo, 1) + " BPM" : "--");
}

} // namespace sidsynth::editor
