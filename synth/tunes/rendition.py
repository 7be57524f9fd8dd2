"""One playing of a tune: how long it lasts, and how it ends."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from synth._native import ffi, lib
from synth.errors import InputError
from synth.tunes.tune import Block, Tune

USUAL_SECONDS = 180  # for a tune that neither ends nor gives a length

_FADE_SHARE, _LONGEST_FADE_SECONDS = 0.03, 5.0
_LOOP_FADE_SECONDS = 0.5  # short, since many files that loop have a true ending there
_CUT_FADE_SECONDS = 0.005
_SILENT_SWING = 0.002
_LAST_SILENCE_SECONDS = 8


@dataclass
class Progress:
    """All that a rendition keeps from block to block."""

    frames: int = 0
    has_sounded: bool = False
    silent_frames: int = 0
    end: int = 0  # if it has played on past its usual one
    # These two are for the caller to set.
    is_muted: bool = False  # in part, so silence says nothing
    plays_on: bool = False


class Rendition:
    """`seconds` is the most that it lasts, if that is known. A fault after the first sound ends it early,
    and joins `warnings`, as does an ending for silence."""

    def __init__(self, tune: Tune, sample_rate: int, seconds: float | None = None) -> None:
        self.tune = tune
        self.warnings = list(tune.warnings)
        self.sample_rate = sample_rate
        self._ends_in_silence = tune.is_endless and not seconds and not tune.seconds
        if tune.is_endless:
            length = seconds or tune.seconds or USUAL_SECONDS
            longest = _LOOP_FADE_SECONDS if length == tune.seconds else _LONGEST_FADE_SECONDS
            self.seconds: float | None = length
            self._fade_seconds = min(longest, length * _FADE_SHARE)
        else:
            self.seconds = min(filter(None, [seconds, tune.seconds]), default=None)
            self._fade_seconds = _CUT_FADE_SECONDS

    def blocks(self) -> Iterator[Block]:
        return self.blocks_from(self.tune.play(self.sample_rate), Progress())

    def blocks_from(self, source: Iterator[Block], progress: Progress) -> Iterator[Block]:
        """`source` gives the tune from where `progress` stands, and that moves along with it."""
        usual_end = None if self.seconds is None else round(self.seconds * self.sample_rate)
        fade_frames = max(1, round(self._fade_seconds * self.sample_rate))
        for audio, chips in self._while_it_plays(source, progress):
            if progress.plays_on:
                progress.end = progress.frames + len(audio) + fade_frames
            end = None if usual_end is None else max(usual_end, progress.end)
            if end is not None and progress.frames + len(audio) > end - fade_frames:
                audio = audio[: end - progress.frames]
                frames_left = end - progress.frames - np.arange(1, len(audio) + 1)
                audio = audio * np.minimum(frames_left / fade_frames, 1).astype(np.float32)[:, None]
            progress.frames += len(audio)
            yield Block(audio, chips)
            if progress.frames == end:
                return

    def audio(self) -> Iterator[NDArray[np.float32]]:
        """Within full scale, by the limiter that live playing has too."""
        limiter = ffi.new("Limiter *")
        lib.limiter_init(limiter, self.sample_rate)
        for block in self.blocks():
            sides, limited = np.ascontiguousarray(block.audio.T), np.empty(block.audio.shape, np.float32)
            buffers = (ffi.from_buffer("float[]", each) for each in (*sides, limited))
            lib.limiter_run(limiter, *buffers, len(limited))
            yield limited

    def _while_it_plays(self, source: Iterator[Block], progress: Progress) -> Iterator[Block]:
        try:
            for block in source:
                if not len(block.audio):
                    continue
                if self._ends_in_silence or not progress.has_sounded:
                    is_silent = bool(np.ptp(block.audio[:, 0] + block.audio[:, 1]) < _SILENT_SWING)
                    progress.has_sounded |= not is_silent
                    counts = is_silent and progress.has_sounded and not progress.is_muted
                    progress.silent_frames = progress.silent_frames + len(block.audio) if counts else 0
                yield block
                if progress.silent_frames > _LAST_SILENCE_SECONDS * self.sample_rate:
                    self.warnings.append(
                        f"{self.tune.title} was ended after {_LAST_SILENCE_SECONDS} s of silence; "
                        "give --seconds to play on"
                    )
                    return
        except InputError as error:
            if not progress.has_sounded:
                raise
            self.warnings.append(str(error))
