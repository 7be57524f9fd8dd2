"""Notes side by side, each at the same frames from its start, so that they can be compared and averaged."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from synth.instruments.program import NOISE, SHAPES
from synth.lift.melody import JUMP
from synth.lift.notes import Note
from synth.lift.voice import RELEASE, Floats, Ints
from synth.sound.parameters import CHIPS

Grid = NDArray[np.float32]

SAME_PITCH = 0.35  # semitones
_QUIETEST_DB = -45
_CHOICES = ("waveform", "filter_outputs", "chip", "chord_step", "envelope")


@dataclass(frozen=True)
class Sketches:
    """Each has a row for a note. Past a note's end a row keeps its last value."""

    is_alive: Grid
    loudness: Grid  # how much the frame counts
    waveform: Grid
    interval: Grid  # semitones from the key
    pitch: Grid
    leaps: Grid  # 1 where the pitch moves too quickly for a bend
    in_arpeggio: Grid
    partner_interval: Grid
    partner: Grid
    duty: Grid
    filter_outputs: Grid
    cutoff: Grid
    resonance: Grid
    decibels: Grid  # below the note's peak
    noise_period: Grid
    # These are not by frame.
    envelope: Grid
    chip: Grid
    chord_step: Grid

    def __len__(self) -> int:
        return len(self.is_alive)

    def __getitem__(self, rows: Ints | slice) -> "Sketches":
        return Sketches(*(grid[rows] for grid in vars(self).values()))

    @property
    def is_noise(self) -> NDArray[np.bool_]:
        return np.asarray(self.waveform.astype(np.uint8) & SHAPES == NOISE)


def _in_arpeggio(note: Note) -> Floats:
    """The last may be followed by a part of a round."""
    marks = np.zeros(len(note))
    for arpeggio in note.arpeggios:
        marks[max(0, arpeggio.start) : arpeggio.end + arpeggio.step] = 1
    return marks


def _envelope(note: Note) -> list[int]:
    """Some players set it a frame late, and the release only when they close the gate."""
    stages = note.lanes.envelope
    return [*stages[min(1, note.gate - 1), :RELEASE], stages[min(note.gate, len(note) - 1), RELEASE]]


def sketch(notes: Sequence[Note], frames: Ints) -> Sketches:
    lengths = np.array([len(note) for note in notes])[:, None]
    firsts = np.cumsum(lengths)[:, None] - lengths
    places = firsts + np.minimum(frames, lengths - 1)

    def joined(lane: str) -> Floats:
        return np.concatenate([getattr(note.lanes, lane) for note in notes])

    def grid(values: object) -> Grid:
        return np.asarray(values, np.float32)

    keys, pitch, level = np.concatenate([note.keys for note in notes]), joined("pitch"), joined("level")
    is_chord = np.array([[note.chord is not None] for note in notes])
    interval = pitch - keys
    neighbours = (firsts + np.clip(frames + side, 0, lengths - 1) for side in (-1, 1))
    leaps = np.any([np.abs(interval[each] - interval[places]) > 2 * JUMP for each in neighbours], axis=0)
    in_arpeggio = np.concatenate([_in_arpeggio(note) for note in notes])[places]
    decibels = 20 * np.log10(level[places] / [[note.gain] for note in notes] + 1e-9)
    is_alive, waveform = frames < lengths, joined("waveform")[places]
    follows_chord = is_chord & (waveform & SHAPES != NOISE)
    return Sketches(
        is_alive=grid(is_alive),
        loudness=grid(is_alive * np.sqrt(0.02 + (level * joined("volume"))[places])),
        waveform=grid(waveform),
        interval=grid(interval[places] * ~follows_chord),
        pitch=grid(pitch[places]),
        leaps=grid((leaps | (in_arpeggio > 0)) & ~follows_chord),
        in_arpeggio=grid(in_arpeggio),
        partner_interval=grid((joined("partner") - keys)[places]),
        partner=grid(joined("partner")[places]),
        duty=grid(joined("duty")[places]),
        filter_outputs=grid(joined("filter_outputs")[places]),
        cutoff=grid(joined("cutoff")[places]),
        resonance=grid(joined("resonance")[places]),
        decibels=grid(np.maximum(decibels, _QUIETEST_DB)),
        noise_period=grid(joined("noise_period")[places]),
        envelope=grid([_envelope(note) for note in notes]),
        chip=grid([[CHIPS.index(note.chip)] for note in notes]),
        chord_step=grid([[note.chord.step if note.chord else 0] for note in notes]),
    )


def weighted_median(values: Grid, weights: Grid) -> Grid:
    """Of each column."""
    order = np.argsort(values, axis=0, kind="stable")
    running = np.cumsum(np.take_along_axis(weights, order, axis=0), axis=0)
    columns = np.arange(values.shape[1])
    return np.asarray(values[order[(running >= running[-1] / 2).argmax(axis=0), columns], columns])


def _commonest(values: Grid, weights: Grid) -> Grid:
    columns, choices = values.shape[1], int(values.max()) + 1
    cells = values.astype(np.int64) + choices * np.arange(columns)
    totals = np.bincount(cells.ravel(), weights.ravel(), choices * columns).reshape(columns, -1)
    return np.asarray(totals.argmax(axis=1), np.float32)


def typical(sketches: Sketches, counts: Grid) -> Sketches:
    """One row. A note that has ended, or that has another waveform in a frame, has next to no say there."""
    by_note = counts[:, None]
    alive = by_note * (sketches.is_alive + 1e-6 * sketches.is_alive.sum(axis=1, keepdims=True) ** 2)
    agreeing = alive * (1e-3 + (sketches.waveform == _commonest(sketches.waveform, alive)))
    rows = {}
    for name, grid in vars(sketches).items():
        is_by_frame = name not in ("envelope", "chip", "chord_step")
        weights = (
            (alive if name == "waveform" else agreeing)
            if is_by_frame
            else np.broadcast_to(by_note, grid.shape)
        )
        rows[name] = (_commonest if name in _CHOICES else weighted_median)(grid, weights)[None]
    return Sketches(**rows)
