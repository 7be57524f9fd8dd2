"""A song as the registers of real chips, frame by frame."""

from typing import NamedTuple

from synth._native import ffi, lib
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.engine.playback import play_song, song_engine
from synth.engine.real_chips import Frame, RealChips
from synth.files.midi_file import Song
from synth.sound.preset import Preset

_SAMPLE_RATE = 48_000  # `render`'s usual rate, so that each event falls in the same frame
_MOST_FRAMES_IN_A_BLOCK = 128


class Score(NamedTuple):
    chips: RealChips
    frames: list[Frame]  # the last is silent
    losses: list[str]


def song_score(
    song: Song, chips: RealChips, preset: Preset | None = None, mappings: Mappings = USUAL_MAPPINGS
) -> Score:
    engine = song_engine(song, _SAMPLE_RATE, preset, mappings)
    engine.use_real_chips(chips)
    frames: list[Frame] = []
    unread = ffi.new("RegisterFrame[]", _MOST_FRAMES_IN_A_BLOCK)
    for _ in play_song(engine, song, preset):
        frames += map(chips.frame_of, unread[0 : lib.engine_read_frames(engine.handle, unread, len(unread))])
    return Score(chips, frames, engine.losses)
