"""Plays a tune ahead of its time and hands it to the audio thread, which mixes it with the keyboard."""

import time
from collections import deque
from collections.abc import Sequence
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from synth.chips.state import ChipState
from synth.errors import InputError
from synth.live.bridge import Bridge
from synth.live.notices import Notices
from synth.live.transport import Transport
from synth.tunes.playhead import Playhead
from synth.tunes.rendition import Rendition

_REMEMBERED_BLOCKS = 1024  # more than the ring holds
_HEAD_START_SECONDS = 0.25  # that a new lane has before it is heard
_LONGEST_TURN_SECONDS = 0.05  # so that a long seek can be overtaken by the next request
_NOTHING = np.empty((0, 2), np.float32)


class _Switch(Enum):
    JUMP = auto()
    IN_PLACE = auto()


class TunePlayer:
    """Seconds of the tune wait in the ring, so that Python's delays are never heard. A change of mutes does
    not wait behind them: they are rendered again from the place that is heard, into the other lane."""

    def __init__(self, bridge: Bridge, rendition: Rendition, notices: Notices) -> None:
        """A tune that cannot start raises here. Only the other methods touch the bridge."""
        next(rendition.blocks(), None)
        self._bridge = bridge
        self._backing = bridge.backing
        self._notices = notices
        self._rendition = rendition
        self._playhead = Playhead(rendition)
        self._steering: tuple[frozenset[int], bool] = frozenset(), False
        self._waiting: NDArray[np.float32] | None = None  # None if no more is to come
        self._target: int | None = 0  # of a seek, until it is heard
        self._lane_start = 0
        self._switch: _Switch | None = None  # that the lane being filled waits for
        self._is_seeking = False
        self._chips: deque[tuple[int, Sequence[ChipState]]] = deque(maxlen=_REMEMBERED_BLOCKS)
        self._told_warnings = set(rendition.tune.warnings)
        self.heading, self.seconds = rendition.tune.heading, rendition.seconds
        self.voices = rendition.tune.voices
        self.has_ended = False  # it has been heard to its end
        self.has_failed = False

    @property
    def played(self) -> float:
        """In seconds. For any thread."""
        target = self._target
        return (self._backing.frames if target is None else target) / self._bridge.sample_rate

    def chips(self) -> Sequence[ChipState]:
        """As they are in what is heard now. For any thread."""
        heard = self._backing.frames
        return next((chips for end, chips in self._chips.copy() if end > heard), ())

    def begin(self) -> None:
        """Before the audio runs, in place of a first seek."""
        self._target, self._waiting = None, _NOTHING
        while self._push():
            pass

    def seek(self, seconds: float) -> None:
        self._target = round(seconds * self._bridge.sample_rate)
        self._is_seeking, self.has_ended = True, False

    def stop(self) -> None:
        if self._switch:  # only a switch empties a lane for the next tune
            self._backing.switch(self._lane_start, jumps=True)
        self._backing.set(self._backing.gain, is_paused=True)

    def feed(self, transport: Transport) -> None:
        if not self._backing.is_switching:
            self._follow(transport)
        self._backing.set(transport.gain, transport.is_paused or self._target is not None)
        deadline = time.monotonic() + _LONGEST_TURN_SECONDS
        try:
            while self._push() and time.monotonic() < deadline:
                pass
        except InputError as error:
            self._notices.warn(str(error))
            self._waiting, self.has_failed = None, True
        if self._has_been_heard():
            self._end(transport)

    def _follow(self, transport: Transport) -> None:
        steering = transport.unheard(len(self.voices)), transport.loops and self._rendition.tune.is_endless
        # Nothing can be taken out of the idle lane, so only a seek that has not reached it can be overtaken.
        if self._switch and not (self._is_seeking and self._playhead.frames <= self._lane_start):
            return
        if not self._is_seeking:
            self._target = None
        if self._is_seeking or (steering != self._steering and not self.has_ended):
            self._switch = _Switch.JUMP if self._is_seeking else _Switch.IN_PLACE
            self._lane_start = self._backing.frames if self._target is None else self._target
            self._is_seeking, self._waiting = False, _NOTHING
            self._playhead.go_back(self._lane_start)
            self._playhead.steer(*steering)
            self._steering = steering
            self._backing.take_idle_lane()
            self._chips.clear()

    def _push(self) -> bool:
        """One block further. False if the ring is full or the tune is over."""
        if self._waiting is not None and not len(self._waiting):
            self._waiting = self._next_audio()
        if self._waiting is not None and len(self._waiting):
            self._waiting = self._waiting[self._backing.push(self._waiting) :]
        goes_on = self._waiting is not None and not len(self._waiting)
        is_ready = self._playhead.frames > self._lane_start + _HEAD_START_SECONDS * self._bridge.sample_rate
        if self._switch and (is_ready or not goes_on):
            self._backing.switch(self._lane_start, jumps=self._switch is _Switch.JUMP)
            self._switch = None
        return goes_on

    def _next_audio(self) -> NDArray[np.float32] | None:
        start = self._playhead.frames
        if not (block := self._playhead.next_block()):
            return None
        if self._playhead.frames > self._lane_start:
            self._chips.append((self._playhead.frames, block.chips))
        return np.ascontiguousarray(block.audio[max(self._lane_start - start, 0) :])

    def _has_been_heard(self) -> bool:
        is_settled = self._target is None and not self._switch and not self._backing.is_switching
        return is_settled and self._waiting is None and self._backing.frames >= self._playhead.frames

    def _end(self, transport: Transport) -> None:
        for warning in self._rendition.warnings:
            if warning not in self._told_warnings:
                self._told_warnings.add(warning)
                self._notices.warn(f"warning: {warning}")
        if transport.loops and not self.has_failed:
            self.seek(0)
        else:
            self.has_ended = True
