"""One voice of a tune, frame by frame, in a preset's terms and the same for either chip."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from synth.instruments.program import NOISE, SHAPES

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

ATTACK, DECAY, SUSTAIN, RELEASE = range(4)
AUDIBLE = 0.012  # of full level


@dataclass(frozen=True)
class Lanes:
    """Each has a value for each frame."""

    strike: Flags  # a note starts
    gate: Flags
    level: Floats  # of the envelope, or of a PSG's volume, from 0 to 1; 0 while nothing can be heard
    volume: Floats  # of the whole chip, from 0 to 1
    envelope: Ints  # attack, decay, sustain and release
    waveform: Ints  # as a step of a waveform table
    pitch: Floats  # a MIDI note
    partner: Floats  # the pitch that drives sync or ring modulation, or of the tone over a buzzer
    duty: Floats  # %
    filter_outputs: Ints  # 0 if the voice goes round the filter
    cutoff: Floats  # log2 of Hz
    resonance: Ints
    noise_period: Floats

    def __len__(self) -> int:
        return len(self.gate)

    def __getitem__(self, frames: slice | Ints) -> "Lanes":
        return Lanes(*(lane[frames] for lane in vars(self).values()))

    @property
    def is_tonal(self) -> Flags:
        return self.waveform & (SHAPES ^ NOISE) > 0


@dataclass(frozen=True)
class Voice:
    name: str
    chip: str
    pan: float  # %
    gain: float  # of its chip in the tune's mix, against that of a note at the usual velocity
    lanes: Lanes


def is_sid(chip: str) -> bool:
    return chip in ("6581", "8580")


def midi_pitch(hz: Floats) -> Floats:
    return np.asarray(69 + 12 * np.log2(np.maximum(hz, 1) / 440))
