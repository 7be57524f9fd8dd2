"""From a value for each frame to a step table: finds the loop, and shortens what is too long."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from synth._native import lib
from synth.instruments.goattracker_frames import FRAME_RATE
from synth.sound.preset import StepTable

MAX_STEPS: int = lib.TABLE_MAX_STEPS
Values = NDArray[np.float64]

# A step over this part of the whole range is a wrap or a jump, which must not become a slide.
_LEAP = 0.25


def _intro_and_period(values: Values) -> tuple[int, int]:
    """The shortest pair whose loop is seen to come twice."""
    best = len(values) - 1, 1
    for period in range(1, len(values) // 2):
        if period >= sum(best):
            break
        differs = (values[period:] != values[:-period])[::-1]
        intro = len(differs) - int(differs.argmax()) if differs.any() else 0
        if intro + period < sum(best) and intro + 2 * period <= len(values):
            best = intro, period
    return best


def _table(steps: Values, intro: int, rate: float = FRAME_RATE, smooth: bool = False) -> StepTable:
    loop = intro + 1 if intro + 1 < len(steps) else None
    return StepTable(tuple(steps.tolist()), loop, rate, smooth)


def _played(steps: Values, intro: int, positions: NDArray[np.int64]) -> Values:
    return steps[np.where(positions < intro, positions, intro + (positions - intro) % (len(steps) - intro))]


def _error(played: Values, values: Values, is_sweep: bool) -> float:
    """Most notes are short, so an early frame counts for more."""
    gaps = np.abs(played - values) if is_sweep else played != values
    return float(np.sum(gaps / (FRAME_RATE + np.arange(len(values))) ** 2))


def _cut(values: Values, is_sweep: bool) -> tuple[StepTable, float]:
    """The first steps as they are, with the loop that best follows the rest."""
    steps, near = values[:MAX_STEPS], values[: 3 * MAX_STEPS]
    intro = min(
        reversed(range(MAX_STEPS)),
        key=lambda intro: _error(_played(steps, intro, np.arange(len(near))), near, is_sweep),
    )
    return _table(steps, intro), _error(_played(steps, intro, np.arange(len(values))), values, is_sweep)


def _thinned(values: Values, intro: int, period: int) -> tuple[StepTable, float]:
    """All of it in longer steps. A loop keeps its length in time."""
    loop_steps = max(1, (MAX_STEPS - 1) * period // (intro + period))
    stride = max(period / loop_steps, intro / (MAX_STEPS - loop_steps))
    intro_steps = min(math.ceil(intro / stride), MAX_STEPS - loop_steps)
    frames = np.rint(np.arange(intro_steps + loop_steps) * stride).astype(np.int64)
    steps = values[np.minimum(frames, len(values) - 1)]
    smooth = bool(np.abs(np.diff(steps, append=steps[intro_steps])).max() <= _LEAP * np.ptp(values))
    positions = np.arange(len(values)) / stride
    whole = positions.astype(np.int64)
    played = _played(steps, intro_steps, whole)
    if smooth:
        played = played + (positions - whole) * (_played(steps, intro_steps, whole + 1) - played)
    return _table(steps, intro_steps, round(FRAME_RATE / stride, 4), smooth), _error(played, values, True)


def step_table(frames: Sequence[float], is_sweep: bool) -> tuple[StepTable, str | None]:
    """The table, and what was done to make it fit. Only a sweep has values between its steps."""
    values = np.array(frames, np.float64)
    intro, period = _intro_and_period(values)
    if intro + period <= MAX_STEPS:
        return _table(values[: intro + period], intro), None
    cut, cut_error = _cut(values, is_sweep)
    if is_sweep:
        thinned, error = _thinned(values, intro, period)
        if error < cut_error:
            return thinned, f"it moves {thinned.rate:.3g} times a second in place of {FRAME_RATE}"
    return cut, f"only its first {MAX_STEPS / FRAME_RATE:.1f} seconds are exact"
