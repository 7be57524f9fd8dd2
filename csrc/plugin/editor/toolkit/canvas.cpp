#include "plugin/editor/toolkit/canvas.hpp"

#include <cmath>

#include "plugin/editor/toolkit/utf8.hpp"
#include "src/nanovg/nanovg.h"

extern "C" {
extern const unsigned char PLAIN_FONT[], BOLD_FONT[], MONO_FONT[];
extern const int PLAIN_FONT_SIZE, BOLD_FONT_SIZE, MONO_FONT_SIZE;
}

namespace sidsynth::editor {

namespace {

constexpr float CAPITAL_HEIGHT = 0.7f; /* of the font's size */
constexpr size_t MOST_BYTES_ON_A_LINE = 2000;

NVGcolor nvg(Colour colour) {
    return nvgTransRGBAf(nvgRGB(colour.rgb >> 16, colour.rgb >> 8 & 255, colour.rgb & 255), colour.alpha);
}

} // namespace

Canvas::Canvas(NVGcontext *context, const char *fallback_font) : context(context) {
    if (!context)
        return;
    auto load = [&](const char *name, const unsigned char *bytes, int size) {
        int font = nvgCreateFontMem(context, name, const_cast<unsigned char *>(bytes), size, false);
        nvgAddFallbackFont(context, name, fallback_font);
        return font;
    };
    fonts = {load("plain", PLAIN_FONT, PLAIN_FONT_SIZE), load("bold", BOLD_FONT, BOLD_FONT_SIZE),
             load("mono", MONO_FONT, MONO_FONT_SIZE)};
}

void Canvas::begin(float new_scale, bool new_paints) {
    scale = new_scale;
    paints = new_paints;
    nvgReset(context);
    nvgScale(context, scale, scale);
}

void Canvas::save() {
    nvgSave(context);
}

void Canvas::restore() {
    nvgRestore(context);
}

void Canvas::clip(Rect box) {
    nvgIntersectScissor(context, box.x, box.y, box.w, box.h);
}

void Canvas::set_opacity(float opacity) {
    nvgGlobalAlpha(context, opacity);
}

void Canvas::turn_upright(Point origin) {
    nvgTranslate(context, snapped(origin.x), snapped(origin.y));
    nvgRotate(context, -TURN / 4);
}

void Canvas::slant(float baseline) {
    constexpr float LEAN = 0.2f;
    nvgTransform(context, 1, 0, -LEAN, 1, LEAN * baseline, 0);
}

float Canvas::snapped(float length) const {
    return std::round(length * scale) / scale;
}

void Canvas::trace(Rect box, float radius) {
    float x = snapped(box.x), y = snapped(box.y), pixel = 1 / scale;
    nvgBeginPath(context);
    nvgRoundedRect(context, x, y, std::max(pixel, snapped(box.right()) - x),
                   std::max(pixel, snapped(box.bottom()) - y), radius);
}

void Canvas::trace(const std::vector<Point> &points) {
    nvgBeginPath(context);
    for (const Point &point : points)
        (&point == points.data() ? nvgMoveTo : nvgLineTo)(context, point.x, point.y);
}

void Canvas::stroke(Colour colour, float width) {
    nvgStrokeColor(context, nvg(colour));
    nvgStrokeWidth(context, width);
    nvgLineJoin(context, NVG_BEVEL);
    nvgStroke(context);
}

void Canvas::fill(Rect box, Colour colour, float radius) {
    if (!paints || box.w <= 0 || box.h <= 0)
        return;
    trace(box, radius);
    nvgFillColor(context, nvg(colour));
    nvgFill(context);
}

void Canvas::shade(Rect box, Colour top, Colour bottom, float radius) {
    if (!paints)
        return;
    trace(box, radius);
    nvgFillPaint(context, nvgLinearGradient(context, 0, box.y, 0, box.bottom(), nvg(top), nvg(bottom)));
    nvgFill(context);
}

void Canvas::outline(Rect box, Colour colour, float radius, float width) {
    if (!paints)
        return;
    width = std::max(snapped(width), 1 / scale);
    float x = snapped(box.x), y = snapped(box.y);
    nvgBeginPath(context);
    nvgRoundedRect(context, x + width / 2, y + width / 2, snapped(box.right()) - x - width,
                   snapped(box.bottom()) - y - width, radius);
    stroke(colour, width);
}

void Canvas::glow(Rect box, Colour colour, float radius, float blur) {
    if (!paints)
        return;
    trace(box.inset(-blur, -blur), 0);
    nvgFillPaint(context, nvgBoxGradient(context, box.x, box.y, box.w, box.h, radius, blur, nvg(colour),
                                         nvg(colour.faded(0))));
    nvgFill(context);
}

void Canvas::disc(Point centre, float radius, Colour top, Colour bottom) {
    if (!paints)
        return;
    nvgBeginPath(context);
    nvgCircle(context, centre.x, centre.y, radius);
    nvgFillPaint(context,
                 nvgLinearGradient(context, centre.x - radius / 3, centre.y - radius, centre.x + radius / 5,
                                   centre.y + radius * 0.6f, nvg(top), nvg(bottom)));
    nvgFill(context);
}

void Canvas::arc(Point centre, float radius, float from, float to, Colour colour, float width) {
    if (!paints || to - from < 1e-3f)
        return;
    nvgBeginPath(context);
    nvgArc(context, centre.x, centre.y, radius, (from - 0.25f) * TURN, (to - 0.25f) * TURN, NVG_CW);
    stroke(colour, width);
}

void Canvas::line(const std::vector<Point> &points, Colour colour, float width) {
    if (!paints)
        return;
    trace(points);
    stroke(colour, width);
}

void Canvas::polygon(const std::vector<Point> &points, Colour colour) {
    if (!paints)
        return;
    trace(points);
    nvgFillColor(context, nvg(colour));
    nvgFill(context);
}

void Canvas::use(const TextStyle &style) {
    nvgFontFaceId(context, fonts[static_cast<int>(style.face)]);
    nvgFontSize(context, style.size);
    nvgTextLetterSpacing(context, style.spacing);
    nvgTextAlign(context, NVG_ALIGN_LEFT | NVG_ALIGN_BASELINE);
    nvgFillColor(context, nvg(style.colour));
}

float Canvas::width_of(const std::string &text, const TextStyle &style) {
    use(style);
    return nvgTextBounds(context, 0, 0, text.c_str(), nullptr, nullptr);
}

std::string Canvas::shortened(const std::string &text, const TextStyle &style, float room) {
    if (width_of(text, style) <= room + 1)
        return text;
    auto first = [&](size_t bytes) { return text.substr(0, previous_character(text, bytes + 1)) + "…"; };
    size_t fits = 0, too_long = text.size();
    while (too_long - fits > 1) {
        size_t middle = (fits + too_long) / 2;
        (width_of(first(middle), style) <= room ? fits : too_long) = middle;
    }
    return first(fits);
}

void Canvas::text(Rect box, const std::string &text, const TextStyle &style) {
    if (!paints || text.empty())
        return;
    std::string shown = shortened(on_one_line(text.substr(0, MOST_BYTES_ON_A_LINE)), style, box.w);
    float spare = box.w - width_of(shown, style);
    Point start{snapped(box.x + spare * static_cast<int>(style.align) / 2),
                snapped(box.centre().y + style.size * CAPITAL_HEIGHT / 2)};
    nvgText(context, start.x, start.y, shown.c_str(), nullptr);
    /* NanoVG blends with no regard to gamma, which leaves thin, light strokes too faint. */
    if (style.face == Face::plain) {
        nvgFillColor(context, nvg(style.colour.faded(0.45f)));
        nvgText(context, start.x, start.y, shown.c_str(), nullptr);
    }
}

void Canvas::paragraph(Rect box, const std::string &text, const TextStyle &style) {
    if (!paints)
        return;
    save();
    clip(box);
    use(style);
    nvgTextAlign(context, (style.align == Align::left ? NVG_ALIGN_LEFT : NVG_ALIGN_CENTER) | NVG_ALIGN_TOP);
    nvgTextLineHeight(context, 1.35f);
    nvgTextBox(context, box.x, box.y, box.w, on_one_line(text).c_str(), nullptr);
    restore();
}

} // namespace sidsynth::editor
