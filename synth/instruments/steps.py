"""From a value for each frame to a step table: finds the loop, and shortens what is too long."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from synth._native import lib
from synth.sound.preset import StepTable

MAX_STEPS: int = lib.TABLE_MAX_STEPS
Values = NDArray[np.float64]

# A step over this part of the whole range is a wrap or a jump, which must not become a slide.
_LEAP = 0.25
# For measured values. A step is worth this many wrong frames at the note's start, and a frame counts half
# after so many seconds.
_STEP_COST, _SWEEP_STEP_COST, _HALF_WEIGHT_SECONDS = 0.01, 0.12, 0.16
_LOOPS_TRIED = 6
_STRIDES = (2, 3, 4, 6, 8)
_SWEEP_LENGTHS = (2, 3, 4, 5, 6, 7, 9, 11, 13, 16, 20, 24, 32, 48)
_SLOWEST_RATE = 0.1


def played(table: StepTable, frames: int, rate: float) -> Values:
    """The table's value at the start of each frame."""
    steps, intro = np.array(table.steps), (table.loop or len(table.steps)) - 1
    positions = np.arange(frames) * (float(table.rate) / rate) + 1e-6
    whole = positions.astype(np.int64)
    values, following = (
        steps[np.where(each < intro, each, intro + (each - intro) % (len(steps) - intro))]
        for each in (whole, whole + 1)
    )
    return values + (positions - whole) * (following - values) if table.smooth else values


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


def _table(steps: Values, intro: int, rate: float, smooth: bool = False) -> StepTable:
    loop = intro + 1 if intro + 1 < len(steps) else None
    return StepTable(tuple(steps.tolist()), loop, rate, smooth)


def _error(table: StepTable, values: Values, rate: float, is_sweep: bool) -> float:
    """Most notes are short, so an early frame counts for more."""
    heard = played(table, len(values), rate)
    gaps = np.abs(heard - values) if is_sweep else heard != values
    return float(np.sum(gaps / (rate + np.arange(len(values))) ** 2))


def _cut(values: Values, rate: float, is_sweep: bool) -> StepTable:
    """The first steps as they are, with the loop that best follows the rest."""
    tables = (_table(values[:MAX_STEPS], intro, rate) for intro in reversed(range(MAX_STEPS)))
    return min(tables, key=lambda table: _error(table, values[: 3 * MAX_STEPS], rate, is_sweep))


def _thinned(values: Values, intro: int, period: int, rate: float, most_steps: int) -> StepTable:
    """All of it in longer steps. A loop keeps its length in time."""
    loop_steps = max(1, (most_steps - 1) * period // (intro + period))
    stride = max(period / loop_steps, intro / (most_steps - loop_steps))
    intro_steps = min(math.ceil(intro / stride), most_steps - loop_steps)
    frames = np.rint(np.arange(intro_steps + loop_steps) * stride).astype(np.int64)
    steps = values[np.minimum(frames, len(values) - 1)]
    leaps = np.abs(np.diff(values[: intro + period + 1])) > _LEAP * np.ptp(values)
    return _table(steps, intro_steps, max(_SLOWEST_RATE, round(rate / stride, 4)), not leaps.any())


def step_table(frames: Sequence[float], rate: float, is_sweep: bool) -> tuple[StepTable, str | None]:
    """The table, and what was done to make it fit. Only a sweep has values between its steps."""
    values = np.array(frames, np.float64)
    intro, period = _intro_and_period(values)
    if intro + period <= MAX_STEPS:
        return _table(values[: intro + period], intro, rate), None
    cut = _cut(values, rate, is_sweep)
    if is_sweep:
        thinned = _thinned(values, intro, period, rate, MAX_STEPS)
        if _error(thinned, values, rate, True) < _error(cut, values, rate, True):
            return thinned, f"it moves {thinned.rate:.3g} times a second in place of {rate}"
    return cut, f"only its first {MAX_STEPS / rate:.1f} seconds are exact"


def _likely_loops(values: Values, weights: Values, tolerance: float) -> list[tuple[int, int]]:
    """Intros and periods, judged by how well each frame repeats the one a period before."""
    costs = []
    for period in range(2, 2 * len(values) // 3 + 1):
        misses = weights[period:] * (np.abs(values[period:] - values[:-period]) > tolerance)
        repeated = max(2, period // 2)  # frames of a second round must have been seen
        by_intro = (np.cumsum(misses[::-1])[::-1] + _STEP_COST * np.arange(period, len(values)))[
            : len(misses) - repeated + 1
        ]
        if len(by_intro):
            costs.append((float(by_intro.min()), int(by_intro.argmin()), period))
    return [(intro, period) for _, intro, period in sorted(costs)[:_LOOPS_TRIED]]


def fitted_table(frames: Sequence[float], rate: float, is_sweep: bool, tolerance: float) -> StepTable:
    """A short table for values that were measured, and so are few and not exact."""
    values = np.array(frames, np.float64)
    weights = 1 / (1 + np.arange(len(values)) / (_HALF_WEIGHT_SECONDS * rate))

    def cost(table: StepTable) -> float:
        misses = np.clip(np.abs(played(table, len(values), rate) - values) / tolerance - 1, 0, 1)
        return float(weights @ misses) + (_SWEEP_STEP_COST if is_sweep else _STEP_COST) * len(table.steps)

    misses_if_held = np.triu(np.abs(values - values[:, None]) > tolerance) @ weights
    held = int(np.argmin(misses_if_held + _STEP_COST * np.arange(len(values))))
    tables = [_table(values[:length], length - 1, rate) for length in _SWEEP_LENGTHS if length < held]
    for intro, period in [(held, 1), *_likely_loops(values, weights, tolerance)]:
        length = intro + period
        tables.append(_table(values[: min(length, MAX_STEPS)], intro, rate))
        for stride in _STRIDES:  # steps that each last several frames
            if period == 1 or period % stride == 0:
                steps = values[
                    np.minimum(
                        np.arange(0, math.ceil(intro / stride) * stride + period, stride), len(values) - 1
                    )
                ]
                tables += [_table(steps, math.ceil(intro / stride), round(rate / stride, 4))] * (
                    len(steps) <= MAX_STEPS
                )
        fewer = [count for count in _SWEEP_LENGTHS if count < length] if is_sweep else []
        tables += [_thinned(values, intro, period, rate, count) for count in fewer]
    return min(tables, key=cost)
