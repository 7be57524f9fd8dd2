"""Finds the few instruments that play all the notes.

A note's distance from an instrument is the share of its sound that the instrument would get wrong. What a
controller can put right counts for little. Instruments are added for as long as each pays for itself.
"""

from collections.abc import Sequence

import numpy as np

from synth.instruments.program import NOISE, PULSE
from synth.lift.notes import Note
from synth.lift.sketches import Grid, Sketches, sketch, typical
from synth.lift.voice import Ints, is_sid

_DENSE_SECONDS, _DENSE_FRAMES, _LAST_SECONDS, _SPARSE_FRAMES = 0.4, 24, 3.0, 12
_CANDIDATES = 70  # each of the commonest notes, and of the oddest
_USUAL_COUNT = 12  # past this, each instrument must do more
_LEAST_GAIN = 0.0018  # of the whole tune's sound
_SLIGHT = 0.035  # a distance that is no reason for another instrument
_ROUNDS = 2
_STAGE_COSTS = np.array([0.12, 0.06, 0.05, 0.06], np.float32)  # attack, decay, sustain and release


def _compared_frames(rate: float) -> Ints:
    dense = np.linspace(0, _DENSE_SECONDS * rate, _DENSE_FRAMES)
    sparse = np.geomspace(_DENSE_SECONDS, _LAST_SECONDS, _SPARSE_FRAMES) * rate
    return np.unique(np.append(dense, sparse).astype(np.int64))


def _gap(ours: Grid, theirs: Grid, whole: float) -> Grid:
    return np.asarray(np.minimum(np.abs(ours - theirs) * np.float32(1 / whole), 1))


class _Notes:
    """Those that differ, with what the distance needs worked out once."""

    def __init__(self, notes: Sequence[Note], rate: float) -> None:
        frames = _compared_frames(rate)
        every = sketch(notes, frames)
        rows = np.rint(4 * np.hstack(list(vars(every).values()))).astype(np.int16)
        firsts: dict[bytes, int] = {}
        same_as = [firsts.setdefault(row.tobytes(), index) for index, row in enumerate(rows)]
        distinct, self.places, counts = np.unique(same_as, return_inverse=True, return_counts=True)
        self.sketches, self.counts = every[distinct], counts.astype(np.float32)
        lengths = np.array([len(notes[index]) for index in distinct])[:, None]
        spans = np.clip(lengths - frames, 0, np.diff(frames, append=2 * frames[-1]))
        weights = (
            self.sketches.loudness * spans / np.sqrt(1 + frames / (_DENSE_SECONDS * rate)) * counts[:, None]
        )
        self.weights = (weights / weights.sum()).astype(np.float32)
        self.shares = self.weights.sum(axis=1)
        self._is_sid = is_sid(notes[0].chip)
        self._waveform = self.sketches.waveform.astype(np.uint8)
        self._pitch_counts = np.where(self.sketches.is_noise, 0.5 * self._is_sid, 1).astype(np.float32)

    def distances(self, other: Sketches) -> Grid:
        """Of each from one sketch, times its share of the tune."""
        own, differing = self.sketches, self._waveform ^ other.waveform.astype(np.uint8)
        pitch = np.minimum(_gap(own.interval, other.interval, 2), _gap(own.pitch, other.pitch, 2))
        wrong = pitch * self._pitch_counts * (0.1 + 0.6 * np.maximum(own.leaps, other.leaps))
        wrong += np.float32(0.6) * (differing > 0) + np.float32(0.6) * (differing & NOISE > 0)
        wrong += self._sid_errors(other) if self._is_sid else self._psg_errors(other)
        whole = (own.envelope != other.envelope) @ _STAGE_COSTS + 0.1 * _gap(
            own.envelope, other.envelope, 8
        ).max(axis=1)
        whole += 3 * ((own.chip != other.chip) | (own.chord_step != other.chord_step))[:, 0]
        return np.asarray(np.einsum("ij,ij->i", wrong, self.weights) + whole * self.shares, np.float32)

    def _sid_errors(self, other: Sketches) -> Grid:
        own = self.sketches
        duty = _gap(np.abs(own.duty - 50), np.abs(other.duty - 50), 25) * (self._waveform & PULSE > 0)
        cutoff = _gap(own.cutoff, other.cutoff, 2) * (own.filter_outputs > 0)
        return np.asarray(
            0.1 * duty + 0.12 * cutoff + np.float32(0.5) * (own.filter_outputs != other.filter_outputs)
        )

    def _psg_errors(self, other: Sketches) -> Grid:
        own = self.sketches
        noise = _gap(np.log2(own.noise_period), np.log2(other.noise_period), 2) * (self._waveform & NOISE > 0)
        too_quiet = _gap(own.decibels, np.minimum(own.decibels, other.decibels), 18)
        return np.asarray(0.3 * noise + 0.25 * _gap(own.decibels, other.decibels, 12) + 0.5 * too_quiet)


def _candidates(notes: _Notes) -> Grid:
    """The distances from each of some notes that might stand for an instrument."""

    def column(index: np.intp) -> Grid:
        return notes.distances(notes.sketches[index : index + 1])

    columns = [column(index) for index in np.argsort(-notes.shares, kind="stable")[:_CANDIDATES]]
    nearest = np.min(columns, axis=0)
    while len(columns) < 2 * _CANDIDATES and nearest.max() > 0:
        columns.append(column(nearest.argmax()))
        nearest = np.minimum(nearest, columns[-1])
    return np.array(columns)


def _chosen(candidates: Grid, shares: Grid, most: int) -> Grid:
    """Adds the best until there are too many, then drops those that later ones have made needless."""
    columns = np.maximum(candidates, _SLIGHT * shares) + candidates / 1000
    kept = [int(columns.sum(axis=1).argmin())]
    while len(kept) < 2 * most:
        gains = np.maximum(columns[kept].min(axis=0) - columns, 0).sum(axis=1)
        if gains.max() < _LEAST_GAIN / 2:
            break
        kept.append(int(gains.argmax()))
    while len(kept) > 1:
        best, second = np.partition(columns[kept], 1, axis=0)[:2]
        losses = np.bincount(columns[kept].argmin(axis=0), second - best, len(kept))
        if len(kept) <= most and losses.min() >= _LEAST_GAIN * max(1, len(kept) / _USUAL_COUNT) ** 2:
            break
        del kept[losses.argmin()]
    return candidates[kept]


def group(notes: Sequence[Note], rate: float, most: int) -> list[list[Note]]:
    """The notes of each instrument."""
    distinct = _Notes(notes, rate)
    candidates = _candidates(distinct)
    columns = _chosen(candidates, distinct.shares, most)
    for _ in range(_ROUNDS):
        nearest = columns.argmin(axis=0)
        members = (np.flatnonzero(nearest == each) for each in np.unique(nearest))
        refined = [
            distinct.distances(typical(distinct.sketches[rows], distinct.counts[rows])) for rows in members
        ]
        candidates = np.vstack([refined, candidates])
        columns = _chosen(candidates, distinct.shares, most)
    labels = columns.argmin(axis=0)[distinct.places]
    return [
        [notes[index] for index in np.flatnonzero(labels == label).tolist()] for label in np.unique(labels)
    ]
