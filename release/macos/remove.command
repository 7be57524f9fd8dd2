#!/bin/sh
# Takes away what install.command put in place. The user's presets and settings stay.
plugins=$(dirname -- "$0")/plugins
exec sh "$plugins/install-plugins" "$plugins" remove
