"""Opens whatever a user may give as a preset: a name, a preset file or a tracker's instrument."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from synth.errors import InputError
from synth.files.text import opened, read_bytes
from synth.instruments import tracker_files
from synth.sound import library
from synth.sound.document import naming
from synth.sound.preset import Preset


@dataclass(frozen=True)
class Opened:
    preset: Preset
    instrument: Path | None = None  # that it was converted from
    losses: tuple[str, ...] = ()  # what did not carry over


def _start_of(path: Path) -> bytes | None:
    with suppress(InputError, ValueError), opened(path) as file:
        return file.read(tracker_files.MAX_BYTES)
    return None


def open_preset(name_or_path: str | os.PathLike[str], warn: Callable[[str], object]) -> Opened:
    try:
        return Opened(library.load_preset(name_or_path))
    except InputError:
        if not isinstance(name_or_path, str | os.PathLike):
            raise
        path = Path(os.path.expanduser(name_or_path))  # noqa: PTH111 (Path's own raises for an unknown ~user)
        start = _start_of(path)
        if start is None:
            raise
        tracker_files.refuse_song(path, start)
        if not tracker_files.is_instrument(path, start):
            raise
    content = read_bytes(path, tracker_files.MAX_BYTES)
    with naming(path):
        preset, losses = tracker_files.convert_instrument(path, content)
    for loss in losses:
        warn(f"{path}: {loss}")
    return Opened(preset, path, tuple(losses))
