"""Opens a file as a tune, unless it is MIDI."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from synth.errors import InputError
from synth.files.midi_file import MAX_FILE_BYTES, check_length
from synth.files.text import read_bytes

if TYPE_CHECKING:
    from synth.tunes.tune import Tune


def open_tune(path: Path, song: int | None = None, seconds: float | None = None) -> "Tune | None":
    """None if it is MIDI. `seconds` is how much of it is wanted."""
    return tune_of(path, read_bytes(path, MAX_FILE_BYTES), song, seconds)


def tune_of(
    path: Path, content: bytes, song: int | None = None, seconds: float | None = None
) -> "Tune | None":
    """The same for a file that has been read."""
    tune = None
    if not content.startswith(b"MThd\0\0"):
        from synth.tunes.readers import read_tune  # late, as a plain MIDI file need not wait for the players

        tune = read_tune(path, content, song)
    if song not in (None, tune.song if tune else 1):
        raise InputError(f"{path} has only one song; leave out --song")
    if not tune:
        return None
    if not seconds:
        check_length(path, tune.seconds or 0)
    return replace(tune, title=tune.title or path.stem)
