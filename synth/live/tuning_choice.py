"""A tuning as the user names it, which a front end can show and remember."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from synth.engine.mappings import load_mappings
from synth.files.folders import config_folder

SUFFIXES = {"scale": ".scl", "keymap": ".kbm"}  # by the field that names such a file


class TuningChoice(NamedTuple):
    """With nothing given, it is equal temperament at 440 Hz."""

    scale: Path | None = None
    keymap: Path | None = None
    reference_pitch: float | None = None

    def note_hz(self) -> tuple[float, ...]:
        """Reads the files, so it may raise InputError."""
        return load_mappings(self.scale, self.keymap, self.reference_pitch, None).tuning

    def with_file(self, kind: str, path: Path | None) -> "TuningChoice":
        return self._replace(scale=path) if kind == "scale" else self._replace(keymap=path)


def tuning_folder() -> Path:
    return config_folder().absolute() / "tunings"


def tuning_files(kind: str) -> Mapping[str, Path]:
    """The user's own scales or keymaps, by name."""
    folder = tuning_folder()
    try:
        return _listing(folder, SUFFIXES[kind], folder.stat().st_mtime_ns)
    except OSError:
        return {}


@functools.lru_cache(maxsize=len(SUFFIXES))
def _listing(folder: Path, suffix: str, _modified: int) -> Mapping[str, Path]:
    """The Scala archive has thousands of files, and the panel asks with every frame."""
    paths = sorted(folder.iterdir(), key=lambda path: path.name.casefold())
    return {path.name: path for path in paths if path.suffix.lower() == suffix}
