"""From a tune's register writes to its notes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from synth.lift import psg_voices, sid_voices
from synth.lift.chords import with_chords
from synth.lift.frames import Frames, find_frames
from synth.lift.notes import Note, cut_into_notes
from synth.lift.voice import Lanes, Voice, is_sid
from synth.tunes.tune import Tune, WriteLog

_IN_TUNE = 0.03  # semitones


@dataclass(frozen=True)
class Transcription:
    frames: Frames
    tuning: float  # semitones from A at 440 Hz; the notes' pitches are without it
    voices: list[Voice]
    notes: list[Note]
    losses: list[str]


def _tuning(voices: list[Lanes]) -> float:
    """Many tunes have a note table for another machine's clock."""
    total = sum(np.exp(2j * np.pi * lanes.pitch) @ (lanes.level * lanes.is_tonal) for lanes in voices)
    tuning = float(np.angle(total)) / (2 * np.pi)
    return round(tuning, 2) if abs(tuning) > _IN_TUNE else 0


def transcribe(tune: Tune, log: WriteLog) -> Transcription:
    family = sid_voices if is_sid(log.chips[0].model) else psg_voices
    frames = find_frames(log.chips, family.REGISTERS, log.seconds)
    played = [(chip, lanes) for chip in log.chips for lanes in family.lanes(chip, frames)]
    tuning, voices = _tuning([lanes for _, lanes in played]), []
    for name, (chip, lanes) in zip(tune.voices, played, strict=False):
        left, right = (gain**2 for gain in chip.gains)
        pan, gain = (
            round(100 * (right - left) / (right + left)),
            math.sqrt((left + right) / 2) / family.ENGINE_GAIN,
        )
        voices.append(
            Voice(
                name,
                chip.model,
                pan,
                gain,
                replace(lanes, pitch=lanes.pitch - tuning, partner=lanes.partner - tuning),
            )
        )
    notes = [note for index, voice in enumerate(voices) for note in cut_into_notes(index, voice, frames.rate)]
    losses = dict.fromkeys(loss for chip in log.chips for loss in family.losses(chip, frames))
    return Transcription(frames, tuning, voices, with_chords(notes), list(losses))
