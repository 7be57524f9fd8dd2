"""Hands a song's commands to the audio thread, well ahead of their time."""

from collections.abc import Iterator

from synth.engine.sequence import CommandSequence
from synth.live.bridge import CommandQueue


class SongFeeder:
    def __init__(self, queue: CommandQueue, sequences: Iterator[CommandSequence]) -> None:
        self._queue = queue
        self._sequences = sequences
        self._latest_frame = 0
        self.last_frame: int | None = None  # known once all is handed over

    def feed(self) -> None:
        """Fills the ring. It holds minutes of music, so Python's delays never reach the song's timing."""
        while self.last_frame is None and self._queue.flush():
            if sequence := next(self._sequences, None):
                self._queue.add_sequence(sequence)
                self._latest_frame = sequence.last_frame
            else:
                self.last_frame = self._latest_frame
