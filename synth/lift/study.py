"""The notes of one instrument, laid over each other to show what they have in common."""

from collections.abc import Sequence

import numpy as np

from synth.lift.notes import Note
from synth.lift.sketches import Grid, sketch, typical
from synth.lift.voice import Flags, Floats

_NOTES_STUDIED = 96
_LONGEST_SECONDS, _MOST_FRAMES = 5.0, 512
_LONG_NOTES = 0.93  # the quantile of the notes' lengths that the tables reach


class Study:
    def __init__(self, notes: Sequence[Note], rate: float) -> None:
        self.notes, self.rate, self.chip = notes, rate, notes[0].chip
        length = np.quantile([len(note) for note in notes], _LONG_NOTES, method="higher")
        self.frames = np.arange(min(length, round(_LONGEST_SECONDS * rate), _MOST_FRAMES))
        studied = [*notes[:: 1 + len(notes) // _NOTES_STUDIED], max(notes, key=len)]
        self.sketches = sketch(studied, self.frames)
        self.usual = typical(self.sketches, np.ones(len(studied), np.float32))
        self.waveform = self.usual.waveform[0].astype(np.int64)
        self._power = self.sketches.loudness.sum(axis=0) ** 2 * (self.waveform > 0) + 1e-9

    def share(self, holds: Flags) -> float:
        """Of the instrument's sound, in the frames where something holds."""
        return float(np.average(holds, weights=self._power))

    def agreement(self, values: Grid, usual: Grid | Floats, tolerance: float) -> Floats:
        """For each frame, the share of the notes that have the usual value."""
        return np.asarray(
            np.average(np.abs(values - usual) < tolerance, axis=0, weights=self.sketches.is_alive)
        )


def held_where_unheard(values: Floats, is_heard: Flags) -> Floats:
    """So that frames in which a lane does not matter do not lengthen its table."""
    places = np.where(is_heard, np.arange(len(values)), is_heard.argmax())
    return values[np.maximum.accumulate(places)]
