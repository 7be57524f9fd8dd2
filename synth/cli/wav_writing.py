"""Writes renderings into WAV files, on every core.

Threads are enough for that, since the engine runs without Python's global lock.
"""

import math
import os
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import NamedTuple

from synth.cli.interrupts import deferred_interrupts
from synth.cli.misplaced import expecting_music
from synth.cli.text import clock_time, printable
from synth.files.audio_blocks import as_stereo, silence
from synth.files.staging import check_target, staged_wav
from synth.files.wav import SAMPLE_BYTES, WavWriter
from synth.rendering import Blocks, Settings, Stream, open_rendering

_FRAME_BYTES = 2 * SAMPLE_BYTES
_FEWEST_FRAMES_PER_WRITE = 8192
_INTERRUPT_POLL_SECONDS = 0.05


class WrittenFile(NamedTuple):
    path: Path
    seconds: float
    peak: float
    replaced: bool

    @property
    def summary(self) -> str:
        level = f"peak {20 * math.log10(self.peak):.1f} dBFS" if self.peak else "silent"
        verb = "Replaced" if self.replaced else "Wrote"
        return f"{verb} {printable(self.path)}: {clock_time(self.seconds)}, {level}"


class Export(NamedTuple):
    files: Sequence[WrittenFile]
    warnings: Sequence[str]
    heading: str


@contextmanager
def exporting(
    sources: Mapping[Path, Path | None],
    settings: Settings,
    threads: int | None,
    advance: Callable[[float], None],
) -> Iterator[Iterator[Future[Export]]]:
    """Renders each target from its source, and gives each one's future in turn, once it is done.

    Leaving abandons unfinished work. A source of None is a song with no notes, for filtering the input alone.
    `advance` is called from any thread with the share of a song that has just been done.
    """
    threads = threads or _core_count()
    # A song keeps all its stems open, and two songs' stems are enough to keep the cores busy.
    songs_at_once = max(2, threads // 4) if settings.stems else threads
    with (
        deferred_interrupts() as check_interrupt,
        ThreadPoolExecutor(threads) as workers,
        ThreadPoolExecutor(songs_at_once) as songs,
    ):
        inputs = [*sources.values(), settings.wav.path if settings.wav else None]
        exporter = _Exporter([path for path in inputs if path], settings, advance, workers)
        try:
            futures = [songs.submit(exporter.export, source, target) for target, source in sources.items()]
            yield (_once_done(future, check_interrupt) for future in futures)
        finally:
            exporter.abandoned.set()
            songs.shutdown(cancel_futures=True)


def _once_done(future: Future[Export], check_interrupt: Callable[[], None]) -> Future[Export]:
    """A wait with no limit would sleep through a signal that came just before it, or to another thread."""
    while not wait([future], _INTERRUPT_POLL_SECONDS).done:
        check_interrupt()
    return future


def export_audio(blocks: Blocks, seconds: float, sample_rate: int, target: Path) -> WrittenFile:
    """On this thread. `seconds` is for checking the disk's free space."""
    check_target(target, (), round(seconds * sample_rate) * _FRAME_BYTES)
    replaced = target.exists()
    with deferred_interrupts() as check_interrupt, staged_wav(target, sample_rate) as writer:
        for block in _gathered(blocks):
            check_interrupt()
            writer.write(block)
    return WrittenFile(target, writer.frames / sample_rate, writer.peak, replaced)


def _gathered(blocks: Blocks) -> Blocks:
    """A tune's blocks are so short that writing each would cost half as much as making it."""
    waiting = bytearray()
    for block in blocks:
        if not waiting and len(block) >= _FEWEST_FRAMES_PER_WRITE:
            yield block
        elif len(block):
            waiting += block.tobytes()
            if len(as_stereo(waiting)) >= _FEWEST_FRAMES_PER_WRITE:
                yield as_stereo(waiting)
                waiting = bytearray()
    if waiting:
        yield as_stereo(waiting)


def _core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Exporter:
    def __init__(
        self,
        inputs: Sequence[Path],
        settings: Settings,
        advance: Callable[[float], None],
        workers: ThreadPoolExecutor,
    ) -> None:
        self.abandoned = threading.Event()
        self._inputs = inputs
        self._settings = settings
        self._advance = advance
        self._workers = workers

    def export(self, source: Path | None, target: Path) -> Export:
        with expecting_music(source) if source else nullcontext():
            rendering = open_rendering(source, self._settings)
        streams = {
            target if channel is None else target.with_stem(f"{target.stem}-ch{channel + 1:02}"): stream
            for channel, stream in rendering.streams.items()
        }
        return Export(self._write_files(streams), rendering.warnings, rendering.heading)

    def _write_files(self, streams: Mapping[Path, Stream]) -> list[WrittenFile]:
        """All equally long. If one fails, none is kept."""
        rate = self._settings.sample_rate
        known_frames = sum(stream.expected_frames for stream in streams.values() if not stream.is_guess)
        for path in streams:
            check_target(path, self._inputs, known_frames * _FRAME_BYTES)
        replaced = {path for path in streams if path.exists()}
        with ExitStack() as stack:
            writers = {path: stack.enter_context(staged_wav(path, rate)) for path in streams}
            jobs = [
                self._workers.submit(self._write, stream, writers[path], 1 / len(streams))
                for path, stream in streams.items()
            ]
            wait(jobs)
            for job in jobs:
                job.result()
            frames = max(writer.frames for writer in writers.values())
            for writer in writers.values():
                writer.write(silence(frames - writer.frames))
        return [WrittenFile(path, frames / rate, writers[path].peak, path in replaced) for path in streams]

    def _write(self, stream: Stream, writer: WavWriter, share: float) -> None:
        """Reports the progress, and gives up when asked to."""
        done = 0.0
        for block in _gathered(stream.blocks()):
            if self.abandoned.is_set():
                raise CancelledError
            writer.write(block)
            before, done = done, min(1, writer.frames / max(1, stream.expected_frames))
            self._advance(share * (done - before))
