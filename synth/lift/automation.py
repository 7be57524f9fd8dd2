"""The bends and controllers that make up the difference between a note and what its preset plays alone."""

import functools
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from synth._native import lib
from synth.instruments.program import FULL_LEVEL, NOISE, PULSE, RING, SHAPES, SYNC
from synth.instruments.sid_registers import cutoffs_hz
from synth.instruments.steps import played
from synth.lift import psg_voices
from synth.lift.fitting import Instrument
from synth.lift.notes import Note
from synth.lift.vibrato import smoothed, triangle
from synth.lift.voice import ATTACK, DECAY, RELEASE, SUSTAIN, Flags, Floats, Ints, is_sid
from synth.sound.controllers import DEFAULT_BINDINGS
from synth.sound.parameters import STAGES

BEND = -1  # in place of a controller's number; its values are cents
WHEEL, EXPRESSION = 1, 11
CENTRE, TOP = 64, 127
CONTROLLERS = {binding.target: binding.controller for binding in DEFAULT_BINDINGS}

_BINDINGS = {binding.target: binding for binding in DEFAULT_BINDINGS}
_POSITIONS = np.append(np.arange(CENTRE) / CENTRE - 1, np.arange(CENTRE) / (CENTRE - 1))
_BY_NEARNESS = np.argsort(np.abs(_POSITIONS), kind="stable")
# What may be wrong before a message is sent.
_SEMITONES, _DUTY, _OCTAVES, _DECIBELS = 0.1, 2.0, 0.08, 1.0
_SLIGHT_VIBRATO = 0.25  # semitones; the LFO's stands for the tune's, in or out of step
_DUTY_MISS = 8  # %
_OPEN_CUTOFF = 14  # log2 of Hz
_HEARD = 0.02
_SLOW_ATTACK = 0.05  # seconds


class Curve(NamedTuple):
    controller: int
    changes: list[tuple[int, int]]  # a frame and a value, from frame 0


def _changes(
    wanted: Floats, values: Ints, counts: Flags, tolerance: float, neutral: tuple[float, int]
) -> list[tuple[int, int]]:
    """`values` come nearest to `wanted`. It keeps to a neutral pair of the two while that will do."""
    frames = np.flatnonzero(counts)
    (last, value), changes = neutral, {0: neutral[1]}
    if len(frames) and np.abs(wanted[frames] - last).max() > tolerance:
        for frame, goal, nearest in zip(
            frames.tolist(), wanted[frames].tolist(), values[frames].tolist(), strict=True
        ):
            if abs(goal - last) > tolerance and nearest != value:
                changes[0 if frame == frames[0] else frame] = nearest
                last, value = goal, nearest
    return list(changes.items())


@functools.cache
def _reach(target: str, own: float, chip: str) -> Floats:
    """The parameter at each value of its controller, which in a song moves it from the preset's own."""
    binding = _BINDINGS[target]
    ends = np.array([binding.low, binding.high])
    if binding.fits_chip and chip == "6581":
        ends = np.maximum(ends, min(cutoffs_hz(chip)))
    if binding.logarithmic:
        ends, own = np.log2(ends), np.log2(own)
    is_upper = _POSITIONS > 0
    spans = ends[is_upper.astype(int)] - own
    return np.asarray(own + spans * np.abs(_POSITIONS) * ((spans > 0) == (is_upper == (ends[1] > ends[0]))))


