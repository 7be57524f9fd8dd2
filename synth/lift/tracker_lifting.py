"""Lifts the instruments of a tracker's file, which keep the names that their author gave them."""

import re
from pathlib import Path

from synth._native import lib
from synth.errors import InputError
from synth.instruments import goattracker_file, tracker_files
from synth.instruments.program import NOISE
from synth.instruments.sid_program import SILENT
from synth.lift.lifted import Lifted, credit_line
from synth.lift.naming import arpeggio_name, file_stem
from synth.sound.preset import Preset
from synth.sound.preset_writer import edited

_CATEGORIES_BY_NAME = {
    "drums": r"drum|kick|snar|hat|tom\b|clap|conga|cymb|perc",
    "bass": r"bass",
    "arp": r"\barp|chord",
    "pad": r"pad|string",
    "effects": r"fx|effect",
    "keys": r"piano|organ|bell",
    "lead": r"lead|solo",
}


def _is_song(path: Path, content: bytes) -> bool:
    return goattracker_file.is_song(content) or path.suffix.lower() == tracker_files.SONG_SUFFIX


def is_tracker_file(path: Path, content: bytes) -> bool:
    return _is_song(path, content) or tracker_files.is_instrument(path, content)


def _category(preset: Preset) -> str:
    """By its name, or else by how its tables end."""
    for category, words in _CATEGORIES_BY_NAME.items():
        if re.search(words, preset.name, re.IGNORECASE):
            return category
    last = {lane: table.steps[-1] for lane, table in preset.tables.items()}
    if (
        int(last.get("waveform", preset["osc1.waveform"])) & NOISE
        or last.get("pitch", 0) >= lib.TABLE_FIXED_PITCH
    ):
        return "drums"
    return "arp" if preset["arpeggiator.pattern"] or arpeggio_name(preset) is not None else "lead"


def lift_tracker_file(path: Path, content: bytes) -> Lifted:
    if _is_song(path, content):
        song = goattracker_file.read_song(content)
        heading = credit_line(song.title or path.stem, song.author)
        description = f"From the GoatTracker song {heading}."
        converted = [
            tracker_files.from_goattracker(each, path.stem, description)
            for each in song.instruments
            if each.wave.start
        ]
    else:
        heading, converted = path.name, [tracker_files.convert_instrument(path, content)]
    losses = [
        f"{path}: {preset.name}: {loss}"
        for preset, own in converted
        for loss in ([f"{SILENT}, so it is left out"] if SILENT in own else own)
    ]
    presets = [preset for preset, own in converted if SILENT not in own]
    if not presets:
        raise InputError("it has no instrument that makes a sound; is it the right file?")
    return Lifted(
        heading,
        [
            edited(each, key=file_stem(number, each.name), category=_category(each))
            for number, each in enumerate(presets, 1)
        ],
        losses,
    )
