"""Streams an audio file as mono at the engine's rate, for EXT IN."""

import mmap
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from synth.errors import InputError
from synth.files.audio_repair import Fault, Repair, find_repair
from synth.files.midi_file import MAX_SONG_HOURS, check_length
from synth.files.spliced_file import Piece
from synth.files.text import opened

_RATES = range(1000, 768_001)
_TOO_MANY_SECONDS = MAX_SONG_HOURS * 3600 + 1
_COMPRESSED = ("FLAC", "MP3", "OGG")  # only decoding tells how much of these is there


@dataclass(frozen=True)
class InputWav:
    path: Path
    seconds: float
    warnings: Sequence[str] = ()
    pieces: Sequence[Piece] = ()  # of the mended file, if it needs mending

    def reader(self, sample_rate: int) -> "SampleReader":
        return SampleReader(self.blocks(sample_rate))

    def blocks(self, sample_rate: int) -> Iterator[NDArray[np.float32]]:
        import soxr

        from synth.files.audio_decoder import BLOCK_FRAMES, decoding

        with decoding(self.path, self.pieces) as file:
            blocks = (np.clip(np.nan_to_num(frames), -1, 1).mean(axis=1) for frames in file.stream())
            if file.samplerate == sample_rate:
                yield from blocks
                return
            converter = soxr.ResampleStream(file.samplerate, sample_rate, 1)
            for mono in blocks:
                yield converter.resample_chunk(mono, len(mono) < BLOCK_FRAMES)


def open_input(path: str | Path, first_seconds: float | None = None) -> InputWav:
    """Checks the file. No more than its `first_seconds` will be wanted."""
    from synth.files.audio_decoder import decoding  # late, as few runs need libsndfile

    path = Path(path)
    fault, pieces = _repair(path)
    with decoding(path, pieces) as file:
        frames, rate = file.frames, file.samplerate
        if rate not in _RATES:
            raise InputError(
                f"{path} has a rate of {rate} Hz; convert it to between {_RATES[0]} and {_RATES[-1]}"
            )
        if file.states_length:
            check_length(path, min(frames / rate, first_seconds or frames / rate))
        wanted = min(first_seconds or _TOO_MANY_SECONDS, _TOO_MANY_SECONDS)
        if file.format in _COMPRESSED:
            frames, is_short = file.count_frames(wanted * rate)
            fault = fault or (Fault.DAMAGED if is_short else None)
    if not frames:
        cause = f"{fault.value}, and " if fault else ""
        raise InputError(f"{path} {cause}holds no audio; is it the right file?")
    seconds = min(frames / rate, wanted)
    check_length(path, seconds)
    if not fault or (fault != Fault.UNFINISHED and seconds == wanted):
        return InputWav(path, seconds, (), pieces)
    found = f"the {seconds:.2f} s" if seconds < wanted else "what is"
    return InputWav(path, seconds, [f"{path} {fault.value}; using {found} found in it"], pieces)


class SampleReader:
    """Cuts blocks to the lengths that are asked for. Silence follows the last."""

    def __init__(self, blocks: Iterator[NDArray[np.float32]]) -> None:
        self._blocks = blocks
        self._rest: NDArray[np.float32] = np.empty(0, np.float32)

    def read(self, frames: int) -> NDArray[np.float32]:
        while len(self._rest) < frames:
            block = next(self._blocks, None)
            self._rest = np.concatenate(
                [self._rest, np.zeros(frames, np.float32) if block is None else block]
            )
        samples, self._rest = self._rest[:frames], self._rest[frames:]
        return samples


def _repair(path: Path) -> Repair:
    with opened(path) as file:
        if not os.fstat(file.fileno()).st_size:
            raise InputError(f"{path} is empty, so it cannot be read as audio; is it the right file?")
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            return find_repair(content)
