"""Commands with their frames, packed as csrc/engine/sequence.h plays them."""

import struct
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from synth._native import ffi, lib
from synth.engine.engine import Engine
from synth.files.audio_blocks import Audio, silence
from synth.files.song_events import SongEvents

if TYPE_CHECKING:
    from synth.files.input_wav import SampleReader

BLOCK_FRAMES = 16_384

_TIMED_COMMAND = struct.Struct("=qII")


class CommandSequence:
    """At least one command."""

    def __init__(self, timed: bytes | bytearray, content: bytes | bytearray) -> None:
        self.timed = ffi.from_buffer("TimedCommand[]", timed)
        self.content = ffi.from_buffer("uint8_t[]", content)

    @staticmethod
    def of_one(frame: int, command: bytes) -> "CommandSequence":
        return CommandSequence(_TIMED_COMMAND.pack(frame, 0, len(command)), command)

    @staticmethod
    def of_events(
        events: SongEvents, sample_rate: int, others: Iterable[tuple[int, bytes]]
    ) -> "CommandSequence":
        """`others` are the commands for each SysEx and tempo, in order, each with its event's index."""
        count, size = len(events), _TIMED_COMMAND.size
        one_each, content = bytearray(count * size), bytearray(count * lib.SONG_COMMAND_ROOM)
        lib.song_commands(
            ffi.from_buffer("SongEvent[]", events.packed),
            count,
            sample_rate,
            ffi.from_buffer("TimedCommand[]", one_each),
            ffi.from_buffer("uint8_t[]", content),
        )
        timed, done = bytearray(), 0
        for index, command in others:
            frame, _, _ = _TIMED_COMMAND.unpack_from(one_each, index * size)
            timed += one_each[done * size : index * size]
            timed += _TIMED_COMMAND.pack(frame, len(content), len(command))
            content += command
            done = index + 1
        return CommandSequence(timed + one_each[done * size :], content)

    def __len__(self) -> int:
        return len(self.timed)

    def __iter__(self) -> Iterator[tuple[int, bytes]]:
        return ((each.frame, ffi.buffer(self.content + each.offset, each.size)[:]) for each in self.timed)

    @property
    def last_frame(self) -> int:
        return int(self.timed[len(self) - 1].frame)


def play(
    engine: Engine, sequences: Iterable[CommandSequence], samples: "SampleReader | None"
) -> Iterator[Audio]:
    """Blocks of stereo frames up to the last command. `samples` are for EXT IN."""
    state = ffi.new("Sequence *")
    for sequence in sequences:
        state.commands, state.bytes = sequence.timed, sequence.content
        state.next, state.count = 0, len(sequence)
        while state.next < state.count:
            due = max(sequence.last_frame, sequence.timed[state.next].frame)
            frames = min(max(due - state.frame, 0), BLOCK_FRAMES)
            audio = silence(frames)
            source = ffi.from_buffer("float[]", samples.read(frames)) if samples and frames else ffi.NULL
            lib.sequence_process(state, engine.handle, source, ffi.from_buffer("float[]", audio), frames)
            if frames:
                yield audio
