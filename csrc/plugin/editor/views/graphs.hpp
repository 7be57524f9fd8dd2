/* Curves on a screen, with handles that set parameters: envelopes, the filter and a PSG's noise. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

/* Its four stages follow each other from `attack`. One that is below zero follows the main envelope. */
void envelope_graph(Editor &editor, Rect box, int attack);
/* The SID's filter as an ideal two-pole one. */
void filter_graph(Editor &editor, Rect box);
void noise_graph(Editor &editor, Rect box);

/* A logarithmic axis over what can be heard. */
float hz_at(float position);
float position_of_hz(float hz);
void frequency_grid(Gui &gui, Rect plot, float label_y);

} // namespace sidsynth::editor
