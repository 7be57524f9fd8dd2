"""The host's end of the lock-free paths to and from the audio thread (csrc/live)."""

import struct
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synth._native import ffi, lib
from synth.chips.state import ChipState
from synth.engine.engine import Engine
from synth.engine.real_chips import loss_report
from synth.engine.sequence import CommandSequence
from synth.sound.parameters import CHIPS

_HEADER = struct.Struct("=QQ")  # LiveHeader
_READ_FRAMES = 1 << 15
_READ_BYTES = 1 << 16


def now() -> float:
    """Seconds on the clock that time stamps share with the audio thread."""
    return float(lib.frame_clock_now())


@dataclass(frozen=True)
class Status:
    """The audio thread's state after its latest block. csrc/live/live.h and engine.h describe it."""

    frames: int
    blocks: int
    dropouts: int
    lost_frames: int
    commands: int
    peak: tuple[float, float]
    load: float
    has_ended: bool
    notes: tuple[int, ...]
    voices: int
    tail_seconds: float
    channel: int
    program: int
    values: list[float]
    controls: list[float]
    chip: ChipState | None
    tempo: float
    follows_clock: bool


class CommandQueue:
    """Commands on their way to the engine, for one thread at a time.

    What does not fit into the ring waits here in order, so nothing is ever dropped.
    """

    def __init__(self, live: Any, queue: int) -> None:
        self._live = live
        self._queue = queue
        self._backlog = bytearray()
        self.added = 0

    def add(self, command: bytes, when: int = 0) -> None:
        """`when` is a frame for the song, and a time stamp for the keyboard. 0 is at once."""
        if len(command) > lib.ENGINE_MAX_COMMAND:
            raise ValueError(f"a command of {len(command)} bytes is too long for the engine")
        self._backlog += _HEADER.pack(when, len(command)) + command
        self.added += 1

    def add_sequence(self, sequence: CommandSequence) -> None:
        """For the song: all of its commands, each at its frame."""
        commands = sequence.timed, len(sequence), sequence.content
        stream = ffi.new("uint8_t[]", lib.song_stream(*commands, ffi.NULL))
        lib.song_stream(*commands, stream)
        self._backlog += ffi.buffer(stream)
        self.added += len(sequence)

    def add_stamped(self, command: bytes, arrival: float) -> None:
        """For the keyboard: it takes effect a constant delay after `arrival`, a time by `now`."""
        self.add(command, round(arrival * lib.LIVE_STAMPS_PER_SECOND))

    def flush(self) -> bool:
        """Hands over what fits, and tells whether that was all.

        It is a step of its own because each call into C gives up the interpreter's lock, which a busy
        thread may then keep for milliseconds.
        """
        if self._backlog:
            with ffi.from_buffer("uint8_t[]", self._backlog) as waiting:
                taken = lib.live_push(self._live, self._queue, waiting, len(waiting))
            del self._backlog[:taken]
        return not self._backlog


class _StatusReader:
    """Gives any thread a LiveStatus."""

    def __init__(self, live: Any) -> None:
        self._live = live
        self._lock = threading.Lock()

    def __call__(self) -> Any:
        status = ffi.new("LiveStatus *")
        with self._lock:
            lib.live_read_status(self._live, status)
        return status


class SongQueue(CommandQueue):
    """Its frames are those of the song's own clock."""

    def __init__(self, live: Any, status: _StatusReader) -> None:
        super().__init__(live, lib.LIVE_SONG)
        self._status = status
        self._drops = 0

    def drop(self) -> None:
        """Forgets all that waits."""
        self._backlog.clear()
        if self._status().song_drops == self._drops:
            self._drops += 1
            lib.live_drop_song(self._live)

    def set_clock(self, frame: int) -> None:
        """As soon as the commands before this have been applied."""
        self.add(b"", frame)

    def clock(self) -> tuple[int, int]:
        """How often it has been set since the last drop, and its frame. For any thread."""
        status = self._status()
        return status.song_starts if status.song_drops == self._drops else 0, status.song_frames

    def flush(self) -> bool:
        return not self._backlog or (self._status().song_drops == self._drops and super().flush())


class Backing:
    """A tune's audio, to mix with the engine's (csrc/live/backing.h). One thread may change it."""

    def __init__(self, live: Any, status: _StatusReader, sample_rate: int) -> None:
        self._handle = lib.live_backing(live)
        self._sample_rate = sample_rate
        self._status = status
        self._switches = 0
        self.gain = 1.0

    @property
    def frames(self) -> int:
        """The place in the tune that is heard."""
        return int(self._status().backing_frames)

    @property
    def is_switching(self) -> bool:
        return bool(self._status().backing_switches != self._switches)

    def place(self) -> tuple[float, float]:
        """A second of the tune that is about to be heard, and that moment by `now`."""
        status = self._status()
        return status.backing_frames / self._sample_rate, status.time

    def push(self, audio: NDArray[np.float32]) -> int:
        """Returns how many of the stereo frames fitted."""
        return int(lib.backing_push(self._handle, ffi.from_buffer("float[]", audio), len(audio)))

    def set(self, gain: float, is_paused: bool) -> None:
        self.gain = gain
        lib.backing_set(self._handle, gain, is_paused)

    def take_idle_lane(self) -> None:
        lib.backing_take_idle_lane(self._handle)

    def switch(self, first_frame: int, jumps: bool) -> None:
        self._switches += 1
        lib.backing_switch(self._handle, first_frame, jumps)


