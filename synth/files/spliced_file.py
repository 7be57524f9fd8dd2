"""Shows a library a mended copy of a file, without writing one."""

import bisect
import io
import itertools
import os
from collections.abc import Sequence
from typing import Any, BinaryIO

Piece = bytes | range  # new bytes, or a stretch of the original


class SplicedFile(io.RawIOBase):
    def __init__(self, original: BinaryIO, pieces: Sequence[Piece]) -> None:
        self._original = original
        self._pieces = pieces
        self._starts = [0, *itertools.accumulate(map(len, pieces))]
        self._position = 0

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self._starts[-1])[whence])
        return self._position

    def readinto(self, buffer: Any) -> int:
        filled = 0
        while filled < len(buffer) and (part := self._next_part(len(buffer) - filled)):
            buffer[filled : filled + len(part)] = part
            filled += len(part)
            self._position += len(part)
        return filled

    def _next_part(self, most: int) -> bytes:
        index = bisect.bisect_right(self._starts, self._position) - 1
        if index == len(self._pieces):
            return b""
        part = self._pieces[index][self._position - self._starts[index] :][:most]
        if isinstance(part, bytes):
            return part
        try:
            self._original.seek(part.start)
            return self._original.read(len(part))
        except OSError:  # which could not pass through the C library that calls this
            return b""
