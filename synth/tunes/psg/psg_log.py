"""Timed register writes, which VGM, YM and .psg files all come down to, and their playing."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synth._native import ffi, lib
from synth.chips.psg import MODELS, REGISTERS, shared_tables
from synth.chips.state import ChipState
from synth.errors import InputError
from synth.tunes.tune import Block

AY, YM = "ay-3-8910", "ym2149"
CLOCKS = range(lib.PSG_LOG_MIN_CLOCK_HZ, lib.PSG_MAX_CLOCK_HZ + 1)
FRAME_RATES = range(10, 2001)
MAX_DAYS = 1  # a tick has 32 bits
# PsgEvent of csrc/tunes/psg_log.h
EVENT = np.dtype([("tick", np.uint32), ("period", np.uint16), ("target", np.uint8), ("value", np.uint8)])

_BLOCKS_PER_SECOND = 25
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


def play(logs: Sequence[ChipLog], seconds: float, sample_rate: int) -> Iterator[Block]:
    """The chips' mono mix: for ever if they loop, or else for `seconds`."""
    players = [_Player(log, sample_rate) for log in logs]
    size = sample_rate // _BLOCKS_PER_SECOND
    end = round(seconds * sample_rate)
    sizes = (min(size, end - start) for start in range(0, end, size))
    gain = np.float32((_ATARI_GAIN if logs[0].is_atari_st else _GAIN) / math.sqrt(len(logs)))
    for frames in itertools.repeat(size) if logs[0].loop_ticks else sizes:
        mix = players[0].render(frames)
        for player in players[1:]:
            mix += player.render(frames)
        audio = np.empty((frames, 2), np.float32)
        audio[:, 0] = audio[:, 1] = mix * gain
        yield Block(audio, [player.state() for player in players])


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
        self._player = ffi.new("PsgLogPlayer *")
        lib.psg_log_init(self._player, self._tables, log.clock, ffi.new("PsgLog *", fields))
        self._registers = ffi.buffer(lib.psg_log_registers(self._player), len(REGISTERS))

    def render(self, frames: int) -> NDArray[np.float32]:
        out = np.empty(frames, np.float32)
        lib.psg_log_render(self._player, ffi.from_buffer("float[]", out), frames)
        return out

    def state(self) -> ChipState:
        return ChipState(self._model, bytes(self._registers))
