"""Writes what was lifted into a folder: all of it or nothing, and never over a file."""

import os
from contextlib import suppress
from pathlib import Path

from synth.engine.song_parts import parts_file
from synth.errors import InputError
from synth.files.wav import write_error
from synth.lift.lifted import Lifted
from synth.sound.document_writer import document_text
from synth.sound.preset import Preset

SONG = "song.mid"

_PARTS_COMMENT = f"# {SONG} plays with this preset, and so with the files that it names.\n"


def _encoded(preset: Preset, comment: str = "") -> bytes:
    return (comment + document_text(preset.document)).encode(errors="replace")


def _contents(lifted: Lifted, folder: Path) -> dict[Path, bytes]:
    contents = {folder / f"{preset.key}.toml": _encoded(preset) for preset in lifted.presets}
    if lifted.song:
        contents[folder / SONG] = lifted.song.midi
        contents[parts_file(folder / SONG)] = _encoded(lifted.song.parts, _PARTS_COMMENT)
    return contents


def write_folder(lifted: Lifted, folder: Path) -> None:
    contents = _contents(lifted, folder)
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"{folder} is not a folder; choose another name")
    if taken := next(filter(os.path.lexists, contents), None):
        raise InputError(f"{taken} exists already, so nothing was written; choose another folder")
    written = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in contents.items():
            with path.open("xb") as file:
                written.append(path)
                file.write(content)
    except BaseException as error:
        for path in written:
            with suppress(OSError):
                path.unlink()
        if isinstance(error, OSError):
            raise write_error(folder, error) from None
        raise
