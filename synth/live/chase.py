"""Chasing: what a song has set up by a given time, so that it can start there."""

import copy
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from synth.files.midi_file import Song
from synth.files.song_events import TEMPO_PREFIX, SongEvents

_NOTE_OFF, _NOTE_ON, _KEY_PRESSURE, _CONTROL_CHANGE, _PROGRAM_CHANGE, _SYSTEM = 0x8, 0x9, 0xA, 0xB, 0xC, 0xF
_BANK_SELECTS = (0, 32)
# A data entry means what the controllers before it say, so these are all kept.
_PARAMETER_CONTROLLERS = (6, 38, 96, 97, 98, 99, 100, 101)
_DRUM_CHANNEL = 9


def chased(song: Song, seconds: float) -> Song:
    """The song without those events before `seconds` that no longer count by then."""
    if not (earlier := song.events.before(seconds)):
        return song
    events = copy.copy(song.events)
    kept = np.ones(len(events), np.bool_)
    kept[: len(earlier)] = _still_counting(earlier)
    events.packed = memoryview(events.array[kept].tobytes())
    return replace(song, events=events)


def _still_counting(earlier: SongEvents) -> NDArray[np.bool_]:
    """The latest of each setting, and the notes that are held at the end, other than drums."""
    events = earlier.array
    status, first, second = events["message"].T
    kind = status >> 4
    channel = events["port"].astype(np.int32) << 4 | status & 15
    is_note, is_controller = (kind == _NOTE_ON) | (kind == _NOTE_OFF), kind == _CONTROL_CHANGE
    # Equal for the events that replace each other.
    setting = (channel << 4 | np.where(is_note, _NOTE_ON, kind)) << 8 | first * (kind <= _CONTROL_CHANGE)

    kept = _latest(setting, (kind != _SYSTEM) & (kind != _KEY_PRESSURE))
    kept &= ~is_note | ((kind == _NOTE_ON) & (second > 0) & (status & 15 != _DRUM_CHANNEL))
    kept |= is_controller & np.isin(first, _PARAMETER_CONTROLLERS)

    programs = np.flatnonzero(kept & (kind == _PROGRAM_CHANGE))
    program_at = np.zeros(1 << 12, np.intp)
    program_at[channel[programs]] = programs
    chose_bank = (
        is_controller & np.isin(first, _BANK_SELECTS) & (np.arange(len(events)) < program_at[channel])
    )
    kept |= _latest(setting, chose_bank)

    long_messages = {
        (earlier.port(index), TEMPO_PREFIX if message.startswith(TEMPO_PREFIX) else message): index
        for index, message in earlier.long_messages()
    }
    kept[list(long_messages.values())] = True
    return kept


def changes_settings(events: SongEvents) -> bool:
    """Whether anything but notes comes after the start."""
    array = events.array
    return bool(np.any((array["seconds"] > 0) & (array["message"][:, 0] >> 4 > _NOTE_ON)))


def _latest(setting: NDArray[np.int32], among: NDArray[np.bool_]) -> NDArray[np.bool_]:
    backwards = np.flatnonzero(among)[::-1]
    latest = np.zeros(len(among), np.bool_)
    latest[backwards[np.unique(setting[backwards], return_index=True)[1]]] = True
    return latest
