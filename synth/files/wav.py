"""Writes 24-bit PCM WAV files that are whole at every moment."""

import contextlib
import errno
import os
import struct
from pathlib import Path
from typing import Self

from synth._native import ffi, lib
from synth.errors import InputError, SidsynthError
from synth.files.audio_blocks import Audio
from synth.system import calls
from synth.system.file_rules import is_in_use, name_problem

SAMPLE_BYTES = 3

_MAX_RIFF_SIZE = 0xFFFF_FFFF
_HEADER_BYTES = 80
_PCM = 1
_CURES = {
    errno.EEXIST: "choose another name",
    errno.ENOENT: "create its folder first",
    errno.ENOSPC: "free some space or choose another disk",
    errno.EDQUOT: "free some space or choose another disk",
    errno.EFBIG: "choose a disk that takes larger files",
    errno.EACCES: "choose a place where you may write",
    errno.EROFS: "choose a place where you may write",
}


def check_name(path: str | Path) -> None:
    if problem := name_problem(path):
        raise InputError(f"cannot write {path}: {problem}; choose another name")


def in_use_error(path: str | Path) -> SidsynthError:
    return SidsynthError(
        f"cannot write {path}: another program has it open; close it there, or choose another name"
    )


def write_error(path: str | Path, error: OSError) -> SidsynthError:
    if is_in_use(path, error):
        return in_use_error(path)
    cure = _CURES.get(error.errno or 0, "name an ordinary file in a folder where you may write")
    return SidsynthError(f"cannot write {path}: {error.strerror}; {cure}")


class WavWriter:
    """Samples reach the system before the header that counts them, so a killed process leaves a valid file.

    A JUNK chunk keeps room for the ds64 chunk that turns the file into RF64 at 4 GiB (EBU Tech 3306).
    """

    def __init__(
        self, path: str | Path, sample_rate: int, channels: int = 2, overwrite: bool = False
    ) -> None:
        self.path = Path(path)
        self.sample_rate = sample_rate
        self.channels = channels
        self.frames = 0
        self.peak = 0.0
        self._frame_bytes = channels * SAMPLE_BYTES
        flags = os.O_WRONLY | os.O_CREAT | calls.OPEN_FLAGS | (os.O_TRUNC if overwrite else os.O_EXCL)
        try:
            self._file = os.fdopen(os.open(path, flags, 0o666), "wb", buffering=0)
        except OSError as error:
            raise write_error(path, error) from error
        try:
            self._write_at(0, self._header())
        except OSError as error:
            self.close()
            if not overwrite:
                self.path.unlink()
            raise write_error(path, error) from error

    def write(self, frames: Audio) -> None:
        """Appends shape (frames, channels), or (frames,) if mono. Earlier audio survives a failure."""
        view, count = frames if isinstance(frames, memoryview) else frames.data, len(frames) * self.channels
        if view.format != "f" or view.nbytes != count * view.itemsize:
            raise ValueError(
                f"audio of shape {frames.shape} does not have {self.channels} channels of float32"
            )
        start, size = _HEADER_BYTES + self.frames * self._frame_bytes, count * SAMPLE_BYTES
        packed = bytearray(size + 1)
        # Released at once: Python 3.11 crashes if it collects a traceback in which a view is still lent out.
        with ffi.from_buffer("float[]", view if view.c_contiguous else view.tobytes()) as samples:
            self.peak = max(self.peak, lib.pcm24_pack(samples, count, ffi.from_buffer("uint8_t[]", packed)))
        packed[size] = 0  # RIFF's padding
        try:
            self._write_at(start, memoryview(packed)[: size + (start + size) % 2])
            self.frames += len(frames)
            self._write_at(0, self._header())
        except OSError as error:
            with contextlib.suppress(OSError):
                self._file.truncate(self._file_bytes())
            raise write_error(self.path, error) from error

    def close(self) -> None:
        try:
            self._file.close()
        except OSError as error:
            raise write_error(self.path, error) from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _write_at(self, offset: int, content: bytes | memoryview) -> None:
        self._file.seek(offset)
        rest = memoryview(content)
        while rest:
            rest = rest[self._file.write(rest) :]

    def _file_bytes(self) -> int:
        """RIFF pads a chunk to an even length."""
        data_size = self.frames * self._frame_bytes
        return _HEADER_BYTES + data_size + data_size % 2

    def _header(self) -> bytes:
        riff_size, data_size = self._file_bytes() - 8, self.frames * self._frame_bytes
        form, sizes_name, sizes = b"RIFF", b"JUNK", bytes(28)
        if riff_size >= _MAX_RIFF_SIZE:
            form, sizes_name = b"RF64", b"ds64"
            sizes = struct.pack("<QQQI", riff_size, data_size, self.frames, 0)
            riff_size = data_size = _MAX_RIFF_SIZE
        byte_rate = self.sample_rate * self._frame_bytes
        layout = struct.pack(
            "<HHIIHH", _PCM, self.channels, self.sample_rate, byte_rate, self._frame_bytes, 8 * SAMPLE_BYTES
        )
        return b"".join(
            [
                struct.pack("<4sI4s", form, riff_size, b"WAVE"),
                struct.pack("<4sI", sizes_name, len(sizes)) + sizes,
                struct.pack("<4sI", b"fmt ", len(layout)) + layout,
                struct.pack("<4sI", b"data", data_size),
            ]
        )
