"""Finds an instrument's vibrato in the pitch of its long notes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from synth.lift.notes import Note
from synth.lift.voice import Floats

_SLOWEST_HZ, _FASTEST_HZ = 2.5, 16
_LEAST_DEPTH, _MOST_DEPTH, _STILL = 0.04, 2.0, 0.03  # semitones
_LONGEST_SECONDS, _NOTES_STUDIED = 2.0, 24
_LEAST_CYCLES, _LEAST_FIT = 1.2, 0.7
_FADE_MIDDLE = 1.25  # an LFO is half faded in after this many times its delay


class Vibrato(NamedTuple):
    rate: float  # Hz
    depth: float  # semitones; below 0 it starts downwards
    delay: float  # seconds


def triangle(rate: float, delay: float, seconds: Floats) -> Floats:
    """As the engine's LFO."""
    wave = np.abs((4 * rate * seconds - 1) % 4 - 2) - 1
    return wave * np.clip(2 * (seconds / delay - 1), 0, 1) if delay else wave


def smoothed(values: Floats, frames: int) -> Floats:
    """The mean over so many frames, which holds at either end."""
    frames = max(1, min(frames, len(values)))
    means = np.convolve(values, np.full(frames, 1 / frames), "valid")
    return np.pad(means, (frames // 2, (frames - 1) // 2), "edge")


def _wobble(note: Note, frame_rate: float) -> Floats:
    """Of its first key, for as long as that does not slide away."""
    interval = (note.lanes.pitch - note.keys)[: round(_LONGEST_SECONDS * frame_rate)]
    is_near = (np.abs(interval) < _MOST_DEPTH) & note.lanes.is_tonal[: len(interval)]
    settled = int(is_near.argmax())
    stays = (is_near & (note.keys[: len(interval)] == note.keys[0]))[settled:]
    wobble = interval[: settled + int(np.append(stays, False).argmin())].copy()
    wobble[:settled] = interval[settled]
    return wobble


def _vibrato_of(wobble: Floats, frame_rate: float) -> Vibrato | None:
    moves = np.flatnonzero(np.abs(wobble - wobble[:1]) > _STILL)
    if not len(moves):
        return None
    start = moves[0] - 1
    swing, seconds = wobble[start:] - wobble[start:].mean(), np.arange(len(wobble) - start) / frame_rate
    rates = np.geomspace(_SLOWEST_HZ, _FASTEST_HZ, 120)
    strengths = np.abs(np.exp(-2j * np.pi * np.outer(rates, seconds)) @ swing)
    rate, spread = float(rates[strengths.argmax()]), float(swing.std())
    fit = np.sqrt(2) * strengths.max() / (len(swing) * spread)
    if (
        fit < _LEAST_FIT
        or rate * seconds[-1] < _LEAST_CYCLES
        or rate == _SLOWEST_HZ
        or spread * 3**0.5 < _LEAST_DEPTH
    ):
        return None
    return Vibrato(rate, spread * 3**0.5, start / frame_rate)


def find_vibrato(notes: Sequence[Note], frame_rate: float) -> Vibrato | None:
    """None unless most of the notes that last long enough have it."""
    longest = sorted((note for note in notes if not note.arpeggios), key=len)[len(notes) // 2 :] or notes[:1]
    wobbles = [_wobble(note, frame_rate) for note in longest[:: -max(1, len(longest) // _NOTES_STUDIED)]]
    found = [each for wobble in wobbles if (each := _vibrato_of(wobble, frame_rate))]
    if not found or notes[0].chord:
        return None
    rate, depth, start = np.median(found, axis=0).tolist()
    lasting = [wobble for wobble in wobbles if len(wobble) / frame_rate > start + _LEAST_CYCLES / rate]
    if len(found) < len(lasting) / 2 or not lasting:
        return None
    delay = round(start / _FADE_MIDDLE, 3)
    # The LFO's phase counts from the strike, so a slightly different rate may keep in step for longer.
    total = np.zeros(max(map(len, lasting)))
    for wobble in lasting:
        total[: len(wobble)] += wobble - wobble.mean()
    seconds, rates = np.arange(len(total)) / frame_rate, rate * np.linspace(0.92, 1.08, 33)
    matches = np.array([total @ triangle(each, delay, seconds) for each in rates])
    best = int(np.abs(matches).argmax())
    return Vibrato(round(float(rates[best]), 2), round(float(np.copysign(depth, matches[best])), 2), delay)
