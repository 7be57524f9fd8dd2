"""A tuning as the user names it, which a front end can show and remember."""

from pathlib import Path
from typing import NamedTuple

from synth.engine.mappings import load_mappings


class TuningChoice(NamedTuple):
    """With nothing given, it is equal temperament at 440 Hz."""

    scale: Path | None = None
    keymap: Path | None = None
    reference_pitch: float | None = None

    def note_hz(self) -> tuple[float, ...]:
        """Reads the files, so it may raise InputError."""
        return load_mappings(self.scale, self.keymap, self.reference_pitch, None).tuning
