"""A YM file's frames as events. The bits that the chip does not use hold two slots of timer effects:

slot   effect, channel (1 to 3)   prescaler        count
1      R1 bits 7-6, 5-4           R6 bits 7-5      R14
2      R3 bits 7-6, 5-4           R8 bits 7-5      R15

The channel's level register holds the effect's volume, envelope shape or drum number. Before YM6 the first
slot is always a SID voice, which bit 6 of R1 restarts, and the second a drum.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from synth._native import lib
from synth.tunes.psg.psg_log import EVENT

MAX_DRUMS = 32  # a level register has five bits
SHAPE_NOT_WRITTEN = 255

_USED_BITS = np.array([255, 15, 255, 15, 255, 15, 31, 255, 31, 31, 31, 255, 255, 15], np.uint8)
_LEVEL, _SHAPE = 8, 13
_CHANNELS = 3
_SLOTS = ((1, 6, 14), (3, 8, 15))
_PRESCALERS = np.array([0, 4, 10, 16, 50, 64, 100, 200], np.uint16)
_SQUARE, _DRUM, _SINE, _BUZZER = range(4)
_TARGETS = np.array([lib.PSG_EVENT_SQUARE, lib.PSG_EVENT_DRUM, lib.PSG_EVENT_SINE, lib.PSG_EVENT_BUZZER])
_STOPS = [*range(lib.PSG_EVENT_STOP, lib.PSG_EVENT_STOP + _CHANNELS), lib.PSG_EVENT_STOP_BUZZER]
_RESTARTS = 0x40
# A frame's events, in the order that they are played.
_FIRST_SLOT = len(_STOPS)
_FIRST_REGISTER = _FIRST_SLOT + len(_SLOTS)


def frame_events(
    frames: NDArray[np.uint8], version: int, drums: Sequence[bytes]
) -> tuple[NDArray[np.void], bool]:
    """The events of `frames`, shaped (frames, registers), and whether they ask for a drum that is missing."""
    table = np.zeros((len(frames), _FIRST_REGISTER + len(_USED_BITS)), EVENT)
    table["tick"] = np.arange(len(frames))[:, None]
    table["target"] = [*_STOPS, *[0] * len(_SLOTS), *range(len(_USED_BITS))]
    table["value"][:, _FIRST_REGISTER:] = frames[:, : len(_USED_BITS)] & _USED_BITS
    happens = np.ones(table.shape, bool)
    happens[:, _FIRST_SLOT:_FIRST_REGISTER] = False
    happens[:, _FIRST_REGISTER + _SHAPE] = frames[:, _SHAPE] != SHAPE_NOT_WRITTEN
    lacks_drum = False
    for slot, (code, prescaler, count) in enumerate(_SLOTS if version >= 4 else ()):
        periods = _PRESCALERS[frames[:, prescaler] >> 5] * frames[:, count]
        rows = np.flatnonzero((frames[:, code] & 0x30 != 0) & (periods != 0))
        codes = frames[rows, code]
        channels = (codes >> 4 & 3) - 1
        effects = codes >> 6 if version >= 6 else np.full(len(rows), (_SQUARE, _DRUM)[slot])
        is_drum, is_buzzer = effects == _DRUM, effects == _BUZZER
        values = frames[rows, _LEVEL + channels] & np.where(is_drum, MAX_DRUMS - 1, 15)
        column = table[:, _FIRST_SLOT + slot]
        column["target"][rows] = _TARGETS[effects] + np.where(is_buzzer, 0, channels)
        column["value"][rows] = values
        column["period"][rows] = periods[rows]
        happens[rows, _FIRST_SLOT + slot] = True
        goes_on = ~is_drum & ((version >= 6) | (codes & _RESTARTS == 0))
        happens[rows[goes_on], np.where(is_buzzer, _CHANNELS, channels)[goes_on]] = False
        # A drum's number is no level, even if the drum is missing.
        table["value"][rows[is_drum], _FIRST_REGISTER + _LEVEL + channels[is_drum]] = 0
        lacks_drum |= bool((values[is_drum] >= len(drums)).any())
    return table[happens], lacks_drum
