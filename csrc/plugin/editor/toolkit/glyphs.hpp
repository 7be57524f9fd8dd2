/* Small drawings of waveforms, LFO shapes, filter outputs and arrows. */
#pragma once

#include "plugin/editor/toolkit/canvas.hpp"

namespace sidsynth::editor {

constexpr float GLYPH_WIDTH = 22;

bool has_glyph(const std::string &name);
void glyph(Canvas &canvas, Point centre, const std::string &name, Colour colour);

} // namespace sidsynth::editor
