/* Points, rectangles and colours. A length of 1 is a pixel of the window at 100 %. */
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace sidsynth::editor {

constexpr float TURN = 6.2831853f; /* in radians */

struct Point {
    float x = 0, y = 0;
};

struct Rect {
    float x = 0, y = 0, w = 0, h = 0;

    float right() const {
        return x + w;
    }
    float bottom() const {
        return y + h;
    }
    Point centre() const {
        return {x + w / 2, y + h / 2};
    }
    bool contains(Point point) const {
        return point.x >= x && point.x < right() && point.y >= y && point.y < bottom();
    }
    Rect inset(float across, float down) const {
        return {x + across, y + down, w - 2 * across, h - 2 * down};
    }
    Rect moved(float across, float down) const {
        return {x + across, y + down, w, h};
    }
    Rect centred(float width, float height) const {
        return inset((w - width) / 2, (h - height) / 2);
    }
    Rect within(Rect other) const {
        float left = std::max(x, other.x), top = std::max(y, other.y);
        return {left, top, std::max(0.f, std::min(right(), other.right()) - left),
                std::max(0.f, std::min(bottom(), other.bottom()) - top)};
    }

    /* A graph's coordinates run from 0 to 1, rightwards and upwards. */
    Point from_graph(Point point) const {
        return {x + point.x * w, bottom() - point.y * h};
    }
    Point to_graph(Point point) const {
        return {(point.x - x) / w, (bottom() - point.y) / h};
    }

    /* Each returns the piece that it cuts off, and drops a gap after it. */
    Rect cut_top(float height, float gap = 0) {
        Rect piece{x, y, w, height};
        y += height + gap;
        h -= height + gap;
        return piece;
    }
    Rect cut_bottom(float height, float gap = 0) {
        h -= height + gap;
        return {x, bottom() + gap, w, height};
    }
    Rect cut_left(float width, float gap = 0) {
        Rect piece{x, y, width, h};
        x += width + gap;
        w -= width + gap;
        return piece;
    }
    Rect cut_right(float width, float gap = 0) {
        w -= width + gap;
        return {right() + gap, y, width, h};
    }

    /* Side by side, as wide as their weights. */
    std::vector<Rect> columns(const std::vector<float> &weights, float gap) const {
        float unit =
            (w - gap * (weights.size() - 1.f)) / std::accumulate(weights.begin(), weights.end(), 0.f);
        std::vector<Rect> pieces;
        Rect rest = *this;
        for (float weight : weights)
            pieces.push_back(rest.cut_left(weight * unit, gap));
        return pieces;
    }
    Rect column(int index, int count, float gap = 0) const {
        float pitch = (w + gap) / count;
        return {x + index * pitch, y, pitch - gap, h};
    }
    Rect row(int index, int count, float gap = 0) const {
        float pitch = (h + gap) / count;
        return {x, y + index * pitch, w, pitch - gap};
    }
};

inline Rect square_at(Point centre, float side) {
    return {centre.x - side / 2, centre.y - side / 2, side, side};
}

struct Colour {
    uint32_t rgb = 0;
    float alpha = 1;

    Colour faded(float by) const {
        return {rgb, alpha * by};
    }
};

constexpr Colour BLACK{0}, WHITE{0xffffff};

} // namespace sidsynth::editor
