"""A song's events as the packed arrays of csrc/files/song_event.h, since a song may have millions."""

import struct
from bisect import bisect_left
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

TEMPO_PREFIX = b"\xff\x51\x03"
CHANNELS = 16  # of each port
EVENT = np.dtype([("seconds", "f8"), ("message", "u1", 3), ("port", "u1"), ("place", "u4")])
FIRST_LONG_STATUS = 0xF0
MESSAGE_SIZES = bytes(2 if 0xC0 <= status < 0xE0 else 3 for status in range(256))  # by a channel's status

_SIZE = struct.Struct("=I")


class SongEvents:
    """In order: a time in seconds, and a channel message, a whole SysEx or a tempo (FF 51 03 tt tt tt)."""

    def __init__(self, array: NDArray[np.void], long_messages: bytes) -> None:
        self.array = array
        self._long_messages = long_messages

    @staticmethod
    def pack(events: Iterable[tuple[float, bytes]]) -> "SongEvents":
        """All on the first port."""
        rows = []
        long_messages = bytearray()
        for seconds, message in events:
            is_long = message[0] >= FIRST_LONG_STATUS
            rows.append(
                (seconds, list(message[: 1 if is_long else 3].ljust(3, b"\0")), 0, len(long_messages))
            )
            if is_long:
                long_messages += _SIZE.pack(len(message)) + message
        return SongEvents(np.array(rows, EVENT), bytes(long_messages))

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, index: int) -> tuple[float, bytes]:
        seconds, message, _, place = self.array[index].item()
        if message[0] >= FIRST_LONG_STATUS:
            return seconds, self._long_message(place)
        return seconds, bytes(message[: MESSAGE_SIZES[message[0]]])

    def __iter__(self) -> Iterator[tuple[float, bytes]]:
        return (self[index] for index in range(len(self)))

    def select(self, which: slice | NDArray[np.bool_]) -> "SongEvents":
        return SongEvents(self.array[which], self._long_messages)

    def before(self, seconds: float) -> "SongEvents":
        return self.select(slice(bisect_left(self.array["seconds"], seconds)))

    def long_messages(self, prefix: bytes = b"") -> Iterator[tuple[int, bytes]]:
        """The index and the bytes of each SysEx or tempo that starts with `prefix`."""
        if prefix not in self._long_messages:
            return
        indices = np.flatnonzero(self.array["message"][:, 0] >= FIRST_LONG_STATUS)
        for index, place in zip(indices.tolist(), self.array["place"][indices].tolist(), strict=True):
            if (message := self._long_message(place)).startswith(prefix):
                yield index, message

    def channels_with_notes(self) -> list[int]:
        """Counted from 0 and on through the ports, so that 16 is the second port's first."""
        messages = self.array["message"]
        notes = (messages[:, 0] >> 4 == 0x9) & (messages[:, 2] > 0)
        return [int(channel) for channel in np.unique(self._channels()[notes])]

    def of_channel(self, channel: int) -> "SongEvents":
        """Tempo and SysEx concern every channel."""
        return self.select((self._channels() == channel) | (self.array["message"][:, 0] >= FIRST_LONG_STATUS))

    def _channels(self) -> NDArray[np.uint8]:
        channels: NDArray[np.uint8] = self.array["port"] * CHANNELS + self.array["message"][:, 0] % CHANNELS
        return channels

    def _long_message(self, place: int) -> bytes:
        (size,) = _SIZE.unpack_from(self._long_messages, place)
        return self._long_messages[place + _SIZE.size : place + _SIZE.size + size]
