/* The sheet that lists the presets, with categories, search and favourites. It also picks a zone's sound. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

/* `purpose` is Sheet::presets or Sheet::zone_sounds. */
void open_browser(Editor &editor, Sheet purpose);
void preset_browser(Editor &editor, Rect box);
/* The arrow keys try the neighbours, and Enter closes it. False if it has no use for the key. */
bool browser_key(Editor &editor, const KeyPress &press);

/* Goes through the list as the browser last showed it. */
void step_preset(Editor &editor, int steps);
void favourite_star(Editor &editor, Rect box, const std::string &name, const Preset &preset,
                    bool is_favourite);

} // namespace sidsynth::editor
