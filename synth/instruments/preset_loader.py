"""Opens whatever a user may give as a preset: a name, a preset file or a GoatTracker instrument."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from synth.errors import InputError
from synth.files.text import opened, read_bytes
from synth.instruments import goattracker_file
from synth.instruments.goattracker import convert
from synth.sound import library
from synth.sound.document import naming
from synth.sound.preset import Preset


@dataclass(frozen=True)
class Opened:
    preset: Preset
    instrument: Path | None = None  # that it was converted from
    losses: tuple[str, ...] = ()  # what did not carry over


def _signature(path: Path) -> bytes | None:
    with suppress(InputError, ValueError), opened(path) as file:
        return file.read(goattracker_file.SIGNATURE_BYTES)
    return None


def open_preset(name_or_path: str | os.PathLike[str], warn: Callable[[str], object]) -> Opened:
    try:
        return Opened(library.load_preset(name_or_path))
    except InputError:
        if not isinstance(name_or_path, str | os.PathLike):
            raise
        path = Path(os.path.expanduser(name_or_path))  # noqa: PTH111 (Path's own raises for an unknown ~user)
        signature = _signature(path)
        if signature is None:
            raise
        goattracker_file.refuse_song(path, signature)
        if not goattracker_file.is_instrument(signature) and path.suffix.lower() != ".ins":
            raise
    content = read_bytes(path, goattracker_file.MAX_BYTES)
    with naming(path):
        preset, losses = convert(goattracker_file.read_instrument(content), path.stem)
    for loss in losses:
        warn(f"{path}: {loss}")
    return Opened(preset, path, tuple(losses))
