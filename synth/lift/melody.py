"""Tells the keys that a voice plays from the ornaments on them: transients, arpeggios, vibrato and slides."""

import functools
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from synth.lift.voice import Flags, Floats, Ints

JUMP = 0.7  # semitones from one frame to the next

# In seconds.
_SHORTEST_NOTE, _SHORTEST_PASSING_NOTE, _LONGEST_ARPEGGIO_STEP = 0.07, 0.033, 0.085
_MOST_ARPEGGIO_STEPS = 8
_WIDEST_VIBRATO = 2.5  # semitones, from top to bottom


class Arpeggio(NamedTuple):
    start: int  # frames
    end: int
    keys: tuple[int, ...]  # one round, from `start`
    step: int  # frames


class Melody(NamedTuple):
    keys: Ints  # for each frame
    arpeggios: list[Arpeggio]


class _Piece(NamedTuple):
    """The frames from one jump to the next."""

    start: int
    end: int
    key: int
    dwells: bool  # it stays at its key for as long as a note does


def _piece(start: int, end: int, pitches: list[float], shortest: float) -> _Piece:
    if max(pitches) - min(pitches) < _WIDEST_VIBRATO:
        return _Piece(start, end, round(sorted(pitches)[len(pitches) // 2]), len(pitches) >= shortest)
    counts = Counter(map(round, pitches))
    most = max(counts.values())
    key = next(key for key, count in counts.items() if count >= min(most, max(shortest, most / 4)))
    return _Piece(start, end, key, most >= shortest)


def _pieces(pitch: Floats, counted: Flags, rate: float) -> list[_Piece]:
    frames = np.flatnonzero(counted)
    bounds = [0, *(np.flatnonzero(np.abs(np.diff(pitch[frames])) > JUMP) + 1).tolist(), len(frames)]
    places, pitches = frames.tolist(), pitch[frames].tolist()
    return [
        _piece(places[first], places[last - 1] + 1, pitches[first:last], _SHORTEST_NOTE * rate)
        for first, last in pairwise(bounds)
    ]


def _cycle(pieces: list[_Piece], first: int, longest: float) -> tuple[int, int]:
    """How many of the pieces from `first` on go round, and how many make one round."""
    best = 0, 0

    def is_step(index: int) -> bool:
        return index < len(pieces) and pieces[index].end - pieces[index].start <= longest

    for period in range(2, _MOST_ARPEGGIO_STEPS + 1):
        if not is_step(first + period - 2) or not is_step(first + period - 1):
            break
        last = first + period
        while is_step(last) and pieces[last].key == pieces[last - period].key:
            last += 1
        needed = 1 if last == len(pieces) and period <= 4 else max(2, period - 1)
        if last - first - period >= needed and last - first > best[0]:
            best = last - first, period
    return best


def _arpeggio(pieces: list[_Piece], period: int) -> Arpeggio:
    step = Counter(b.start - a.start for a, b in pairwise(pieces)).most_common(1)[0][0]
    keys = tuple(piece.key for piece in pieces[:period])
    return Arpeggio(pieces[1].start - step, pieces[-1].end, keys, step)


def _root(keys: tuple[int, ...]) -> int:
    """A vibrato so quick that it jumps goes round its middle."""
    is_vibrato = max(abs(a - b) for a, b in pairwise(keys)) <= 1
    return round(sum(keys) / len(keys)) if is_vibrato else min(keys)


def find_melody(pitch: Floats, is_tonal: Flags, rate: float) -> Melody:
    return _melody(pitch.tobytes(), is_tonal.tobytes(), rate)


@functools.lru_cache(1024)  # since a tune repeats its notes
def _melody(pitch_bytes: bytes, tonal_bytes: bytes, rate: float) -> Melody:
    pitch, is_tonal = np.frombuffer(pitch_bytes), np.frombuffer(tonal_bytes, bool)
    pieces = _pieces(pitch, is_tonal if is_tonal.any() else ~is_tonal, rate)
    arpeggios: list[Arpeggio] = []
    changes: list[tuple[int, int]] = []  # the frame and the new key
    index = settled = 0  # `settled`: where the last key's own frames ended
    while index < len(pieces):
        piece = pieces[index]
        count, period = _cycle(pieces, index, _LONGEST_ARPEGGIO_STEP * rate)
        is_passing = (
            bool(changes)
            and piece.start == settled
            and piece.end - piece.start >= _SHORTEST_PASSING_NOTE * rate
        )
        if count:
            arpeggios.append(_arpeggio(pieces[index : index + count], period))
        if count or piece.dwells or is_passing:
            key = _root(arpeggios[-1].keys) if count else piece.key
            changes.append((max(settled, piece.start - round(_SHORTEST_PASSING_NOTE * rate)), key))
            settled = pieces[index + max(count, 1) - 1].end
        index += max(count, 1)
    if not changes:
        lengths = Counter[int]()
        for piece in pieces if len(pieces) > 2 else reversed(pieces):
            lengths[piece.key] += piece.end - piece.start
        changes.append((0, lengths.most_common(1)[0][0]))
    keys = np.full(len(pitch), changes[0][1])
    for frame, key in changes[1:]:
        keys[frame:] = key
    return Melody(np.clip(keys, 0, 127), arpeggios)
