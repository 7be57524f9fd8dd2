#include "plugin/editor/toolkit/glyphs.hpp"

#include <cmath>
#include <map>

namespace sidsynth::editor {

namespace {

/* They are drawn in a box of 24 by 14. */
constexpr Point MIDDLE{12, 7};

std::vector<Point> curve(float (*height)(float part)) {
    constexpr int PIECES = 22;
    std::vector<Point> points;
    for (float piece = 0; piece <= PIECES; piece++)
        points.push_back({1 + piece, 13 - 12 * height(piece / PIECES)});
    return points;
}

float low_pass(float part) {
    return 0.83f * (1 - std::pow(std::max(0.f, part - 0.45f) / 0.55f, 2.2f));
}

const std::map<std::string, std::vector<Point>> GLYPHS = {
    {"triangle", {{1, 7}, {6.5f, 1}, {17.5f, 13}, {23, 7}}},
    {"saw", {{1, 13}, {12, 1}, {12, 13}, {23, 1}, {23, 13}}},
    {"pulse", {{1, 13}, {1, 1}, {8, 1}, {8, 13}, {15, 13}, {15, 1}, {22, 1}, {22, 13}}},
    {"noise",
     {{1, 7},
      {3, 3},
      {5, 12},
      {7, 1},
      {9, 10},
      {11, 5},
      {13, 13},
      {15, 2},
      {17, 10},
      {19, 4},
      {21, 11},
      {23, 7}}},
    {"sine", curve([](float part) { return 0.5f + 0.5f * std::sin(TURN * part); })},
    {"ramp-up", {{2, 13}, {22, 1}, {22, 13}}},
    {"ramp-down", {{2, 13}, {2, 1}, {22, 13}}},
    {"square", {{2, 13}, {2, 1}, {12, 1}, {12, 13}, {22, 13}, {22, 1}}},
    {"sample-hold", {{1, 9}, {6, 9}, {6, 2}, {12, 2}, {12, 13}, {17, 13}, {17, 6}, {23, 6}}},
    {"lowpass", curve(low_pass)},
    {"bandpass", curve([](float part) { return 1.25f - 1.25f * std::hypot(0.27f, 1.9f * (part - 0.5f)); })},
    {"highpass", curve([](float part) { return low_pass(1 - part); })},
    {"previous", {{14.5f, 2}, {9.5f, 7}, {14.5f, 12}}},
    {"next", {{9.5f, 2}, {14.5f, 7}, {9.5f, 12}}},
    {"to", {{7, 7}, {17, 7}, {13.5f, 3.5f}, {17, 7}, {13.5f, 10.5f}}},
    {"open", {{8, 5}, {12, 9}, {16, 5}}},
};

} // namespace

bool has_glyph(const std::string &name) {
    return GLYPHS.count(name);
}

void glyph(Canvas &canvas, Point centre, const std::string &name, Colour colour) {
    constexpr float SIZE = GLYPH_WIDTH / 24;
    std::vector<Point> points = GLYPHS.at(name);
    for (Point &point : points)
        point = {centre.x + (point.x - MIDDLE.x) * SIZE, centre.y + (point.y - MIDDLE.y) * SIZE};
    canvas.line(points, colour, 1.6f);
}

} // namespace sidsynth::editor
