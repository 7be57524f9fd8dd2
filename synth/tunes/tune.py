"""What every format's reader gives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from synth.chips.state import ChipState


class Block(NamedTuple):
    """Some 20 to 50 ms of a tune, and its chips at the end of that."""

    audio: NDArray[np.float32]  # (frames, 2)
    chips: Sequence[ChipState]


class Machine(Protocol):
    """A tune's chips and what drives them."""

    def blocks(self) -> Iterator[Block]:
        """From where it stands. It renders none before it is asked for."""

    def mute(self, voices: frozenset[int]) -> None:
        """By their places in Tune.voices. A muted voice runs on unheard."""

    def bookmark(self) -> Callable[[], None]:
        """A function that brings it back to where it stands now."""


class ChipWrites(NamedTuple):
    """What one chip is sent, in order of time. Registers past the chip's own are those of its player's log:
    SID_LOG_ENVELOPE in csrc/tunes/sid_socket.h, and the timer effects in csrc/tunes/psg_log.h."""

    model: str
    clock: int
    gains: tuple[float, float]  # left and right, in the mix
    seconds: NDArray[np.float64]
    registers: NDArray[np.uint8]
    values: NDArray[np.uint8]


class WriteLog(NamedTuple):
    chips: Sequence[ChipWrites]
    seconds: float  # less than was asked for, if the tune ends or fails
    fault: str = ""  # what ended it


class TuneFile(NamedTuple):
    path: Path  # for messages; a file dropped on the panel has only a name
    content: bytes


def voice_names(word: str, letters: str, chip: str, chips: int) -> list[str]:
    if chips == 1:
        return [f"{word} {letter}" for letter in letters]
    return [
        f"{chip} {number} {word.lower()} {letter}" for number in range(1, chips + 1) for letter in letters
    ]


@dataclass(frozen=True)
class Tune:
    # Plays from the start at a sample rate, and may be called again. The blocks go on for as long as the
    # tune does, through its loops. It may raise InputError at any point.
    play: Callable[[int], Iterator[Block]]
    kind: str  # such as "PSID, 6581, PAL"
    title: str = ""
    author: str = ""
    seconds: float | None = None  # one pass, if the file says
    is_endless: bool = False  # it loops, or it is a program
    song: int = 1
    songs: int = 1
    warnings: Sequence[str] = ()
    voices: Sequence[str] = ()  # the names of those that `machine` can mute
    machine: Callable[[int], Machine] | None = None  # gives the blocks of `play`, at a sample rate
    log_writes: Callable[[float], WriteLog] | None = None  # of so many seconds; it may raise InputError
    file: TuneFile | None = field(default=None, repr=False)

    @property
    def heading(self) -> str:
        author = f" by {self.author}" if self.author else ""
        song = f"; song {self.song} of {self.songs}" if self.songs > 1 else ""
        return f"{self.title}{author} ({self.kind}{song})"
