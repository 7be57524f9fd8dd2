"""A part's notes as MIDI messages."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from synth.lift.automation import BEND, CENTRE, CONTROLLERS, EXPRESSION, TOP, WHEEL, Automation
from synth.lift.frames import Frames
from synth.lift.grid import Grid
from synth.lift.notes import Note
from synth.lift.parts import USUAL_VELOCITY, Part
from synth.lift.voice import AUDIBLE, Floats, is_sid

Event = tuple[int, bytes]  # with its tick

_NOTE_OFF, _NOTE_ON, _CONTROL, _PITCH_BEND = 0x80, 0x90, 0xB0, 0xE0
_DATA, _DATA_LOW, _RPN_LOW, _RPN, _MONO = 6, 38, 100, 101, 126
_BEND_RANGE, _FINE_TUNING, _NO_RPN = 0, 1, 127
_BEND_RANGES = (2, 12, 24, 48)
_RELEASE = CONTROLLERS["envelope.release"]
_NEUTRAL = {BEND: 0, WHEEL: 0, EXPRESSION: TOP}
_EASING = 0.008  # seconds; the engine follows a controller about this much later
_OVERLAP = 2  # ticks, by which a tied key starts before the last one ends


def key_changes(note: Note) -> list[int]:
    """The frames at which its keys start."""
    return [0] if note.chord else [0, *(np.flatnonzero(np.diff(note.keys)) + 1).tolist()]


def _held_frames(part: Part, note: Note) -> int:
    needs_key = (
        note.chord or part.instrument.own_gate or (part.key is None and key_changes(note)[-1] >= note.gate)
    )
    return len(note) if needs_key else note.gate


def _sounding_frames(note: Note) -> float:
    """A hard restart silences a held note partway through its last frame."""
    level = note.lanes.level
    is_partial = is_sid(note.chip) and 1 < len(note) == note.gate
    return len(note) - 1 + (min(1, level[-1] / max(level[-2], AUDIBLE)) ** 2 if is_partial else 1)


def _fourteen_bits(share: float) -> tuple[int, int]:
    """The high and the low byte for -1 to 1."""
    return divmod(min(max(8192 + round(8192 * share), 0), 16383), 128)


class _Track:
    def __init__(self, part: Part, frames: Frames, grid: Grid) -> None:
        self._part, self._grid = part, grid
        self._times = np.append(frames.starts, frames.ends[-1])
        self._automation = Automation(part.instrument, frames.rate)
        self._sent: dict[int, int] = {}
        self.keys: list[tuple[int, int, int]] = []  # tick, key and velocity
        self.controls: list[tuple[int, int, int]] = []  # tick, controller and value

    def _control(self, tick: int, controller: int, value: int) -> None:
        if value != self._sent.get(controller, _NEUTRAL.get(controller, CENTRE)):
            self._sent[controller] = value
            self.controls.append((tick, controller, value))

    def add(self, note: Note, shared: dict[int, int]) -> None:
        """`shared`: what the channel's controllers stand at."""
        part, grid, self._sent = self._part, self._grid, shared
        times = self._times[note.start : note.start + len(note) + 1]
        start = grid.snapped(times[0])
        end = (
            start + np.interp(_sounding_frames(note), range(len(times)), times) - times[0]
            if note.is_cut
            else grid.snapped(times[-1])
        )
        end = min(end, grid.snapped(self._times[note.next_start]))
        times = np.minimum(times + start - times[0], end)
        first = grid.tick(start)
        last = max(first + 1, grid.tick(end) - 1)
        held, gains = _held_frames(part, note), self._automation.gains(note)
        peak = float(gains[note.lanes.level >= note.lanes.level.max() / 3].max())
        velocity = min(max(round(USUAL_VELOCITY * peak), 1), TOP)
        expression = self._automation.expression(
            note, gains * (1 if part.velocity else USUAL_VELOCITY / velocity)
        )
        ticks = np.clip(grid.ticks(times - _EASING), first, last).tolist()
        for controller, changes in (*self._automation.curves(note, held), expression):
            for frame, value in changes:
                self._control(ticks[frame], controller, value)
        if note.is_cut:
            self._control(last, _RELEASE, 0)
        lifted = last if held == len(note) else min(max(first + 1, grid.tick(times[held])), last)
        self._add_keys(note, times, (first, lifted), part.velocity or velocity)

    def _add_keys(self, note: Note, times: Floats, ticks: tuple[int, int], velocity: int) -> None:
        first, lifted = ticks
        if note.chord or self._part.key is not None:
            keys = note.chord.keys if self._part.key is None and note.chord else (self._part.key or 0,)
            self.keys += [
                (tick, key, level) for tick, level in ((first, velocity), (lifted, 0)) for key in keys
            ]
            return
        frames = key_changes(note)
        starts = [first, *(self._grid.tick(self._grid.snapped(times[frame])) for frame in frames[1:])]
        starts = np.clip(starts, first, lifted).tolist()
        for frame, (start, end) in zip(frames, pairwise([*starts, lifted]), strict=True):
            key = int(note.keys[frame])
            if end > start:
                self.keys += [(start, key, velocity), (min(end + _OVERLAP, lifted), key, 0)]


def _set_up(channel: int, bend_range: int, tuning: float) -> Iterator[bytes]:
    """Mono mode makes the channel one voice of a chip, on which keys that overlap are tied."""
    settings = [(_MONO, 1)]
    for rpn, (high, low) in ((_BEND_RANGE, (bend_range, 0)), (_FINE_TUNING, _fourteen_bits(tuning))):
        settings += [(_RPN, 0), (_RPN_LOW, rpn), (_DATA, high), (_DATA_LOW, low)]
    return (
        bytes([_CONTROL | channel, *setting]) for setting in [*settings, (_RPN, _NO_RPN), (_RPN_LOW, _NO_RPN)]
    )


def perform(parts: list[Part], frames: Frames, grid: Grid, tuning: float) -> dict[Part, list[Event]]:
    """The parts are those of one channel. `tuning` is in semitones."""
    tracks, standing = {part: _Track(part, frames, grid) for part in parts}, dict[int, int]()
    notes = {note: part for part in parts for note in part.notes}
    for note in sorted(notes, key=lambda note: note.start):
        tracks[notes[note]].add(note, standing)
    bends = [
        abs(value)
        for track in tracks.values()
        for _, controller, value in track.controls
        if controller == BEND
    ]
    bend_range = next(
        each for each in _BEND_RANGES if 100 * each >= max(bends, default=0) or each == _BEND_RANGES[-1]
    )
    channel = parts[0].channel - 1

    def control(controller: int, value: int) -> bytes:
        if controller == BEND:
            return bytes([_PITCH_BEND | channel, *reversed(_fourteen_bits(value / 100 / bend_range))])
        return bytes([_CONTROL | channel, controller, value])

    performed = {}
    for part, track in tracks.items():
        events = [(0, message) for message in _set_up(channel, bend_range, tuning) if part is parts[0]]
        events += [(tick, control(controller, value)) for tick, controller, value in track.controls]
        events += [
            (tick, bytes([(_NOTE_ON if velocity else _NOTE_OFF) | channel, key, velocity or CENTRE]))
            for tick, key, velocity in track.keys
        ]
        performed[part] = sorted(events, key=lambda event: event[0])
    return performed
