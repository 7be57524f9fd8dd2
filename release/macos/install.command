#!/bin/sh
# Installs the plugins for this user alone.
plugins=$(dirname -- "$0")/plugins
exec sh "$plugins/install-plugins" "$plugins"
