"""Timed register writes, which VGM, YM and .psg files all come down to, and their playing."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synth._native import ffi, lib
from synth.chips.psg import MODELS, REGISTERS, shared_tables
from synth.chips.state import ChipState
from synth.errors import InputError
from synth.tunes.tune import Block, ChipWrites, Tune, WriteLog, voice_names

AY, YM = "ay-3-8910", "ym2149"
CLOCKS = range(lib.PSG_LOG_MIN_CLOCK_HZ, lib.PSG_MAX_CLOCK_HZ + 1)
FRAME_RATES = range(10, 2001)
MAX_DAYS = 1  # a tick has 32 bits
# PsgEvent of csrc/tunes/psg_log.h
EVENT = np.dtype([("tick", np.uint32), ("period", np.uint16), ("target", np.uint8), ("value", np.uint8)])

_CHANNELS = "ABC"
_BLOCKS_PER_SECOND = 25
_MOST_LOOPED_WRITES = 1 << 23  # a damaged file's loop may last a single tick
_GAIN = 0.63  # keeps three channels at full volume below the limiter
_ATARI_GAIN = _GAIN * 4 / 3  # makes up for what a typical tune loses in the ST's mixing


@dataclass(frozen=True)
class ChipLog:
    model: str
    clock: int
    events: NDArray[np.void]
    ticks_per_second: int
    loop_event: int = 0
    loop_ticks: int = 0  # 0 if it does not loop
    drums: Sequence[bytes] = ()  # as volumes
    is_atari_st: bool = False  # heard through that machine's mixing


def damaged(path: Path, fault: str) -> InputError:
    return InputError(f"{path} is damaged: {fault}; get another copy")


def cut_off(path: Path, place: str) -> InputError:
    return InputError(f"{path} is cut off in its {place}; get a whole copy")


def check_hz(path: Path, name: str, hz: int, allowed: range) -> None:
    if hz not in allowed:
        raise damaged(path, f"its {name} is {hz:,} Hz, and must be from {allowed[0]:,} to {allowed[-1]:,}")


def check_duration(path: Path, seconds: float) -> None:
    if not seconds:
        raise InputError(f"{path} has nothing to play: its length is zero; is it the right file?")
    if seconds > MAX_DAYS * 24 * 3600:
        raise damaged(path, f"it would last {seconds / 3600:,.0f} hours")


def scanned(scan: Callable[[Any], Any]) -> tuple[Any, NDArray[np.void]]:
    """Runs a scanner of csrc/tunes/psg_scan.h, for its findings and its events."""
    events = np.empty(scan(ffi.NULL).event_count, EVENT)
    return scan(ffi.from_buffer("PsgEvent[]", events)), events


def tune(
    logs: Sequence[ChipLog],
    seconds: float,
    kind: str,
    title: str = "",
    author: str = "",
    warnings: Sequence[str] = (),
) -> Tune:
    machine = partial(_Chips, logs, seconds)
    return Tune(
        lambda sample_rate: machine(sample_rate).blocks(),
        kind,
        title,
        author,
        seconds,
        is_endless=bool(logs[0].loop_ticks),
        warnings=warnings,
        voices=voice_names("Channel", _CHANNELS, "PSG", len(logs)),
        machine=machine,
        log_writes=partial(_log_writes, logs, seconds),
    )


def _log_writes(logs: Sequence[ChipLog], length: float, wanted: float) -> WriteLog:
    seconds = wanted if logs[0].loop_ticks else min(wanted, length)
    return WriteLog([_writes(log, _GAIN / math.sqrt(len(logs)), seconds) for log in logs], seconds)


def _writes(log: ChipLog, gain: float, seconds: float) -> ChipWrites:
    """With the loop repeated as often as it comes."""
    end, ticks = seconds * log.ticks_per_second, log.events["tick"].astype(np.float64)
    places, loop = np.arange(len(ticks)), np.arange(log.loop_event, len(ticks))
    if log.loop_ticks and len(loop):
        repeats = min(math.ceil((end - ticks[loop[0]]) / log.loop_ticks), _MOST_LOOPED_WRITES // len(loop))
        later = ticks[loop] + log.loop_ticks * np.arange(1, repeats)[:, None]
        places, ticks = np.append(places, np.tile(loop, len(later))), np.append(ticks, later)
    events = log.events[places[ticks < end]]
    return ChipWrites(
        log.model,
        log.clock,
        (gain, gain),
        ticks[ticks < end] / log.ticks_per_second,
        events["target"],
        events["value"],
    )


class _Chips:
    """Their mono mix: for ever if they loop, or else for `seconds`."""

    def __init__(self, logs: Sequence[ChipLog], seconds: float, sample_rate: int) -> None:
        self._players = [_Player(log, sample_rate) for log in logs]
        self._block_frames = sample_rate // _BLOCKS_PER_SECOND
        self._frames_left = sys.maxsize if logs[0].loop_ticks else round(seconds * sample_rate)
        self._gain = np.float32((_ATARI_GAIN if logs[0].is_atari_st else _GAIN) / math.sqrt(len(logs)))

    def blocks(self) -> Iterator[Block]:
        while frames := min(self._block_frames, self._frames_left):
            self._frames_left -= frames
            mix = self._players[0].render(frames)
            for player in self._players[1:]:
                mix += player.render(frames)
            audio = np.empty((frames, 2), np.float32)
            audio[:, 0] = audio[:, 1] = mix * self._gain
            yield Block(audio, [player.state() for player in self._players])

    def mute(self, voices: frozenset[int]) -> None:
        bits = sum(1 << voice for voice in voices)
        for index, player in enumerate(self._players):
            lib.psg_log_mute(player.handle, bits >> index * len(_CHANNELS))

    def bookmark(self) -> Callable[[], None]:
        frames_left, states = self._frames_left, [ffi.buffer(player.handle)[:] for player in self._players]

        def restore() -> None:
            self._frames_left = frames_left
            for player, state in zip(self._players, states, strict=True):
                ffi.buffer(player.handle)[:] = state

        return restore


class _Player:
    def __init__(self, log: ChipLog, sample_rate: int) -> None:
        self._model = log.model
        # The C points into these.
        self._tables = shared_tables(MODELS[log.model], sample_rate)
        self._events = ffi.from_buffer("PsgEvent[]", log.events)
        self._volumes = [ffi.from_buffer("uint8_t[]", drum) for drum in log.drums]
        self._drums = ffi.new("PsgDrum[]", [(volumes, len(volumes)) for volumes in self._volumes])
        fields = {
            "events": self._events,
            "event_count": len(log.events),
            "loop_event": log.loop_event,
            "ticks_per_second": log.ticks_per_second,
            "loop_ticks": log.loop_ticks,
            "drums": self._drums,
            "drum_count": len(log.drums),
            "is_atari_st": log.is_atari_st,
        }
        self.handle = ffi.new("PsgLogPlayer *")
        lib.psg_log_init(self.handle, self._tables, log.clock, ffi.new("PsgLog *", fields))
        self._registers = ffi.buffer(lib.psg_log_registers(self.handle), len(REGISTERS))

    def render(self, frames: int) -> NDArray[np.float32]:
        out = np.empty(frames, np.float32)
        lib.psg_log_render(self.handle, ffi.from_buffer("float[]", out), frames)
        return out

    def state(self) -> ChipState:
        return ChipState(self._model, bytes(self._registers))
