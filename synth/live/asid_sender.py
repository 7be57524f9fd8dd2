"""Sends register writes to real SIDs at their times, no faster than a MIDI cable takes them."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from synth.hardware import asid

_SILENCE_AFTER_SECONDS = 0.25  # of no word from the source: it is paused, or the audio device has gone
# After a delay, gaps shrink only to this share: a hard restart needs 33 of its 40 ms.
_CATCH_UP = 0.88
_MOST_LATE_SECONDS = 0.06


class Burst(NamedTuple):
    """What the chips are sent at one moment. One with no writes still shows that the source is alive."""

    time: float
    models: Sequence[str]
    writes: Sequence[Iterable[asid.Write]]  # for each chip


class AsidSender:
    """For one thread at a time."""

    def __init__(self, send: Callable[[bytes], None]) -> None:
        self._send = send
        self._waiting: deque[Burst] = deque()
        self._models: Sequence[str] = ()
        self._chips: list[asid.AsidChip] = []
        self._has_started = False
        self._last_due = -math.inf
        self._lateness = 0.0
        self._cable_free_at = -math.inf

    def add(self, bursts: Iterable[Burst]) -> None:
        self._waiting += bursts

    def send_due(self, now: float) -> None:
        if not self._waiting:
            if self._has_started and now > max(self._last_due + _SILENCE_AFTER_SECONDS, self._cable_free_at):
                self._send_each(now, [chip.silence() for chip in self._chips])
            return
        due = self._waiting[0].time
        held_back = max(self._lateness - (1 - _CATCH_UP) * (due - self._last_due), 0)
        if now < max(due + held_back, self._cable_free_at):
            return
        bursts = [self._waiting.popleft()]
        while self._waiting and self._waiting[0].time < now - _MOST_LATE_SECONDS:
            bursts.append(self._waiting.popleft())
        self._last_due = bursts[-1].time
        self._lateness = min(now - self._last_due, _MOST_LATE_SECONDS)
        self._play(now, bursts)

    def stop(self) -> None:
        """Some receivers ignore the stop message, so the gates close first."""
        self._waiting.clear()
        if self._has_started:
            self._send_each(0, [*(chip.silence() for chip in self._chips), [asid.STOP]])
        self._has_started = False

    def _play(self, now: float, bursts: Sequence[Burst]) -> None:
        models = bursts[-1].models
        opening = self._opening(models) if models != self._models or not self._has_started else []
        by_chip = [
            chip.packets(write for burst in bursts if burst.models == models for write in burst.writes[index])
            for index, chip in enumerate(self._chips)
        ]
        self._send_each(now, [opening + by_chip[0], *by_chip[1:]])

    def _opening(self, models: Sequence[str]) -> list[bytes]:
        messages = [packet for chip in self._chips[len(models) :] for packet in chip.silence()]
        self._chips[len(models) :] = map(asid.AsidChip, range(len(self._chips), len(models)))
        if not self._has_started:
            messages.append(asid.START)
            for chip in self._chips:
                chip.forget()
        self._models, self._has_started = models, True
        return messages + [asid.model_message(index, model) for index, model in enumerate(models)]

    def _send_each(self, now: float, by_chip: Sequence[Sequence[bytes]]) -> None:
        """Each chip gets a cable's rate. Receivers with several are on USB or a faster MIDI."""
        for messages in by_chip:
            for message in messages:
                self._send(message)
            seconds = sum(map(len, messages)) / asid.DIN_BYTES_PER_SECOND
            self._cable_free_at = max(self._cable_free_at, now + seconds)
