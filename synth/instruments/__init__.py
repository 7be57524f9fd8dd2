"""Makes presets from other people's files."""
