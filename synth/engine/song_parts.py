"""A song plays with the preset that lies beside it as NAME.parts.toml, such as the one that `lift` writes."""

import os
from dataclasses import replace
from pathlib import Path

from synth.engine import cues
from synth.errors import InputError
from synth.files.midi_file import Song
from synth.sound import library

_PROGRAM_CHANGE = 0xC


def parts_file(song: Path) -> Path:
    return song.parent / f"{song.stem}.parts.toml"


def with_parts(song: Song, path: Path) -> Song:
    """That preset takes the place of any sounds in the song, and of the programs that a DAW may add."""
    if not os.path.lexists(parts_file(path)):
        return song
    try:
        cue = cues.choose(library.read_preset(parts_file(path)))
    except InputError as error:
        return replace(
            song, warnings=[*song.warnings, f"{error}; {path} plays without {parts_file(path).name}"]
        )
    programs = (
        index for index, status in enumerate(song.events.message_bytes(0)) if status >> 4 == _PROGRAM_CHANGE
    )
    dropped = sorted({*programs, *(index for index, _ in song.events.long_messages(cues.PREFIX))})
    return replace(song, events=song.events.without(dropped).opened_by(cue))
