"""A MIDI file as a file for the real machines."""

import math
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.engine.playback import load_song
from synth.engine.real_chips import PSGS, SIDS, Frame, RealChips
from synth.errors import InputError
from synth.files.midi_file import Song
from synth.hardware import c64_files, psg_files
from synth.hardware.asid import CONTROLS, GATE
from synth.hardware.credits import Credits, credits_of
from synth.hardware.score import Score, song_score
from synth.hardware.sid_packing import OutOfRoomError, pack
from synth.sound.preset import Preset
from synth.tunes.formats import open_tune

# A very long song's start is tried first, so that a refusal need not wait for all of it to be played.
_TRIAL_SECONDS = (300, 900, 2700)
_PSG_LEVELS = slice(8, 11)


class Format(NamedTuple):
    models: tuple[str, ...]
    most_chips: int
    write: Callable[[Score, Credits], bytes]
    stored_text: Callable[[str], str] = str


FORMATS = {
    ".sid": Format(SIDS, 3, c64_files.psid_file, c64_files.psid_text),
    ".prg": Format(SIDS, 3, c64_files.prg_file, c64_files.screen_text),
    ".vgm": Format(PSGS, 2, psg_files.vgm_file),
    ".vgz": Format(PSGS, 2, psg_files.vgz_file),
    ".ym": Format(PSGS, 1, psg_files.ym_file, psg_files.ym_text),
}


class Settings(NamedTuple):
    format: Format
    chips: RealChips
    preset: Preset | None = None
    mappings: Mappings = USUAL_MAPPINGS
    seconds: float | None = None
    title: str | None = None
    author: str | None = None


class Export(NamedTuple):
    content: bytes
    seconds: float
    warnings: list[str]


def export_song(source: Path, settings: Settings) -> Export:
    _refuse_tune(source)
    song = load_song(source, settings.seconds)
    credits = credits_of(song, source.stem, settings.title, settings.author)
    try:
        for seconds in _TRIAL_SECONDS:
            if settings.chips.are_sids and song.seconds > 2 * seconds:
                _pack_start(source, settings, seconds)
        score = _score(song, settings)
        content = settings.format.write(score, credits)
    except OutOfRoomError as error:
        seconds = _seconds_that_fit(source, settings, error.frame)
        raise InputError(
            f"{source} does not fit in a C64's memory on {settings.chips}; its first {seconds} seconds do, "
            f"so give --seconds {seconds}" + (", or fewer --chips" if settings.chips.number > 1 else "")
        ) from None
    respelled = [
        f"the {name} is stored as {stored!r}; --{name} gives another"
        for name, text in (("title", credits.title), ("author", credits.author))
        if (stored := settings.format.stored_text(text)) != text
    ]
    length = len(score.frames) / settings.chips.frames_per_second
    return Export(content, length, [*song.warnings, *score.losses, *respelled])


def _refuse_tune(source: Path) -> None:
    tune = None
    with suppress(InputError):  # the MIDI reader says what is wrong with any other file
        tune = open_tune(source)
    if tune:
        raise InputError(f"{source} is a chip tune already; export takes a MIDI file or a recorded take")


def _score(song: Song, settings: Settings) -> Score:
    """It ends in silence, wherever it is cut."""
    chips = settings.chips
    score = song_score(song, chips, settings.preset, settings.mappings)
    frames = score.frames
    if settings.seconds is not None:
        frames = frames[: math.ceil(settings.seconds * chips.frames_per_second)]
    return score._replace(frames=[*frames, _silenced(frames[-1], chips)])


def _silenced(frame: Frame, chips: RealChips) -> Frame:
    silent = [bytearray(registers) for registers in frame]
    for registers in silent:
        if chips.are_sids:
            for control in CONTROLS:
                registers[control : control + 3] = registers[control] & ~GATE, 0, 0  # the quickest release
        else:
            registers[_PSG_LEVELS] = 0, 0, 0
    return tuple(map(bytes, silent))


def _pack_start(source: Path, settings: Settings, seconds: int) -> None:
    """Just as --seconds would."""
    pack(_score(load_song(source, seconds), settings._replace(seconds=seconds)).frames, c64_files.SONG_ROOM)


def _seconds_that_fit(source: Path, settings: Settings, frames: int) -> int:
    """Tried out, since a song that is cut packs a little differently at its end."""
    seconds = int(frames / settings.chips.frames_per_second)
    while True:
        with suppress(OutOfRoomError):
            _pack_start(source, settings, seconds)
            return seconds
        seconds -= 1
