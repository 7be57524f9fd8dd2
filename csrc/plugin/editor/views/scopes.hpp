/* The oscilloscope, the spectrum and the level meters. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

void oscilloscope(Editor &editor, Rect box);
void spectrum(Editor &editor, Rect box);
void meters(Editor &editor, Rect box);

} // namespace sidsynth::editor
