"""A song's events as the packed arrays of csrc/files/song_event.h, since a song may have millions."""

import re
import struct
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

TEMPO_PREFIX = b"\xff\x51\x03"
CHANNELS = 16  # of each port
EVENT = struct.Struct("=d3sBI")

_FIELDS = [("seconds", "f8"), ("message", "u1", 3), ("port", "u1"), ("place", "u4")]  # the same, for NumPy
_STATUS_OFFSET = 8
_FIRST_LONG_STATUS = 0xF0
_MESSAGE_SIZES = bytes(2 if 0xC0 <= status < 0xE0 else 3 for status in range(256))  # by a channel's status
_SIZE = struct.Struct("=I")


class SongEvents:
    """In order: a time in seconds, and a channel message, a whole SysEx or a tempo (FF 51 03 tt tt tt)."""

    def __init__(self, packed: bytes | bytearray | memoryview, long_messages: bytes) -> None:
        self.packed = memoryview(packed)
        self._long_messages = long_messages

    @staticmethod
    def pack(events: Iterable[tuple[float, bytes]]) -> "SongEvents":
        """All on the first port."""
        packed, long_messages = bytearray(), bytearray()
        for seconds, message in events:
            is_long = message[0] >= _FIRST_LONG_STATUS
            packed += EVENT.pack(seconds, message[: 1 if is_long else 3], 0, len(long_messages))
            if is_long:
                long_messages += _SIZE.pack(len(message)) + message
        return SongEvents(packed, bytes(long_messages))

    @property
    def array(self) -> "NDArray[np.void]":
        import numpy as np  # late, as a song plays without it

        return np.frombuffer(self.packed, _FIELDS)

    def __len__(self) -> int:
        return len(self.packed) // EVENT.size

    def __getitem__(self, index: int) -> tuple[float, bytes]:
        seconds, message, _, place = self._fields(range(len(self))[index])
        if message[0] >= _FIRST_LONG_STATUS:
            return seconds, self._long_message(place)
        return seconds, message[: _MESSAGE_SIZES[message[0]]]

    def __iter__(self) -> Iterator[tuple[float, bytes]]:
        return (self[index] for index in range(len(self)))

    def port(self, index: int) -> int:
        return self._fields(index)[2]

    def between(self, start: int, end: int) -> "SongEvents":
        return SongEvents(self.packed[start * EVENT.size : end * EVENT.size], self._long_messages)

    def before(self, seconds: float) -> "SongEvents":
        return self.between(
            0, bisect_left(range(len(self)), seconds, key=lambda index: self._fields(index)[0])
        )

    def without(self, indices: Iterable[int]) -> "SongEvents":
        """`indices` are in order."""
        kept, start = bytearray(), 0
        for index in (*indices, len(self)):
            kept += self.between(start, index).packed
            start = index + 1
        return SongEvents(kept, self._long_messages)

    def opened_by(self, sysex: bytes) -> "SongEvents":
        first = EVENT.pack(0, sysex[:1], 0, len(self._long_messages))
        return SongEvents(first + self.packed.tobytes(), self._long_messages + _SIZE.pack(len(sysex)) + sysex)

    def message_bytes(self, position: int) -> bytes:
        """Of every event: 0 gives the statuses, 1 and 2 the data of channel messages."""
        return self.packed[_STATUS_OFFSET + position :: EVENT.size].tobytes()

    def long_messages(self, prefix: bytes = b"") -> Iterator[tuple[int, bytes]]:
        """The index and the bytes of each SysEx or tempo that starts with `prefix`."""
        if prefix not in self._long_messages:
            return
        for status in re.finditer(b"[%c-\xff]" % _FIRST_LONG_STATUS, self.message_bytes(0)):
            if (message := self._long_message(self._fields(status.start())[3])).startswith(prefix):
                yield status.start(), message

    def channels_with_notes(self) -> list[int]:
        """Counted from 0 and on through the ports, so that 16 is the second port's first."""
        messages = self.array["message"]
        notes = (messages[:, 0] >> 4 == 0x9) & (messages[:, 2] > 0)
        return sorted(set(self._channels()[notes].tobytes()))

    def of_channel(self, channel: int) -> "SongEvents":
        """Tempo and SysEx concern every channel."""
        kept = (self._channels() == channel) | (self.array["message"][:, 0] >= _FIRST_LONG_STATUS)
        return SongEvents(self.array[kept].tobytes(), self._long_messages)

    def _fields(self, index: int) -> tuple[float, bytes, int, int]:
        return EVENT.unpack_from(self.packed, index * EVENT.size)

    def _channels(self) -> "NDArray[np.uint8]":
        channels: NDArray[np.uint8] = self.array["port"] * CHANNELS + self.array["message"][:, 0] % CHANNELS
        return channels

    def _long_message(self, place: int) -> bytes:
        (size,) = _SIZE.unpack_from(self._long_messages, place)
        return self._long_messages[place + _SIZE.size : place + _SIZE.size + size]
