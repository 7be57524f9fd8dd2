"""Reads an audio file through libsndfile, from its start to as far as it will decode."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from synth.errors import InputError
from synth.files.spliced_file import Piece, SplicedFile
from synth.files.text import opened

BLOCK_FRAMES = 8192

_UNSTATED_FRAMES = 2**63 - 1
_MP3_SLACK_FRAMES, _MP3_SLACK_SHARE = 2304, 0.005  # encoders miscount a little, and the decoder may guess


class Decoder(soundfile.SoundFile):  # type: ignore[misc]
    _has_failed = False

    def seekable(self) -> bool:
        """Or else soundfile seeks after each read, which fails in a file that is cut or has no length."""
        return False

    @property
    def states_length(self) -> bool:
        return bool(self.frames != _UNSTATED_FRAMES)

    def stream(self) -> Iterator[NDArray[np.float32]]:
        """Whole blocks, and then a shorter one at the end or where the decoder gives up."""
        position, count = 0, BLOCK_FRAMES
        while count == BLOCK_FRAMES:
            block = np.zeros((BLOCK_FRAMES, self.channels), np.float32)
            try:
                count = self.buffer_read_into(block, "float32")
            except soundfile.LibsndfileError:
                count, self._has_failed = self.tell() - position, True
            position += count
            yield block[:count]

    def count_frames(self, enough: float) -> tuple[int, bool]:
        """How many decode, and whether they end before they should."""
        count = 0
        for block in self.stream():
            count += len(block)
            if count >= enough:
                return count, False
        if not self.states_length:
            return count, self._has_failed
        slack = _MP3_SLACK_FRAMES + _MP3_SLACK_SHARE * count if self.format == "MP3" else 0
        return count, count + slack < self.frames


@contextmanager
def decoding(path: Path, pieces: Sequence[Piece]) -> Iterator[Decoder]:
    """With `pieces`, they are read in place of the file as it is."""
    try:
        with opened(path) as raw:
            # Not by name, so that the content decides the format.
            source = SplicedFile(raw, pieces) if pieces else os.dup(raw.fileno())
            with Decoder(source) as decoder:
                yield decoder
    except soundfile.LibsndfileError as error:
        reason = error.error_string.rstrip(".")
        raise InputError(
            f"{path} cannot be read as audio ({reason}); give a WAV, AIFF, FLAC, Ogg or MP3 file"
        ) from None
