"""Turns a song into the engine's commands, and into audio."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from synth.engine import cues, sequence
from synth.engine.commands import SONG_END, pair_song_notes, song_midi
from synth.engine.engine import Engine
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.engine.sequence import BLOCK_FRAMES, CommandSequence
from synth.engine.song_parts import with_parts
from synth.engine.song_presets import song_presets
from synth.errors import InputError
from synth.files.audio_blocks import Audio, silence
from synth.files.midi_file import Song, read_song
from synth.files.song_events import SongEvents
from synth.sound.ext_in import filter_preset
from synth.sound.library import GENERAL_MIDI
from synth.sound.preset import Preset

if TYPE_CHECKING:
    from synth.files.input_wav import InputWav

# For the notes: the SID's longest release takes 24 seconds. The effects' tail comes on top.
MAX_TAIL_SECONDS = 30

_SEQUENCE_EVENTS = 8192
_TAIL_STEPS_PER_SECOND = 50


def load_song(path: str | Path, first_seconds: float | None = None) -> Song:
    """A MIDI file's song, without any cue that cannot be followed."""
    song = with_parts(read_song(path, first_seconds), Path(path))
    reader = cues.CueReader(USUAL_MAPPINGS, keeps_sound=False)
    faults: dict[bytes, InputError] = {}
    song_cues = dict(song.events.long_messages(cues.PREFIX))
    for cue in dict.fromkeys(song_cues.values()):
        try:
            list(reader.read(cue))
        except InputError as error:
            faults[cue] = error
    if not faults:
        return song
    warning = f"{path} has a recorded setting that is skipped: {next(iter(faults.values()))}"
    kept = song.events.without(index for index, cue in song_cues.items() if cue in faults)
    return replace(song, events=kept, warnings=[*song.warnings, warning])


def command_sequences(
    song: Song, sample_rate: int, preset: Preset | None = None, mappings: Mappings = USUAL_MAPPINGS
) -> Iterator[CommandSequence]:
    """The song's commands, packed a few thousand at a time as they are needed. The last is SONG_END."""
    reader = cues.CueReader(mappings, keeps_sound=preset is not None)
    for start in range(0, len(song.events), _SEQUENCE_EVENTS):
        events = song.events.between(start, start + _SEQUENCE_EVENTS)
        yield CommandSequence.of_events(events, sample_rate, _long_commands(events, reader))
    yield CommandSequence.of_one(round(song.seconds * sample_rate), SONG_END)


def _long_commands(events: SongEvents, reader: cues.CueReader) -> Iterator[tuple[int, bytes]]:
    for index, message in events.long_messages():
        if message.startswith(cues.PREFIX):
            yield index, pair_song_notes(False)  # a take's notes are a keyboard's
            yield from ((index, command) for command in reader.read(message))
        else:
            yield index, song_midi(message, events.port(index))


def tail_is_over(seconds_past_end: float, voices: int, effects_seconds: float) -> bool:
    """Whether all is silent after a song's end, or else has had the longest time that it can need."""
    return not (voices or effects_seconds) or seconds_past_end >= MAX_TAIL_SECONDS + effects_seconds


def render_song(
    song: Song,
    sample_rate: int,
    preset: Preset | None = None,
    mappings: Mappings = USUAL_MAPPINGS,
    wav: "InputWav | None" = None,
    effects: bool = False,
) -> Iterator[Audio]:
    """Blocks of stereo frames, until `wav`, the last note and its echoes are over.

    With no preset, the song chooses. With `effects`, its CC 91 and 93 are followed.
    """
    engine = song_engine(song, sample_rate, preset, mappings, wav is not None)
    if effects:
        engine.follow_song_effects()
    return play_song(engine, song, preset, wav)


def song_engine(
    song: Song, sample_rate: int, preset: Preset | None, mappings: Mappings, has_input: bool = False
) -> Engine:
    keyboard_preset = preset or (filter_preset() if has_input else GENERAL_MIDI)  # which takes the input
    engine = Engine(sample_rate, keyboard_preset, mappings, song_presets(song.events))
    engine.prepare_song(preset)
    return engine


def play_song(
    engine: Engine, song: Song, preset: Preset | None, wav: "InputWav | None" = None
) -> Iterator[Audio]:
    sample_rate, mappings = engine.sample_rate, engine.mappings
    samples = wav.reader(sample_rate) if wav else None

    def render(frames: int) -> Audio:
        audio = silence(frames)
        engine.render_into(audio, samples.read(frames) if samples else None)
        return audio

    yield from sequence.play(engine, command_sequences(song, sample_rate, preset, mappings), samples)
    input_end = round(wav.seconds * sample_rate) if wav else 0
    for start in range(round(song.seconds * sample_rate), input_end, BLOCK_FRAMES):
        yield render(min(BLOCK_FRAMES, input_end - start))
    for step in itertools.count(1):
        yield render(sample_rate // _TAIL_STEPS_PER_SECOND)
        if tail_is_over(step / _TAIL_STEPS_PER_SECOND, engine.voices, engine.tail_seconds):
            return
