#!/bin/sh
# Installs the plugins and a menu entry for the panel, for this user alone.
set -eu
here=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}

sh "$here/plugins/install-plugins" "$here/plugins"

mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps" "$data/sidsynth"
cp "$here/desktop/sidsynth.desktop" "$data/applications/"
cp "$here/desktop/sidsynth.svg" "$data/icons/hicolor/scalable/apps/"
cp "$here/desktop/open-panel" "$here/desktop/no-command.txt" "$data/sidsynth/"
echo "Installed the menu entry in $data/applications"

# The desktop's PATH may lack the command's folder, so the entry gets a link to it.
if found=$(PATH="$PATH:$HOME/.local/bin" command -v sidsynth); then
    case $found in /*) ;; *) found=$PWD/$found ;; esac
    ln -sf "$found" "$data/sidsynth/sidsynth"
else
    echo
    cat "$here/desktop/no-command.txt"
fi
