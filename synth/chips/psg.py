"""The AY-3-8910 and the YM2149."""

import functools
import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from synth._native import ffi, lib
from synth.chips.arguments import BYTES, choice, timed_writes
from synth.limits import COUNTS, SAMPLE_RATES, whole_number

MODELS = {"ay-3-8910": lib.PSG_AY, "ay-3-8912": lib.PSG_AY, "ay-3-8913": lib.PSG_AY, "ym2149": lib.PSG_YM}
STEREO_LAYOUTS = {"abc": lib.PSG_STEREO_ABC, "acb": lib.PSG_STEREO_ACB}
CLOCKS = range(lib.PSG_MIN_CLOCK_HZ, lib.PSG_MAX_CLOCK_HZ + 1)
REGISTERS = range(lib.PSG_REGISTERS)


class Psg:
    """A programmable sound generator, just powered on.

    `model` is "ay-3-8910", "ay-3-8912", "ay-3-8913" or "ym2149"; `clock` and `sample_rate` are in Hz.
    Samples are mono, unless `stereo` is "abc" or "acb": the channels at left, centre and right.
    They then have the shape (frames, 2).
    """

    def __init__(
        self,
        model: str = "ay-3-8910",
        clock: int = 1_789_773,
        sample_rate: int = 48_000,
        *,
        stereo: str | None = None,
    ) -> None:
        self._tables = shared_tables(
            choice("model", model, MODELS), whole_number("sample_rate", sample_rate, SAMPLE_RATES)
        )
        self._chip = ffi.new("Psg *")
        self._frame_shape = () if stereo is None else (2,)
        # The C runs without the GIL.
        self._lock = threading.Lock()
        lib.psg_init(self._chip, self._tables, whole_number("clock", clock, CLOCKS))
        if stereo is not None:
            lib.psg_set_layout(self._chip, choice("stereo", stereo, STEREO_LAYOUTS))

    def write(self, register: int, value: int) -> None:
        """Writes a byte to a register from 0 to 15."""
        register, value = whole_number("register", register, REGISTERS), whole_number("value", value, BYTES)
        with self._lock:
            lib.psg_write(self._chip, register, value)

    def read(self, register: int) -> int:
        """What was written. An AY returns the bits that it does not use as 0."""
        with self._lock:
            return int(lib.psg_read(self._chip, whole_number("register", register, REGISTERS)))

    def reset(self) -> None:
        """Goes back to power-on."""
        with self._lock:
            lib.psg_reset(self._chip)

    def clock(self, cycles: int) -> NDArray[np.float32]:
        """Steps exactly this many clock cycles and returns the samples that fell due."""
        cycles = whole_number("cycles", cycles, COUNTS)
        with self._lock:
            out = np.empty((lib.psg_frames_due(self._chip, cycles), *self._frame_shape), np.float32)
            lib.psg_clock(self._chip, ffi.from_buffer("float[]", out), cycles)
        return out

    def play(self, writes: ArrayLike, cycles: int | None = None) -> NDArray[np.float32]:
        """Makes many writes, each at its own cycle, and returns the samples that fell due.

        `writes` has rows of (cycle, register, value) in order of time, counted from the start of this call.
        The chip runs for `cycles`, or else up to the last write.
        """
        rows, cycles = timed_writes(writes, cycles, REGISTERS)
        with self._lock:
            out = np.empty((lib.psg_frames_due(self._chip, cycles), *self._frame_shape), np.float32)
            timed = ffi.from_buffer("PsgWrite[]", rows)
            lib.psg_play(self._chip, ffi.from_buffer("float[]", out), cycles, timed, len(rows))
        return out

    def render(self, frames: int) -> NDArray[np.float32]:
        """Runs until exactly this many samples have fallen due, and returns them."""
        out = np.empty((whole_number("frames", frames, COUNTS), *self._frame_shape), np.float32)
        with self._lock:
            lib.psg_render(self._chip, ffi.from_buffer("float[]", out), len(out))
        return out


@functools.lru_cache(maxsize=8)
def shared_tables(model: int, sample_rate: int) -> Any:
    tables = ffi.new("PsgTables *")
    lib.psg_tables_init(tables, model, sample_rate, lib.cpu_best_path())
    return tables