class RecordReader:
    """Takes apart a ring's stream of LiveHeaders and their bytes. For one thread at a time."""

    def __init__(self, read: Callable[[Any, Any, int], int], handle: Any) -> None:
        self._read = read
        self._handle = handle
        self._part = ffi.new("uint8_t[]", _READ_BYTES)
        self._stream = bytearray()

    def read(self) -> list[tuple[int, bytes]]:
        """The whole records since the last call, each with its `when`."""
        while size := self._read(self._handle, self._part, _READ_BYTES):
            self._stream += ffi.buffer(self._part, size)[:]
        records = []
        while len(self._stream) >= _HEADER.size:
            when, size = _HEADER.unpack_from(self._stream)
            if len(self._stream) < (end := _HEADER.size + size):
                break
            records.append((when, bytes(self._stream[_HEADER.size : end])))
            del self._stream[:end]
        return records


class Bridge:
    """Once a device calls `callback`, the engine may be reached only through the two queues."""

    def __init__(self, engine: Engine) -> None:
        live = lib.live_new(engine.handle, engine.sample_rate)
        if not live:
            raise MemoryError
        self.handle = ffi.gc(live, lib.live_free)
        self._engine = engine  # the C side points at it
        self.sample_rate = engine.sample_rate
        self._raw_status = _StatusReader(self.handle)
        self.keyboard = CommandQueue(self.handle, lib.LIVE_KEYBOARD)
        self.song = SongQueue(self.handle, self._raw_status)
        self.backing = Backing(self.handle, self._raw_status, self.sample_rate)
        self._obeyed = RecordReader(lib.live_read_obeyed, self.handle)
        self._register_frames = RecordReader(lib.live_read_frames, self.handle)

    @staticmethod
    def callback(channels: int) -> Any:
        """The C function for PortAudio to call, with `handle` as its user data."""
        return ffi.addressof(lib, "live_mono_callback" if channels == 1 else "live_stereo_callback")

    def never_free(self) -> None:
        """For a driver that may yet call back. A reference would not do: Python drops those as it exits."""
        for handle in (self.handle, self._engine.handle):
            ffi.gc(handle, None)

    def render(self, frames: int, at: float | None = None) -> NDArray[np.float32]:
        """Takes one block, as a sound card would: now, or as if at that time."""
        block = np.empty((frames, 2), np.float32)
        lib.live_render(self.handle, ffi.from_buffer("float[]", block), frames, now() if at is None else at)
        return block

    def end_at(self, frame: int) -> None:
        """Fades out just before `frame`, or now if that has passed, and renders no further."""
        lib.live_end_at(self.handle, frame)

    def read_audio(self) -> NDArray[np.float32]:
        """The stereo frames heard since the last call. For one thread at a time."""
        return self._read_frames(lib.live_read_audio)

    def read_scope(self) -> NDArray[np.float32]:
        """The same for a display, which may miss some."""
        return self._read_frames(lib.live_read_scope)

    def _read_frames(self, read: Callable[[Any, Any, int], int]) -> NDArray[np.float32]:
        parts = []
        while True:
            part = np.empty((_READ_FRAMES, 2), np.float32)
            count = read(self.handle, ffi.from_buffer("float[]", part), _READ_FRAMES)
            parts.append(part[:count])
            if count < _READ_FRAMES:
                return np.concatenate(parts)

    def read_obeyed(self) -> list[tuple[int, bytes]]:
        """The keyboard's commands since the last call, each with its frame. For one thread at a time."""
        return self._obeyed.read()

    def read_register_frames(self) -> list[tuple[float, Any]]:
        """The RegisterFrames since the last call, each with its time. For one thread at a time."""
        return [
            (stamp / lib.LIVE_STAMPS_PER_SECOND, ffi.from_buffer("RegisterFrame *", frame))
            for stamp, frame in self._register_frames.read()
        ]

    def chip_losses(self) -> list[str]:
        status, chips = self._raw_status(), self._engine.real_chips
        return loss_report(chips, status.engine.losses) if chips else []

    def push_input(self, samples: NDArray[np.float32]) -> int:
        """Queues mono samples for EXT IN, and returns how many fitted."""
        return int(lib.live_push_input(self.handle, ffi.from_buffer("float[]", samples), len(samples)))

    def set_input_channels(self, channels: int) -> None:
        lib.live_set_input_channels(self.handle, channels)

    def status(self) -> Status:
        status = self._raw_status()
        engine = status.engine
        return Status(
            frames=status.frames,
            blocks=status.blocks,
            dropouts=status.dropouts,
            lost_frames=status.lost_frames,
            commands=status.commands,
            peak=(status.peak[0], status.peak[1]),
            load=status.load,
            has_ended=status.has_ended,
            notes=tuple(note for note, held in enumerate(engine.notes) if held),
            voices=engine.voices,
            tail_seconds=engine.tail_seconds,
            channel=engine.channel,
            program=engine.program,
            values=list(engine.values),
            controls=list(engine.controls),
            chip=ChipState(CHIPS[engine.chip], bytes(engine.registers)) if engine.voices else None,
            tempo=round(engine.tempo, 1 if engine.follows_clock else 2),
            follows_clock=engine.follows_clock,
        )
