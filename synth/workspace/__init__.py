"""What the user makes of a live session, and finds again in the next: edits, presets and settings."""
