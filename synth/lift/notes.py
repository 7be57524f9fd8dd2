"""Cuts a voice into notes. A note lasts from one strike to the next, through any keys that are tied to it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from synth.lift.melody import JUMP, Arpeggio, find_melody
from synth.lift.voice import ATTACK, AUDIBLE, DECAY, RELEASE, SUSTAIN, Flags, Ints, Lanes, Voice, is_sid
from synth.sound.parameters import FALL_MS

# In seconds.
_SETTLED = 0.15  # a sound that changes after staying for so long is another instrument
_LONGEST_RESTART = 0.09
_LONGEST_DELAY = 0.045  # of the SID's envelope, by its delay bug
_QUICK_ATTACK, _QUICK_RELEASE = 3, 2
_CUT_LEVEL = 0.04  # a note that ends above this was cut off


@dataclass(frozen=True, eq=False)
class Note:
    voice: int
    chip: str
    start: int  # the frame in the tune
    lanes: Lanes  # until it has died away, or the next note starts
    gate: int  # frames
    keys: Ints  # for each frame
    arpeggios: list[Arpeggio]
    gain: float = 1  # its envelope's peak, or a PSG's highest level
    next_start: int = 0  # of its voice's next note
    chord: Arpeggio | None = None  # if it is to be held as a chord, for the arpeggiator to play

    def __len__(self) -> int:
        return len(self.keys)

    @property
    def is_cut(self) -> bool:
        """Whether silence comes sooner than its release would bring it."""
        return self.start + len(self) < self.next_start and self.lanes.level[-1] > _CUT_LEVEL


def _unstruck_starts(lanes: Lanes, rate: float) -> Flags:
    """Where a sound comes back from silence, or becomes another, with no help from the gate."""
    frames, sounds = np.arange(len(lanes)), lanes.waveform > 0
    changes = np.diff(lanes.waveform, prepend=0) != 0
    ages = frames - np.maximum.accumulate(np.where(changes | lanes.strike, frames, 0))
    was_settled = np.append(0, ages[:-1] + 1) >= _SETTLED * rate
    jumps = np.abs(np.diff(lanes.pitch, prepend=0)) > JUMP
    next_strike = np.minimum.accumulate(np.where(lanes.strike, frames, len(frames))[::-1])[::-1]
    has_room = next_strike - frames > _LONGEST_RESTART * rate
    since_strike = frames - np.maximum.accumulate(np.where(lanes.strike, frames, 0))
    returns = ~np.append(False, sounds[:-1]) & (since_strike >= _SETTLED * rate)
    return np.asarray(
        changes & sounds & (lanes.level > _CUT_LEVEL) & has_room & (returns | (was_settled & jumps))
    )


def _first_heard(lanes: Lanes, rate: float) -> int:
    """A quick attack may come late, and until then there is only what is left of the last note."""
    heard = lanes.level > 0
    if lanes.strike[0] and lanes.envelope[0, ATTACK] <= _QUICK_ATTACK:
        heard &= lanes.level >= lanes.level[: round(_LONGEST_DELAY * rate) + 1].max() / 4
    return int(heard.argmax())


def _without_restart(lanes: Lanes, rate: float) -> Lanes:
    """A hard restart closes the gate and hurries the release before a note. Here it only ends this one."""
    first = max(1, len(lanes) - round(_LONGEST_RESTART * rate))
    differs = (lanes.envelope[first:] != lanes.envelope[first - 1]).any(axis=1) & ~lanes.gate[first:]
    if not differs.any():
        return lanes
    restart = first + int(differs.argmax())
    gate, envelope, level = lanes.gate.copy(), lanes.envelope.copy(), lanes.level.copy()
    gate[restart:], envelope[restart:] = gate[restart - 1], envelope[restart - 1]
    level[restart:] *= level[restart:] > level[restart - 1] / 2
    return replace(lanes, gate=gate, envelope=envelope, level=level)


def taken_over(note: Note) -> Note:
    """With an envelope that starts from the level that it has, as if that were the peak."""
    envelope, peak = note.lanes.envelope.copy(), max(float(note.lanes.level.max()), AUDIBLE)
    envelope[:, ATTACK] = 0
    envelope[:, SUSTAIN] = np.minimum(15, np.rint(envelope[:, SUSTAIN] / peak))
    if is_falling := not note.lanes.gate[0]:
        envelope[:, DECAY], envelope[:, SUSTAIN] = envelope[:, RELEASE], 0
    return replace(
        note,
        lanes=replace(note.lanes, envelope=envelope),
        gain=peak,
        gate=len(note) if is_falling else note.gate,
    )


def _gate_frames(lanes: Lanes, rate: float) -> int:
    """A quick release may come late, and then the key is held for that long."""
    gate = max(1, int(np.append(lanes.gate, False).argmin()))
    if gate < len(lanes) and FALL_MS[lanes.envelope[gate, RELEASE]] <= FALL_MS[_QUICK_RELEASE]:
        waits = lanes.level[gate : gate + round(_LONGEST_DELAY * rate)] > 0.7 * lanes.level[gate - 1]
        gate += int(np.append(waits, False).argmin())
    return gate


def _note(index: int, voice: Voice, span: slice, rate: float) -> Note | None:
    lanes, on_sid = voice.lanes[span], is_sid(voice.chip)
    is_struck, first = (
        lanes.strike[0],
        _first_heard(lanes, rate) if on_sid else int((lanes.level > 0).argmax()),
    )
    lanes = _without_restart(lanes[first:], rate)
    heard = np.flatnonzero(lanes.level > (AUDIBLE if on_sid else 0))
    if not len(heard):
        return None
    lanes = lanes[: heard[-1] + 1]
    if not on_sid and not lanes.is_tonal.any():
        lanes = replace(lanes, pitch=np.full(len(lanes), 60.0))  # a PSG's noise has no pitch
    keys, arpeggios = find_melody(lanes.pitch, lanes.is_tonal, rate)
    note = Note(index, voice.chip, span.start + first, lanes, _gate_frames(lanes, rate), keys, arpeggios)
    return note if is_struck and on_sid else taken_over(note)


def cut_into_notes(index: int, voice: Voice, rate: float) -> Iterator[Note]:
    starts = np.flatnonzero(voice.lanes.strike | _unstruck_starts(voice.lanes, rate)).tolist()
    spans = (slice(*ends) for ends in pairwise([*starts, len(voice.lanes)]))
    notes = [note for span in spans if (note := _note(index, voice, span, rate))]
    for note, next_start in zip(notes, [*(note.start for note in notes[1:]), len(voice.lanes)], strict=False):
        yield replace(note, next_start=next_start)
