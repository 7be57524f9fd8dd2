"""Finds the frames of a player routine in the times of its writes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from synth.lift.voice import Flags, Floats, Ints
from synth.tunes.tune import ChipWrites

_USUAL_PERIOD, _LONGEST_PERIOD, _SHORTEST_PERIOD = 0.02, 0.0215, 0.0022  # seconds
_COMMON_SHARE = 0.08  # of the gaps between writes; a faster beat that has fewer is passed over
_SAMPLE_RUN, _SAMPLE_GAP = 12, 0.001  # so many changes of one register, this close on average


@dataclass(frozen=True)
class Frames:
    starts: Floats  # seconds
    rate: float

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def ends(self) -> Floats:
        return np.append(self.starts[1:], self.starts[-1] + 1 / self.rate)

    def of(self, seconds: Floats) -> Ints:
        return np.maximum(np.searchsorted(self.starts, seconds, "right") - 1, 0)


def register_at(chip: ChipWrites, register: int, seconds: Floats, at_first: int = 0) -> Ints:
    """Its value just before each of those times."""
    own = chip.registers == register
    values = np.append(at_first, chip.values[own]).astype(np.int64)
    return values[np.searchsorted(chip.seconds[own], seconds)]


def _changes(chip: ChipWrites, register: int) -> Floats:
    own = chip.registers == register
    return np.asarray(chip.seconds[own][np.diff(chip.values[own].astype(np.int64), prepend=-1) != 0])


def _is_sample(changes: Floats) -> Flags:
    if len(changes) <= _SAMPLE_RUN:
        return np.zeros(len(changes), bool)
    is_quick = changes[_SAMPLE_RUN:] - changes[:-_SAMPLE_RUN] < _SAMPLE_RUN * _SAMPLE_GAP
    return np.convolve(is_quick, np.ones(_SAMPLE_RUN + 1)) > 0


def sample_frames(chip: ChipWrites, register: int, frames: Frames) -> Flags:
    """Those in which the register moves at an audio rate."""
    changes = _changes(chip, register)
    return np.bincount(frames.of(changes[_is_sample(changes)]), minlength=len(frames)) > 0


def _period(changes: Sequence[Floats]) -> float:
    gaps = np.concatenate([np.diff(each) for each in changes])
    gaps = gaps[gaps > _SHORTEST_PERIOD]
    if not len(gaps):
        return _USUAL_PERIOD
    shortest = np.quantile(gaps, _COMMON_SHARE, method="lower")
    period = float(gaps[(gaps > 0.7 * shortest) & (gaps < 1.4 * shortest)].mean())
    return period / math.ceil(period / _LONGEST_PERIOD)


def find_frames(chips: Sequence[ChipWrites], registers: int, seconds: float) -> Frames:
    """A frame starts with each burst of writes, and evenly between bursts that lie far apart."""
    changes = [_changes(chip, register) for chip in chips for register in range(registers)]
    changes = [each[~_is_sample(each)] for each in changes]
    period, times = _period(changes), np.unique(np.concatenate([[0.0], *changes]))
    following = np.searchsorted(times, times + period / 2)
    bursts, place = [], 0
    while place < len(times) and times[place] < seconds - period / 2:
        bursts.append(times[place])
        place = following[place]
    bounds = np.append(bursts or [0.0], seconds)
    gaps = np.diff(bounds)
    counts = np.maximum(1, np.rint(gaps / period))
    starts = np.interp(np.arange(counts.sum()), np.append(0, np.cumsum(counts)), bounds)
    inner = slice(1, -1) if len(gaps) > 2 else slice(None)  # the first and the last are cut short
    return Frames(starts, round(max(float(counts[inner].sum() / gaps[inner].sum()), 1 / _LONGEST_PERIOD), 2))
