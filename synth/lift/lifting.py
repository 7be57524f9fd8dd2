"""Lifts a tune, or a tracker's file: its presets and, from a tune, its song."""

from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np

from synth.engine import cues
from synth.errors import InputError
from synth.files.midi_file import MAX_FILE_BYTES
from synth.files.text import read_bytes
from synth.instruments.level import at_factory_level
from synth.lift.fitting import Instrument, fit
from synth.lift.grid import Grid, find_grid
from synth.lift.grouping import group
from synth.lift.lifted import Lifted, LiftedSong, credit_line
from synth.lift.naming import distinct_names, file_stem, kind_of
from synth.lift.parts import Part, arrange, zone_of
from synth.lift.performance import key_changes, perform
from synth.lift.song_file import song_file
from synth.lift.tracker_lifting import is_tracker_file, lift_tracker_file
from synth.lift.transcription import Transcription, transcribe
from synth.limits import LIFT_SECONDS
from synth.sound.document import naming
from synth.sound.preset import Preset
from synth.sound.preset_writer import edited
from synth.tunes.formats import tune_of
from synth.tunes.tune import Tune

MOST_PRESETS = 31  # and the one that plays the song

_LONGEST_TITLE = 16  # in a preset's name


def _short_title(title: str) -> str:
    """Whole words, if it has any."""
    words = title.replace("_", " ").partition(" (")[0].split()
    while len(words) > 1 and len(" ".join(words)) > _LONGEST_TITLE:
        words.pop()
    return " ".join(words)[:_LONGEST_TITLE].rstrip(" ,:;-(&")


def _finished(instrument: Instrument, **naming: str) -> Instrument:
    """Its level is matched where the tune plays it."""
    preset = edited(instrument.preset, **naming)
    key = int(np.median([note.keys[0] for note in instrument.notes]))
    return replace(instrument, preset=at_factory_level(preset, [key]) or preset)


def _grid(music: Transcription) -> Grid:
    frames = [note.start + frame for note in music.notes for frame in key_changes(note)]
    return find_grid(music.frames.starts[frames], music.frames.rate)


def _song(tune: Tune, music: Transcription, parts: list[Part], seconds: float) -> LiftedSong:
    credit, grid = credit_line(tune.title, tune.author), _grid(music)
    preset = edited(
        Preset(
            "",
            f"Song Parts ({_short_title(tune.title)})",
            f"Plays the channels of the song lifted from {credit}.",
        ),
        zones=tuple(zone_of(part, music.voices[part.voice]) for part in parts),
    )
    tracks = [
        (part.name, events)
        for _, sharing in groupby(parts, lambda part: part.channel)
        for part, events in perform(list(sharing), music.frames, grid, music.tuning).items()
    ]
    midi = song_file(tune.title, tune.author, cues.choose(preset), grid, seconds, tracks)
    return LiftedSong(preset, midi, 60e6 / grid.microseconds, seconds)


def lift_tune(tune: Tune, seconds: float = LIFT_SECONDS, with_song: bool = True) -> Lifted:
    name = tune.file.path if tune.file else tune.title
    if not tune.log_writes:
        raise InputError(f"{name} is not a C64 tune or a PSG log, so it has nothing to lift")
    log = tune.log_writes(min(seconds, tune.seconds or seconds))
    music = transcribe(tune, log)
    if not music.notes:
        why = (
            "plays only samples, which cannot become presets"
            if music.losses
            else f"is silent for {log.seconds:.3g} s"
        )
        raise InputError(f"{name} {why}; try another --song, or more --seconds")
    rate = music.frames.rate
    groups = sorted(
        group(music.notes, rate, MOST_PRESETS),
        key=lambda notes: -sum(note.lanes.level.sum() + 1 for note in notes),
    )
    instruments = [fit(notes, rate) for notes in groups]
    kinds = [kind_of(each, rate) for each in instruments]
    names, description = (
        distinct_names(instruments, kinds),
        f"Lifted from {credit_line(tune.title, tune.author)}.",
    )
    instruments = [
        _finished(
            each,
            key=file_stem(number, name),
            name=f"{name} ({_short_title(tune.title)})",
            description=description,
            category=kind.category,
        )
        for number, (each, kind, name) in enumerate(zip(instruments, kinds, names, strict=True), 1)
    ]
    parts = arrange(instruments, names, [kind.drum_key for kind in kinds], music.voices)
    losses = [*tune.warnings, *filter(None, [log.fault]), *(f"{name}: {loss}" for loss in music.losses)]
    return Lifted(
        tune.heading,
        [each.preset for each in instruments],
        losses,
        _song(tune, music, parts, log.seconds) if with_song else None,
    )


def lift(path: Path, song: int | None = None, seconds: float = LIFT_SECONDS) -> Lifted:
    content = read_bytes(path, MAX_FILE_BYTES)
    if is_tracker_file(path, content):
        with naming(path):
            return lift_tracker_file(path, content)
    tune = tune_of(path, content, song, seconds)
    if not tune:
        raise InputError(f"{path} is a MIDI file, which has notes already; give a C64 tune or a PSG log")
    return lift_tune(tune, seconds)
