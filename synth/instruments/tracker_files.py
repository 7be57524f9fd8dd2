"""Tells the files of trackers apart, and converts the instruments in them."""

from pathlib import Path
from typing import NamedTuple

from synth.errors import InputError
from synth.instruments import goattracker_file, goattracker_frames, sidwizard_file, sidwizard_frames
from synth.instruments.program import Losses, Program
from synth.instruments.sid_program import FRAME_RATE, convert
from synth.sound.preset import Preset

MAX_BYTES = 64 * 1024  # of an instrument's file
INSTRUMENT_SUFFIXES = (".ins", ".swi")
SONG_SUFFIX = ".sng"


class Converted(NamedTuple):
    preset: Preset
    losses: list[str]  # what does not carry over


def is_instrument(path: Path, content: bytes) -> bool:
    """A file that only has the name of one counts, so that its error says what is wrong with it."""
    is_marked = goattracker_file.is_instrument(content) or sidwizard_file.is_instrument(content)
    return is_marked or path.suffix.lower() in INSTRUMENT_SUFFIXES


def refuse_song(path: Path, content: bytes) -> None:
    if goattracker_file.is_song(content):
        raise InputError(
            f"{path} is a GoatTracker song; `sidsynth lift` makes presets of its instruments, "
            "and GoatTracker exports it as a .sid to play (F9)"
        )


def from_goattracker(
    instrument: goattracker_file.Instrument, stem: str, description: str = "A GoatTracker instrument."
) -> Converted:
    """The key's ending keeps it apart from a factory preset of the same name."""
    losses, naming = (
        Losses(),
        {"key": f"{stem}-ins", "name": instrument.name or stem, "description": description},
    )
    preset = convert(goattracker_frames.frames(instrument, losses), Program(FRAME_RATE), losses, **naming)
    return Converted(preset, list(losses))


def from_sidwizard(instrument: sidwizard_file.Instrument, stem: str) -> Converted:
    losses, program = Losses(), Program(FRAME_RATE)
    naming = {
        "key": f"{stem}-swi",
        "name": instrument.name or stem,
        "description": "A SID-Wizard instrument.",
    }
    preset = convert(sidwizard_frames.frames(instrument, program, losses), program, losses, **naming)
    return Converted(preset, list(losses))


def convert_instrument(path: Path, content: bytes) -> Converted:
    is_sidwizards = sidwizard_file.is_instrument(content) or path.suffix.lower() == ".swi"
    if is_sidwizards and not goattracker_file.is_instrument(content):
        return from_sidwizard(sidwizard_file.read_instrument(content), path.stem)
    return from_goattracker(goattracker_file.read_instrument(content), path.stem)
