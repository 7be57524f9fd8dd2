"""Finds the tempo that puts the notes on a DAW's grid."""

from typing import NamedTuple

import numpy as np

from synth.lift.voice import Floats, Ints

TICKS_PER_BEAT = 960

_SHORTEST_STEP, _LONGEST_STEP = 0.055, 0.42  # seconds
_BIN = 0.004  # seconds
_NEARLY_AS_GOOD = 0.8
_USUAL_BEAT, _SLOWEST_BEAT = 0.5, 0.75
_FEWEST_ONSETS = 4
_MOST_SHIFT = 0.3  # seconds, to bring the first note onto a beat
_NEAR = 0.013  # seconds
_SNAP_FRAMES, _LEAST_SNAP = 1.15, 0.008


class Grid(NamedTuple):
    microseconds: int  # of a beat
    steps: int  # in a beat
    origin: float  # the time in the tune at which the song starts
    snap: float  # seconds

    def tick(self, seconds: float) -> int:
        return max(0, round((seconds - self.origin) * 1e6 / self.microseconds * TICKS_PER_BEAT))

    def ticks(self, seconds: Floats) -> Ints:
        return np.rint((seconds - self.origin) * 1e6 / self.microseconds * TICKS_PER_BEAT).astype(np.int64)

    def snapped(self, seconds: float) -> float:
        """A player starts notes on its frames, and some instruments are heard a frame later than others."""
        step = self.microseconds / 1e6 / self.steps
        nearest = self.origin + round((seconds - self.origin) / step) * step
        return nearest if abs(nearest - seconds) <= self.snap else seconds


def _strength(onsets: Floats, period: float) -> complex:
    return complex(np.exp(2j * np.pi * onsets / period).mean())


def _step(onsets: Floats) -> float:
    """The longest period that nearly all the onsets keep to."""
    counts = np.bincount(np.rint(onsets / _BIN).astype(np.int64))
    size = 1 << (8 * len(counts) + 1024).bit_length()
    strengths, rates = np.abs(np.fft.rfft(counts, size)), np.fft.rfftfreq(size, _BIN)
    strengths *= (rates > 1 / _LONGEST_STEP) & (rates < 1 / _SHORTEST_STEP)
    place = int((strengths >= _NEARLY_AS_GOOD * strengths.max()).argmax())
    while strengths[place + 1] > strengths[place]:
        place += 1
    return float(1 / rates[place])


def _refined(onsets: Floats, step: float) -> tuple[float, float]:
    """The step and the time of one, fitted to the onsets that agree best."""
    origin = float(np.angle(_strength(onsets, step))) / (2 * np.pi) * step
    for reach in (step / 3, _NEAR, _NEAR / 2):
        counts = np.rint((onsets - origin) / step)
        errors = onsets - origin - counts * step
        nearness = (np.abs(errors - np.linspace(-step / 4, step / 4, 41)[:, None]) < reach).sum(axis=1)
        middle = np.linspace(-step / 4, step / 4, 41)[nearness == nearness.max()]
        is_near = np.abs(errors - middle[len(middle) // 2]) < reach
        if len(set(counts[is_near])) > 1 and is_near.mean() > 0.4:
            step, origin = np.polyfit(counts[is_near], onsets[is_near], 1).tolist()
    return step, origin


def find_grid(onsets: Floats, frame_rate: float) -> Grid:
    if len(set(onsets.tolist())) < _FEWEST_ONSETS:
        return Grid(round(_USUAL_BEAT * 1e6), 4, 0, 0)
    step, origin = _refined(onsets, _step(onsets))
    threes, twos = (
        max(abs(_strength(onsets, step * count)) for count in counts) for counts in ((3, 6), (2, 4, 8))
    )
    counts = (3, 6, 12) if threes > 1.5 * twos and 3 * step < _SLOWEST_BEAT else (1, 2, 4, 8)
    steps = min(counts, key=lambda count: abs(np.log(count * step / _USUAL_BEAT)))
    first = origin + round((onsets.min() - origin) / step) * step
    for unit in (4 * steps * step, steps * step, step):
        origin = first - max(0, round(first / unit)) * unit
        if abs(origin) <= _MOST_SHIFT:
            break
    return Grid(round(steps * step * 1e6), steps, origin, max(_SNAP_FRAMES / frame_rate, _LEAST_SNAP))
