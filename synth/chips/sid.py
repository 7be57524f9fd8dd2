"""The MOS 6581 and 8580."""

import functools
import math
import threading

import numpy as np
from numpy.typing import ArrayLike, NDArray

from synth._native import ffi, lib
from synth.chips.arguments import BYTES, choice, mono_samples, timed_writes
from synth.errors import InputError
from synth.limits import COUNTS, SAMPLE_RATES, whole_number

MODELS = {"6581": lib.SID_6581, "8580": lib.SID_8580}
CLOCKS = range(200_000, 4_000_001)
REGISTERS = range(32)
PAL_CLOCK = 985_248
_TOP_CUTOFF = 0x7FF

# Sample playback calls write() and clock() thousands of times a second, where Python costs more than the
# chip. So they avoid look-ups, `with` and general checks, and short runs reuse one buffer.
SHORT_RUN = 2048  # cycles; each makes at most one sample
_write, _clock = lib.sid_write, lib.sid_stream_clock


@functools.cache
def cutoff_reach(model: str) -> tuple[int, int]:
    """The lowest and the highest cutoff of a PAL chip's filter, in Hz."""
    tables = ffi.new("SidTables *")
    lib.sid_tables_init(tables, MODELS[model], PAL_CLOCK, lib.SID_DEFAULT_BRIGHTNESS, lib.cpu_best_path())
    lowest, highest = (lib.sid_cutoff_hz(tables, register) for register in (0, _TOP_CUTOFF))
    return math.floor(lowest), math.ceil(highest)


class Sid:
    """A SID just powered on, heard through a Commodore 64's output stage.

    `model` is "6581" or "8580"; `clock` and `sample_rate` are in Hz. No two 6581s have the same cutoff
    curve: `brightness` runs from 0, the darkest of real chips, to 1, the brightest. 8580s do not differ.
    """

    def __init__(
        self,
        model: str = "6581",
        clock: int = PAL_CLOCK,
        sample_rate: int = 48_000,
        *,
        brightness: float = lib.SID_DEFAULT_BRIGHTNESS,
    ) -> None:
        if not isinstance(brightness, int | float | np.floating) or not 0 <= brightness <= 1:
            raise InputError(f"brightness must be a number from 0 to 1, not {brightness!r}")
        self._stream = ffi.gc(ffi.new("SidStream *"), lib.sid_stream_free)
        self._chip = ffi.addressof(self._stream, "sid")
        self._short_run = np.empty(SHORT_RUN, np.float32)
        self._short_run_pointer = ffi.from_buffer("float[]", self._short_run)
        # The C runs without the GIL.
        self._lock = threading.Lock()
        if not lib.sid_stream_init(
            self._stream,
            choice("model", model, MODELS),
            whole_number("clock", clock, CLOCKS),
            whole_number("sample_rate", sample_rate, SAMPLE_RATES),
            float(brightness),
            lib.cpu_best_path(),
        ):
            raise MemoryError

    def write(self, register: int, value: int) -> None:
        """Writes a byte to a register from 0 to 31. Those from 25 up ignore it."""
        if not (type(register) is type(value) is int and 0 <= register < 32 and 0 <= value < 256):
            register = whole_number("register", register, REGISTERS)
            value = whole_number("value", value, BYTES)
        self._lock.acquire()
        try:
            _write(self._chip, register, value)
        finally:
            self._lock.release()

    def read(self, register: int) -> int:
        """Registers 25 to 28 are POTX, POTY, OSC3 and ENV3. The others give the last byte on the bus."""
        with self._lock:
            return int(lib.sid_read(self._chip, whole_number("register", register, REGISTERS)))

    def reset(self) -> None:
        """Pulls the reset pin: clears the registers and the envelopes, but not the oscillators' phases."""
        with self._lock:
            lib.sid_reset(self._chip)

    def set_paddles(self, x: int, y: int) -> None:
        """Sets the bytes that POTX and POTY read. With no paddles they read 255."""
        self._chip.paddles = [whole_number("x", x, BYTES), whole_number("y", y, BYTES)]

    def clock(self, cycles: int) -> NDArray[np.float32]:
        """Steps exactly this many clock cycles and returns the samples that fell due."""
        if type(cycles) is int and 0 <= cycles <= SHORT_RUN:
            self._lock.acquire()
            try:
                return self._short_run[: _clock(self._stream, cycles, self._short_run_pointer)].copy()
            finally:
                self._lock.release()
        cycles = whole_number("cycles", cycles, COUNTS)
        with self._lock:
            out = np.empty(lib.sid_stream_frames_in(self._stream, cycles), np.float32)
            _clock(self._stream, cycles, ffi.from_buffer("float[]", out))
        return out

    def play(self, writes: ArrayLike, cycles: int | None = None) -> NDArray[np.float32]:
        """Makes many writes, each at its own cycle, and returns the samples that fell due.

        `writes` has rows of (cycle, register, value) in order of time, counted from the start of this call.
        The chip runs for `cycles`, or else up to the last write.
        """
        rows, cycles = timed_writes(writes, cycles, REGISTERS)
        with self._lock:
            out = np.empty(lib.sid_stream_frames_in(self._stream, cycles), np.float32)
            timed = ffi.from_buffer("SidWrite[]", rows)
            lib.sid_stream_play(self._stream, cycles, timed, len(rows), ffi.from_buffer("float[]", out))
        return out

    def render(self, frames: int, *, ext_in: ArrayLike | None = None) -> NDArray[np.float32]:
        """Runs until exactly this many samples have fallen due, and returns them.

        `ext_in` is as many mono samples, from -1 to 1, to feed to the EXT IN pin meanwhile.
        """
        out = np.empty(whole_number("frames", frames, COUNTS), np.float32)
        fed = ffi.NULL if ext_in is None else ffi.from_buffer("float[]", mono_samples(ext_in, len(out)))
        with self._lock:
            lib.sid_stream_render(self._stream, len(out), fed, ffi.from_buffer("float[]", out))
        return out
