/* A preset's zones as bars over the keys. A bar's ends can be dragged, and so can the whole of it. */
#pragma once

#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

using Span = std::array<int, 2>;

void zone_map(Editor &editor, Rect box);

/* Does nothing if the zone is gone. */
void edit_zone(Editor &editor, size_t index, const std::function<void(PresetZone &)> &change);
/* An end that passes the other takes it along. */
void move_end(Span &span, int end, int to);
std::string zone_title(const PresetZone &zone);
void show_zone_tab(Editor &editor);

} // namespace sidsynth::editor
