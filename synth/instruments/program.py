"""The one path from an instrument's frames to a preset, for tracker files and lifted notes alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from synth._native import lib
from synth.instruments.steps import fitted_table, step_table
from synth.sound.parameters import INDEX, PARAMETERS, PATTERNS, STEP_FLAGS, WAVES
from synth.sound.preset import DEFAULT_VALUES, Preset, Route, StepTable
from synth.sound.tuning import equal_hz

# The bits of a waveform step.
TRIANGLE, SAW, PULSE, NOISE, SYNC, RING, TEST, RELEASE = (1 << bit for bit in range(len(WAVES + STEP_FLAGS)))
SHAPES = TRIANGLE | SAW | PULSE | NOISE
LOWPASS = 1
FULL_LEVEL = 15

_LOWEST_NOTE, _HIGHEST_NOTE = 12, 106  # C0, and A#7, the last within a SID's frequency register
_MOST_SEMITONES = 96
_CUTOFFS_HZ = 30, 20_000
# By lane: how far a measured value may be from its table's. Those that are here can be swept.
_TOLERANCES = {"pulse_width": 1.5, "cutoff": 0.1}
_EXACT = 0.05


class Losses(dict[str, None]):
    """What does not carry over: each said once, in the order met."""

    def add(self, loss: str) -> None:
        self[loss] = None


@dataclass
class Program:
    """One held note, with a value for each frame in each lane that it uses."""

    rate: float  # frames a second
    is_measured: bool = False  # from a tune's notes, which are short and vary a little
    waveform: Sequence[int] = ()
    pitch: Sequence[float] = ()  # from relative_pitch and fixed_pitch
    duty: Sequence[float] = ()  # %
    filter_outputs: Sequence[int] = ()  # as the SID's bits, of which one must be set; none: no filter
    cutoff_hz: Sequence[float] = ()
    level: Sequence[int] = ()
    noise_period: Sequence[int] = ()
    values: dict[str, float] = field(default_factory=dict)  # of the parameters that stay
    routes: tuple[Route, ...] = ()


def arpeggiator(pattern: str, rate: float) -> dict[str, float]:
    """The values with which one voice runs through the held keys, so many a second."""
    return {
        "arpeggiator.pattern": PATTERNS.index(pattern),
        "arpeggiator.division": 0,
        "arpeggiator.rate": min(round(rate, 2), PARAMETERS[INDEX["arpeggiator.rate"]].high),
        "arpeggiator.one_voice": True,
    }


def relative_pitch(semitones: float) -> float:
    return round(min(max(semitones, -_MOST_SEMITONES), _MOST_SEMITONES), 3)


def fixed_note(pitch: float) -> int:
    return min(max(round(pitch), _LOWEST_NOTE), _HIGHEST_NOTE)


def fixed_pitch(pitch: float) -> float:
    return float(lib.TABLE_FIXED_PITCH + equal_hz(fixed_note(pitch)))


def _lanes(program: Program, values: dict[str, float]) -> dict[str, tuple[Sequence[float], float]]:
    """Sets the values that lanes start from. Gives each lane's steps, and the step that needs no table."""
    shapes = (step & SHAPES for step in program.waveform if step & SHAPES)
    values["osc1.waveform"] = next(shapes, PULSE)
    values["osc1.filtered"] = bool(program.filter_outputs)
    lanes: dict[str, tuple[Sequence[float], float]] = {
        "waveform": (program.waveform, values["osc1.waveform"]),
        "pitch": (program.pitch, 0),
        "level": (program.level, FULL_LEVEL),
    }
    if program.duty:
        values["osc1.pulse_width"] = duty = round(program.duty[0], 2)
        lanes["pulse_width"] = [round(round(each, 2) - duty, 2) for each in program.duty], 0
    if program.filter_outputs:
        modes = [outputs - 1 for outputs in program.filter_outputs]
        values["filter.mode"] = modes[0]
        lanes["filter_mode"] = modes, modes[0]
        hz = [min(max(round(each), _CUTOFFS_HZ[0]), _CUTOFFS_HZ[1]) for each in program.cutoff_hz]
        values["filter.cutoff"] = hz[0]
        lanes["cutoff"] = [round(math.log2(each / hz[0]), 2 if program.is_measured else 3) for each in hz], 0
    if program.noise_period:
        values["psg.noise_period"] = program.noise_period[0]
        lanes["noise_period"] = program.noise_period, program.noise_period[0]
    return lanes


def _table(program: Program, lane: str, steps: Sequence[float], losses: Losses) -> StepTable:
    if program.is_measured:
        return fitted_table(steps, program.rate, lane in _TOLERANCES, _TOLERANCES.get(lane, _EXACT))
    table, shortening = step_table(steps, program.rate, lane in _TOLERANCES)
    if shortening:
        losses.add(f"the {lane.replace('_', ' ')} needs too many steps, so {shortening}")
    return table


def preset_of(program: Program, losses: Losses) -> Preset:
    """It has no name yet, and its level is not matched."""
    values, tables = dict(program.values), {}
    for lane, (steps, plain) in _lanes(program, values).items():
        if set(steps) - {plain} and set((table := _table(program, lane, steps, losses)).steps) != {plain}:
            tables[lane] = table
    if any(name.startswith("osc3.") for name in values):  # which keeps its own pitch and waveform
        tables |= {
            lane: replace(tables[lane], oscillators=(1,)) for lane in ("waveform", "pitch") if lane in tables
        }
    by_place = {INDEX[name]: float(value) for name, value in values.items()}
    complete = tuple(by_place.get(place, usual) for place, usual in enumerate(DEFAULT_VALUES))
    return Preset("", "", values=complete, routes=program.routes, tables=tables)
