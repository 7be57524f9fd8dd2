"""The bytes of port FF7E, sorted into commands. docs/reference/cartridge.md has the map."""

from collections.abc import Generator, Iterator
from enum import Enum, auto
from typing import NamedTuple

BUFFER_SIZE = 64
BANK_SIZE = 8 * BUFFER_SIZE
END_OF_LINE = 0x0D
END_OF_DATA = 0xFF


class Kind(Enum):
    """What a buffer is loaded or run as, by bits 5 and 3 of the command."""

    TEXT = 0x00
    EVENTS = 0x08
    ALLOPHONES = 0x20
    PAIRS = 0x28

    @property
    def is_speech(self) -> bool:
        return self in (Kind.TEXT, Kind.ALLOPHONES)

    @property
    def end_mark(self) -> int:
        return END_OF_LINE if self is Kind.TEXT else END_OF_DATA

    def item_size(self, first_byte: int) -> int:
        """An end mark counts only as the first byte of an item."""
        if self is Kind.EVENTS:
            return 3 if 0x80 <= first_byte < 0xE0 else 4
        return 2 if self is Kind.PAIRS else 1


class Switch(Enum):
    """The commands that carry nothing."""

    STOP_ALL = auto()
    STOP_SPEECH = auto()
    STOP_SOUND = auto()
    DIRECT_MODE = auto()


class Character(NamedTuple):
    code: int


class TimerBase(NamedTuple):
    base: int


class Write(NamedTuple):
    register: int
    value: int


class Load(NamedTuple):
    kind: Kind
    start: int  # in the bank
    content: bytes  # whole items, without the end mark


class Run(NamedTuple):
    kind: Kind
    start: int
    end: int


Command = Switch | Character | TimerBase | Write | Load | Run

_SWITCHES = {0x00: Switch.STOP_ALL, 0xC7: Switch.STOP_SPEECH, 0xCF: Switch.STOP_SOUND}
_TIMER_BASE, _DIRECT_MODE = 0x8F, 0xAF
_COMMAND_BIT, _RUN_BIT, _SINGLE_BIT, _KIND_BITS, _BUFFER_BITS = 0x80, 0x40, 0x10, 0x28, 0x07


class Decoder:
    """A command may be split over any number of calls."""

    def __init__(self) -> None:
        self.is_loading = False
        self._steps = self._decode()
        next(self._steps)

    def feed(self, data: bytes) -> Iterator[Command]:
        for byte in data:
            if (command := self._steps.send(byte)) is not None:
                yield command

    def _decode(self) -> Generator[Command | None, int, None]:
        """Is sent each byte, and answers with the command that it completes."""
        command: Command | None = None
        while True:
            byte = yield command
            if byte in _SWITCHES:
                command = _SWITCHES[byte]
            elif not byte & _COMMAND_BIT:
                command = Character(byte)
            elif byte == _TIMER_BASE:
                command = TimerBase((yield None))
            elif byte == _DIRECT_MODE:
                command = Switch.DIRECT_MODE
                while (register := (yield command)) != END_OF_DATA:
                    command = Write(register, (yield None))
                command = None
            else:
                kind = Kind(byte & _KIND_BITS)
                start = (byte & _BUFFER_BITS) * BUFFER_SIZE
                end = start + BUFFER_SIZE if byte & _SINGLE_BIT else BANK_SIZE
                if byte & _RUN_BIT:
                    command = Run(kind, start, end)
                else:
                    command = Load(kind, start, (yield from self._load(kind, end - start)))

    def _load(self, kind: Kind, room: int) -> Generator[None, int, bytes]:
        """The byte that would fill the room ends the load, and its item makes way for the end mark."""
        self.is_loading = True
        content = bytearray()
        item_start = item_end = 0
        for place in range(room):
            byte = yield None
            if place == item_end:
                item_start, item_end = place, place + kind.item_size(byte)
                if byte == kind.end_mark:
                    break
            content.append(byte)
        self.is_loading = False
        return bytes(content[:item_start])


def items(kind: Kind, content: bytes) -> Iterator[bytes]:
    """The whole events or pairs before the first end mark."""
    start = 0
    while start < len(content) and content[start] != kind.end_mark:
        end = start + kind.item_size(content[start])
        if end <= len(content):
            yield content[start:end]
        start = end
