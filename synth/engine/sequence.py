"""Commands with their frames, packed as csrc/engine/sequence.h plays them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from synth._native import ffi, lib
from synth.engine.commands import song_midi
from synth.engine.engine import Engine
from synth.files.song_events import FIRST_LONG_STATUS, MESSAGE_SIZES, SongEvents

if TYPE_CHECKING:
    from synth.files.input_wav import SampleReader

BLOCK_FRAMES = 16_384

_TIMED_COMMAND = np.dtype([("frame", "i8"), ("offset", "u4"), ("size", "u4")])
_MIDI_HEADERS = np.array([list(song_midi(b"", port)) for port in range(lib.SONG_PORTS)], np.uint8)
_MIDI_SIZES = np.frombuffer(MESSAGE_SIZES, np.uint8) + _MIDI_HEADERS.shape[1]  # by status


@dataclass(frozen=True)
class CommandSequence:
    timed: NDArray[np.void]
    content: bytes

    @staticmethod
    def of_one(frame: int, command: bytes) -> "CommandSequence":
        return CommandSequence(np.array([(frame, 0, len(command))], _TIMED_COMMAND), command)

    @staticmethod
    def of_events(
        events: SongEvents, sample_rate: int, others: Iterable[tuple[int, bytes]]
    ) -> "CommandSequence":
        """The events' channel messages, and `others`: commands in order, each with its event's index."""
        array = events.array
        statuses = array["message"][:, 0]
        rows = np.hstack([_MIDI_HEADERS[array["port"]], array["message"]])
        content = bytearray(rows.tobytes())
        indices = np.flatnonzero(statuses < FIRST_LONG_STATUS)
        spans = np.column_stack([indices, indices * rows.shape[1], _MIDI_SIZES[statuses[indices]]])
        other_spans = []
        for index, command in others:
            other_spans.append((index, len(content), len(command)))
            content += command
        if other_spans:
            spans = np.vstack([spans, other_spans])
            spans = spans[np.argsort(spans[:, 0], kind="stable")]
        timed = np.empty(len(spans), _TIMED_COMMAND)
        timed["frame"] = np.rint(array["seconds"][spans[:, 0]] * sample_rate)
        timed["offset"], timed["size"] = spans[:, 1], spans[:, 2]
        return CommandSequence(timed, bytes(content))

    def __iter__(self) -> Iterator[tuple[int, bytes]]:
        return ((frame, self.content[offset : offset + size]) for frame, offset, size in self.timed.tolist())


def play(
    engine: Engine, sequences: Iterable[CommandSequence], samples: "SampleReader | None"
) -> Iterator[NDArray[np.float32]]:
    """Blocks of stereo frames up to the last command. `samples` are for EXT IN."""
    state = ffi.new("Sequence *")
    for sequence in sequences:
        state.commands = ffi.from_buffer("TimedCommand[]", sequence.timed)
        state.bytes = ffi.from_buffer("uint8_t[]", sequence.content)
        state.next, state.count = 0, len(sequence.timed)
        last_frame = int(sequence.timed["frame"].max(initial=0))
        while state.next < state.count:
            frames = min(max(last_frame - state.frame, 0), BLOCK_FRAMES)
            audio = np.empty((frames, 2), np.float32)
            source = ffi.from_buffer("float[]", samples.read(frames)) if samples and frames else ffi.NULL
            lib.sequence_process(state, engine.handle, source, ffi.from_buffer("float[]", audio), frames)
            if frames:
                yield audio