class Automation:
    def __init__(self, instrument: Instrument, rate: float) -> None:
        self._instrument, self._preset, self._rate = instrument, instrument.preset, rate
        longest = max(map(len, instrument.notes))
        self._tables = {lane: played(table, longest, rate) for lane, table in self._preset.tables.items()}
        self._known: dict[tuple[object, ...], list[Curve]] = {}
        self._none = np.zeros(longest)
        self._seconds = np.arange(longest) / rate

    def _table(self, lane: str, note: Note) -> Floats:
        return self._tables.get(lane, self._none)[: len(note)]

    def _lfo(self, lfo: str, note: Note) -> Floats:
        amount = sum(route.amount for route in self._preset.routes if route.source == lfo)
        if not amount:
            return self._none[: len(note)]
        return amount * triangle(
            self._preset[f"{lfo}.rate"], self._preset[f"{lfo}.delay"] / 1000, self._seconds[: len(note)]
        )

    def _knob(self, target: str, wanted: Floats, counts: Flags, tolerance: float) -> Curve:
        reach = _reach(target, self._preset[target], self._preset.chip)
        if not counts.any() or np.abs(wanted[counts] - reach[CENTRE]).max() <= tolerance:
            return Curve(CONTROLLERS[target], [(0, CENTRE)])
        values = _BY_NEARNESS[np.abs(reach[_BY_NEARNESS] - wanted[:, None]).argmin(axis=1)]
        return Curve(
            CONTROLLERS[target], _changes(reach[values], values, counts, tolerance, (reach[CENTRE], CENTRE))
        )

    def _has_pitch(self, note: Note) -> Flags:
        """A bend is too slow for the click of noise in a melodic sound."""
        follows_noise = is_sid(note.chip) and not self._instrument.is_pitched
        return np.asarray(
            (note.lanes.waveform & NOISE == 0)
            | follows_noise
            | (note.lanes.is_tonal & (note.lanes.waveform & NOISE > 0).all())
        )

    def _bend(self, note: Note, is_heard: Flags) -> Curve:
        steps, vibrato = self._table("pitch", note), self._instrument.vibrato
        counts = is_heard & (steps < lib.TABLE_FIXED_PITCH) & self._has_pitch(note)
        wanted = np.clip(note.lanes.pitch - note.keys - steps, -48, 48) * counts
        if note.chord:
            wanted = np.full(len(note), np.median(wanted - np.rint(wanted)))
        elif vibrato:
            centre = smoothed(wanted, round(self._rate / vibrato.rate))
            is_slight = max(abs(vibrato.depth), np.abs(wanted - centre).max() / 2) <= _SLIGHT_VIBRATO
            wanted = centre if is_slight else wanted - self._lfo("lfo1", note)
        cents = np.rint(100 * wanted).astype(np.int64)
        return Curve(BEND, _changes(wanted, cents, counts, _SEMITONES, (0, 0)))

    def _wheel(self, note: Note, is_heard: Flags, reach: float) -> Curve:
        """Bend and vibrato move oscillator 3 too."""
        lanes, steps = note.lanes, self._table("pitch", note)
        line = np.where(steps < lib.TABLE_FIXED_PITCH, lanes.pitch - steps, note.keys)
        wanted = lanes.partner - line - self._preset["osc3.interval"] - self._preset["osc3.detune"] / 100
        reached = reach * (_POSITIONS + 1) / 2
        values = np.abs(reached - wanted[:, None]).argmin(axis=1)
        counts = is_heard & (lanes.waveform & (SYNC | RING) > 0)
        return Curve(WHEEL, _changes(reached[values], values, counts, _SEMITONES, (0, 0)))

    def _swells_on(self, note: Note) -> bool:
        """A slow attack that starts from the last note's level, which only the expression can follow."""
        level = note.lanes.level[: note.gate]
        is_slow = level.argmax() > _SLOW_ATTACK * self._rate
        return is_sid(note.chip) and bool(is_slow and level[0] > level.max() / 4)

    def _duty(self, note: Note, is_heard: Flags) -> Curve:
        """A pulse sounds the same upside down, which doubles the controller's reach."""
        lanes, target = note.lanes, "osc1.pulse_width"
        moved = self._table("pulse_width", note) + self._lfo("lfo2", note)
        reach = _reach(target, self._preset[target], note.chip)
        plain, mirrored = lanes.duty - moved, 100 - lanes.duty - moved
        misses = [np.abs(each - np.clip(each, reach.min(), reach.max())) for each in (plain, mirrored)]
        gains = (misses[0] - misses[1]) * (lanes.waveform & SHAPES == PULSE)
        # Turning over within a note clicks, so only a wide miss is worth it.
        mirrors = gains > (-_DUTY_MISS if gains.mean() > _DUTY / 2 else _DUTY_MISS)
        mirrors &= lanes.waveform & SHAPES == PULSE
        return self._knob(
            target, np.where(mirrors, mirrored, plain), is_heard & (lanes.waveform & PULSE > 0), _DUTY
        )

    def _envelope(self, note: Note, held: int) -> Iterator[Curve]:
        """A key that is held past the gate, for the keys tied to it, falls as the release would."""
        stages, frames = note.lanes.envelope.astype(float), np.arange(len(note))
        stages[0] = stages[min(1, note.gate - 1)]
        if self._swells_on(note):
            stages[:, ATTACK], stages[:, SUSTAIN] = 0, FULL_LEVEL
        if held > note.gate and not self._instrument.own_gate:
            stages[note.gate :, DECAY], stages[note.gate :, SUSTAIN] = stages[note.gate :, RELEASE], 0
        stages[: note.gate, RELEASE] = stages[min(note.gate, len(note) - 1), RELEASE]
        is_released = (self._instrument.own_gate or held) < len(note)
        for index, stage in enumerate(STAGES):
            counts = frames < (1, held, held, len(note) * is_released)[index]
            yield self._knob(f"envelope.{stage}", stages[:, index], counts, 0.5)

    def gains(self, note: Note) -> Floats:
        """By frame, where 1 is the preset at the usual velocity."""
        if self._swells_on(note):
            return note.lanes.volume * note.lanes.level[np.minimum(np.arange(len(note)), note.gate - 1)]
        if is_sid(note.chip):
            return note.gain * note.lanes.volume
        volumes = self._tables.get("level", self._none + FULL_LEVEL)[: len(note)].astype(np.int64)
        own = psg_voices.levels(note.chip)[volumes]
        return np.where(own > 0, note.lanes.level / np.maximum(own, 1e-9), note.gain)

    def expression(self, note: Note, gains: Floats) -> Curve:
        """`gains` are what is left after the velocity."""
        values = np.rint(TOP * np.sqrt(np.minimum(gains, 1))).astype(np.int64)
        decibels = 40 * np.log10(np.maximum(values, 1) / TOP)
        tolerance = _DECIBELS if is_sid(note.chip) else 2 * _DECIBELS
        return Curve(EXPRESSION, _changes(decibels, values, note.lanes.waveform > 0, tolerance, (0, TOP)))

    def _filter(self, note: Note, is_heard: Flags) -> Iterator[Curve]:
        lanes, is_filtered = note.lanes, note.lanes.filter_outputs > 0
        cutoff = np.where(is_filtered, lanes.cutoff, _OPEN_CUTOFF) - self._table("cutoff", note)
        yield self._knob("filter.cutoff", cutoff, is_heard, _OCTAVES)
        yield self._knob("filter.resonance", np.where(is_filtered, lanes.resonance, 0.0), is_heard, 1.5)

    def _once(self, key: tuple[object, ...], curves: Callable[[], Iterable[Curve]]) -> list[Curve]:
        """A tune repeats its notes. `key` has a name, and all that those curves depend on."""
        hashable = tuple(each.tobytes() if isinstance(each, np.ndarray) else each for each in key)
        if hashable not in self._known:
            self._known[hashable] = list(curves())
        return self._known[hashable]

    def curves(self, note: Note, held: int) -> Iterator[Curve]:
        """`held`: the frames for which its keys are down."""
        lanes, once = note.lanes, self._once
        is_heard = (lanes.level > _HEARD * note.gain) & (lanes.waveform > 0)
        heard = is_heard, lanes.waveform
        yield from once(
            ("envelope", lanes.envelope, lanes.level, note.gate, held), lambda: self._envelope(note, held)
        )
        if not self._instrument.is_fixed:
            yield from once(("bend", lanes.pitch, note.keys, *heard), lambda: [self._bend(note, is_heard)])
        if is_sid(note.chip):
            yield from once(("duty", lanes.duty, *heard), lambda: [self._duty(note, is_heard)])
        yield from (
            self._wheel(note, is_heard, route.amount)
            for route in self._preset.routes
            if route.source == "wheel"
        )
        if self._preset["osc1.filtered"]:
            settings = lanes.filter_outputs, lanes.cutoff, lanes.resonance
            yield from once(("filter", *settings, is_heard), lambda: self._filter(note, is_heard))
