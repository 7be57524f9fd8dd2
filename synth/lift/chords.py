"""An instrument with many kinds of chord gets one preset with an arpeggiator, not a table for each."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from synth.lift.melody import Arpeggio
from synth.lift.notes import Note, taken_over
from synth.lift.voice import ATTACK, Ints

_MOST_TABLES = 2  # for one instrument
_COVERED = 0.6  # of a note's frames, by its arpeggios
_RARE, _USUAL = 0.03, 0.6  # of an instrument's chords


def _can_be_held(note: Note) -> bool:
    """An arpeggiator plays each key once in a round."""
    return (
        sum(each.end - each.start for each in note.arpeggios) >= _COVERED * len(note)
        and all(
            len(set(each.keys)) == len(each.keys) and 0 <= min(each.keys) <= max(each.keys) < 128
            for each in note.arpeggios
        )
        and bool(note.lanes.is_tonal.any())
    )


def _shape(arpeggio: Arpeggio) -> tuple[int, ...]:
    return tuple(sorted(key - min(arpeggio.keys) for key in arpeggio.keys))


def _timbre(note: Note) -> tuple[int, ...]:
    first = note.arpeggios[0]
    frame = max(0, first.start)
    return first.step, int(note.lanes.waveform[frame]), int(note.lanes.envelope[0, ATTACK])


def _part_of(note: Note, start: int, keys: Ints, chord: Arpeggio) -> Note:
    """A new chord strikes again, so it starts from the level that the note had reached."""
    end = start + len(keys)
    part = replace(
        note, start=note.start + start, lanes=note.lanes[start:end], keys=keys, arpeggios=[], chord=chord
    )
    part = replace(
        part,
        gate=min(max(1, note.gate - start), len(keys)),
        next_start=note.next_start if end == len(note) else note.start + end,
    )
    return taken_over(part) if start else part


def _as_chords(note: Note) -> Iterator[Note]:
    changes = [note.arpeggios[0]]
    changes += [
        new
        for old, new in pairwise(note.arpeggios)
        if set(new.keys) != set(old.keys) and new.start > max(0, old.start)
    ]
    bounds = [0, *(each.start for each in changes[1:]), len(note)]
    for arpeggio, (start, end) in zip(changes, pairwise(bounds), strict=True):
        order = np.roll(arpeggio.keys, round((arpeggio.start - start) / arpeggio.step))
        chord = Arpeggio(0, end - start, tuple(order.tolist()), arpeggio.step)
        keys = order[np.arange(end - start) // chord.step % len(order)]
        yield _part_of(note, start, keys, chord)


def with_chords(notes: Sequence[Note]) -> list[Note]:
    shapes: defaultdict[tuple[int, ...], Counter[tuple[int, ...]]] = defaultdict(Counter)
    holdable = {note: _timbre(note) for note in notes if _can_be_held(note)}
    for note, timbre in holdable.items():
        shapes[timbre].update(map(_shape, note.arpeggios))
    as_tables = set()
    for timbre, counts in shapes.items():
        common = counts.most_common(_MOST_TABLES)
        is_few = sum(count for _, count in common) >= (1 - _RARE) * counts.total()
        as_tables |= {
            (timbre, shape) for shape, count in counts.items() if is_few or count > _USUAL * counts.total()
        }
    held = {
        note
        for note, timbre in holdable.items()
        if any((timbre, _shape(each)) not in as_tables for each in note.arpeggios)
    }
    return [each for note in notes for each in (_as_chords(note) if note in held else [note])]
