"""A C64 tune's register writes, each at the time when its sound is heard here."""

import numpy as np

from synth.engine.real_chips import SIDS
from synth.hardware import asid
from synth.live.asid_sender import Burst
from synth.tunes.tune import ChipWrites, Tune

_BURST_SECONDS = 0.004  # writes closer together than this belong to one call of the tune's player
_LONGEST_BURST_SECONDS = 0.01
_LONGEST_STEP_SECONDS = 0.5  # any further is a seek
_FIRST_SECONDS, _SECONDS_IN_HAND = 15.0, 8.0
_MOST_SECONDS = 1800
_FULL_VOLUME, _VOLUME_WRITES_OF_A_SAMPLE = 15, 6
_TEST_RING_AND_SYNC = 0x0E


class AsidTune:
    """One thread calls `read_ahead`, which takes time, and another `bursts`."""

    def __init__(self, tune: Tune) -> None:
        self.tune = tune
        self.has_samples = False
        self._chips: list[ChipWrites] = []
        self._seconds = 0.0
        self._unheard: frozenset[int] = frozenset()
        self._place: float | None = None  # up to which writes have been given out

    @property
    def has_sids(self) -> bool:
        return bool(self._chips)

    def read_ahead(self, place: float) -> None:
        if self.tune.log_writes and min(place + _SECONDS_IN_HAND, _MOST_SECONDS) > self._seconds:
            seconds = min(max(3 * place, _FIRST_SECONDS), _MOST_SECONDS)
            self._seconds = _MOST_SECONDS  # a tune that fails, or is not for SIDs, is not read again
            chips = self.tune.log_writes(seconds).chips
            if all(chip.model in SIDS for chip in chips):
                self._chips, self._seconds = [self._playable(chip) for chip in chips], seconds

    def lose_place(self) -> None:
        """The next burst then holds every register."""
        self._place = None

    def bursts(self, place: float, time: float, unheard: frozenset[int]) -> list[Burst]:
        """Those since the last call. `place` is the tune's second that is heard at `time`."""
        chips, start = self._chips, self._place if unheard == self._unheard else None
        self._unheard = unheard
        if place > self._seconds or (start is not None and 0 <= start - place <= _LONGEST_BURST_SECONDS):
            return []
        models = tuple(chip.model for chip in chips)
        self._place = place
        if start is None or not 0 < place - start < _LONGEST_STEP_SECONDS:
            states = [_muted(_state_at(chip, place), index, unheard) for index, chip in enumerate(chips)]
            return [Burst(time, models, states)]
        bursts = []
        for first, end in _spans(chips, start, place):
            writes = [_muted(_between(chip, first, end), index, unheard) for index, chip in enumerate(chips)]
            bursts.append(Burst(time - (place - first), models, writes))
            self._place = max(place, end)
        return bursts or [Burst(time - (place - start), models, [[] for _ in chips])]

    def _playable(self, chip: ChipWrites) -> ChipWrites:
        """Samples on the volume would only crackle at a packet's pace, so the volume stays up."""
        kept = chip.registers < asid.REGISTERS
        volumes = np.flatnonzero(chip.registers == asid.MODE_AND_VOLUME)
        run = _VOLUME_WRITES_OF_A_SAMPLE
        is_quick = chip.seconds[volumes[run:]] - chip.seconds[volumes[:-run]] < _BURST_SECONDS
        values = chip.values.copy()
        if is_quick.sum() > run:
            self.has_samples = True
            values[volumes] |= _FULL_VOLUME
            kept[volumes[1:]] = np.diff(values[volumes]) != 0
        return chip._replace(seconds=chip.seconds[kept], registers=chip.registers[kept], values=values[kept])


def _spans(chips: list[ChipWrites], start: float, end: float) -> list[tuple[float, float]]:
    """The bursts that begin between those times. The last may reach past the end."""
    windows = (
        chip.seconds[slice(*chip.seconds.searchsorted([start, end + _LONGEST_BURST_SECONDS]))]
        for chip in chips
    )
    spans: list[tuple[float, float]] = []
    for second in sorted(np.concatenate(list(windows)).tolist()):
        after = float(np.nextafter(second, np.inf))
        if (
            spans
            and second - spans[-1][1] < _BURST_SECONDS
            and second - spans[-1][0] < _LONGEST_BURST_SECONDS
        ):
            spans[-1] = spans[-1][0], after
        elif second < end:
            spans.append((second, after))
    return spans


def _between(chip: ChipWrites, start: float, end: float) -> list[asid.Write]:
    part = slice(*chip.seconds.searchsorted([start, end]))
    return list(zip(chip.registers[part].tolist(), chip.values[part].tolist(), strict=True))


def _state_at(chip: ChipWrites, second: float) -> list[asid.Write]:
    count = chip.seconds.searchsorted(second)
    state = np.zeros(asid.REGISTERS, np.uint8)
    state[asid.MODE_AND_VOLUME] = _FULL_VOLUME  # as the C64 leaves it before the log begins
    state[chip.registers[:count]] = chip.values[:count]  # the last of a register's values stays
    return list(enumerate(state.tolist()))


def _muted(writes: list[asid.Write], chip: int, unheard: frozenset[int]) -> list[asid.Write]:
    controls = {
        each for voice, each in enumerate(asid.CONTROLS, len(asid.CONTROLS) * chip) if voice in unheard
    }
    return [
        (register, value & _TEST_RING_AND_SYNC if register in controls else value)
        for register, value in writes
    ]
