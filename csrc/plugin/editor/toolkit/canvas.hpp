/* Shapes and text, drawn with NanoVG. Edges fall on whole pixels at any scale. */
#pragma once

#include "plugin/editor/toolkit/tables.hpp"

struct NVGcontext;

namespace sidsynth::editor {

enum class Align { left, centre, right };
enum class Face { plain, bold, mono };

struct TextStyle {
    Colour colour = TEXT_COLOUR;
    float size = 11.5f;
    Align align = Align::centre;
    Face face = Face::plain;
    float spacing = 0;
};

class Canvas {
  public:
    /* Letters that the editor's own fonts lack come from the context's font of this name. On a system without
       OpenGL the context is null, and nothing else may be called. */
    Canvas(NVGcontext *context, const char *fallback_font);

    /* Unless it paints, nothing reaches OpenGL, but text can still be measured. */
    void begin(float scale, bool paints);
    /* A clip, a fade, a turn and a slant last from save() to restore(). */
    void save();
    void restore();
    void clip(Rect box);
    void set_opacity(float opacity);
    void turn_upright(Point origin);
    void slant(float baseline);

    void fill(Rect box, Colour colour, float radius = 0);
    void shade(Rect box, Colour top, Colour bottom, float radius = 0);
    void outline(Rect box, Colour colour, float radius = 0, float width = 1);
    void glow(Rect box, Colour colour, float radius, float blur);
    void disc(Point centre, float radius, Colour top, Colour bottom);
    /* Angles are in turns, clockwise from the top. */
    void arc(Point centre, float radius, float from, float to, Colour colour, float width);
    void line(const std::vector<Point> &points, Colour colour, float width);
    void polygon(const std::vector<Point> &points, Colour colour);

    float width_of(const std::string &text, const TextStyle &style);
    /* On one line, and cut short with an ellipsis if the box is too narrow. */
    void text(Rect box, const std::string &text, const TextStyle &style);
    void paragraph(Rect box, const std::string &text, const TextStyle &style);

  private:
    float snapped(float length) const;
    void trace(Rect box, float radius);
    void trace(const std::vector<Point> &points);
    void stroke(Colour colour, float width);
    void use(const TextStyle &style);
    std::string shortened(const std::string &text, const TextStyle &style, float room);

    NVGcontext *const context;
    std::array<int, 3> fonts; /* by Face */
    float scale = 1;
    bool paints = false;
};

} // namespace sidsynth::editor
