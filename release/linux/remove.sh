#!/bin/sh
# Takes away what install.sh put in place. The user's presets and settings stay.
set -eu
here=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}

sh "$here/plugins/install-plugins" "$here/plugins" remove
rm -f "$data/applications/sidsynth.desktop" "$data/icons/hicolor/scalable/apps/sidsynth.svg"
rm -f "$data/sidsynth/open-panel" "$data/sidsynth/no-command.txt" "$data/sidsynth/sidsynth"
rmdir "$data/sidsynth" 2>/dev/null || true
echo "The plugins and the menu entry are gone. Your own presets and settings stay."
