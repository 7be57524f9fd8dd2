"""Gives a converted instrument the factory loudness (see docs/reference/factory-presets.md)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from synth.engine.engine import LEFT_OUT, Engine
from synth.sound.parameters import INDEX
from synth.sound.preset import Preset
from synth.sound.preset_writer import edited
from synth.sound.programs import FACTORY_PROGRAMS

_RATE = 48_000
_TARGET_LUFS, _PEAK_LIMIT_DB = -18, -7
_MOST_GAIN_DB = 18
_SILENCE = 1e-3
_NOTES, _VELOCITY, _HELD_FRAMES = (60, 48, 72), 100, _RATE * 6 // 5
_WINDOW = _RATE // 5
# The shelf and the high-pass of ITU-R BS.1770 at 48 kHz, each as its numerator and denominator.
_K_WEIGHTING = (
    ((1.53512486, -2.69169619, 1.19839281), (1, -1.69065929, 0.73248077)),
    ((1, -2, 1), (1, -1.99004745, 0.99007225)),
)
_LUFS_OFFSET = -0.691
_TRANSFORM_SIZE = 1 << 16


def _note(engine: Engine, note: int) -> NDArray[np.float32]:
    """One side, since both are the same."""
    engine.panic()
    engine.render(_RATE // 50)
    engine.send(bytes([0x90, note, _VELOCITY]))
    return engine.render(_HELD_FRAMES)[:, 0]


def _loudest_lufs(clips: NDArray[np.float32]) -> NDArray[np.float64]:
    delay = np.exp(-2j * np.pi * np.fft.rfftfreq(_TRANSFORM_SIZE))
    spectra = np.fft.rfft(clips, _TRANSFORM_SIZE)
    for numerator, denominator in _K_WEIGHTING:
        spectra = spectra * np.polyval(numerator, delay.conj()) / np.polyval(denominator, delay.conj())
    energy = np.cumsum(np.fft.irfft(spectra) ** 2, axis=1)
    both_sides = 2 * (energy[:, _WINDOW:] - energy[:, :-_WINDOW]).max(axis=1) / _WINDOW
    return np.asarray(_LUFS_OFFSET + 10 * np.log10(both_sides + 1e-12))


def at_factory_level(preset: Preset, notes: Sequence[int] = _NOTES) -> Preset | None:
    """With its `voice.level` set, to half a decibel. None if it is silent."""
    engine = Engine(_RATE, preset, presets=[LEFT_OUT] * len(FACTORY_PROGRAMS))
    clips = np.array([_note(engine, note) for note in notes])
    peak = float(np.abs(clips).max())
    if peak < _SILENCE:
        return None
    gain = min(
        _TARGET_LUFS - _loudest_lufs(clips).mean(), _PEAK_LIMIT_DB - 20 * np.log10(peak), _MOST_GAIN_DB
    )
    values = list(preset.values)
    values[INDEX["voice.level"]] = round(2 * float(gain)) / 2
    return edited(preset, values=tuple(values))
