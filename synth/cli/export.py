"""Renders songs and tunes into WAV files on every core.

Threads are enough for that, since the engine runs without Python's global lock.
"""

import itertools
import math
import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from synth.cli.misplaced import expecting_music
from synth.cli.text import clock_time, printable
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.errors import InputError
from synth.files.input_wav import InputWav
from synth.files.midi_file import Song, check_length
from synth.files.staging import check_target, staged_wav
from synth.files.wav import SAMPLE_BYTES, WavWriter
from synth.sound.preset import Preset
from synth.tunes.formats import open_tune
from synth.tunes.rendition import USUAL_SECONDS, Rendition
from synth.tunes.tune import Tune

_BLOCKS_PER_WRITE = 6

Blocks = Iterator[NDArray[np.float32]]


@dataclass(frozen=True)
class Settings:
    sample_rate: int
    preset: Preset | None
    seconds: float | None
    stems: bool
    threads: int | None
    mappings: Mappings
    wav: InputWav | None  # for EXT IN
    song: int | None


@dataclass(frozen=True)
class WrittenFile:
    path: Path
    seconds: float
    peak: float
    replaced: bool

    @property
    def summary(self) -> str:
        level = f"peak {20 * math.log10(self.peak):.1f} dBFS" if self.peak else "silent"
        verb = "Replaced" if self.replaced else "Wrote"
        return f"{verb} {printable(self.path)}: {clock_time(self.seconds)}, {level}"


@dataclass(frozen=True)
class Export:
    files: Sequence[WrittenFile]
    warnings: Sequence[str]
    heading: str = ""


@contextmanager
def exporting(
    sources: Mapping[Path, Path | None], settings: Settings, advance: Callable[[float], None]
) -> Iterator[list[Future[Export]]]:
    """Renders each target from its source, and gives a future for each. Leaving abandons unfinished work.

    A source of None is a song with no notes, for filtering the input alone.
    `advance` is called from any thread with the share of a song that has just been done.
    """
    threads = settings.threads or _core_count()
    # A song keeps all its stems open, and two songs' stems are enough to keep the cores busy.
    songs_at_once = max(2, threads // 4) if settings.stems else threads
    with ThreadPoolExecutor(threads) as workers, ThreadPoolExecutor(songs_at_once) as songs:
        inputs = [*sources.values(), settings.wav.path if settings.wav else None]
        exporter = _Exporter([path for path in inputs if path], settings, advance, workers)
        try:
            yield [songs.submit(exporter.export, source, target) for target, source in sources.items()]
        finally:
            exporter.abandoned.set()
            songs.shutdown(cancel_futures=True)


@contextmanager
def termination_as_interrupt() -> Iterator[None]:
    """Lets `kill` and a closed terminal clear away unfinished files, as Ctrl-C does."""
    fatal = [each for each in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(each) == signal.SIG_DFL]
    for each in fatal:
        signal.signal(each, signal.default_int_handler)
    try:
        yield
    finally:
        for each in fatal:
            signal.signal(each, signal.SIG_DFL)


def export_tune(
    rendition: Rendition,
    target: Path,
    inputs: Sequence[Path] = (),
    watch: Callable[[Blocks], Blocks] = lambda blocks: blocks,
) -> WrittenFile:
    rate = rendition.sample_rate
    check_target(target, inputs, round((rendition.seconds or 0) * rate) * 2 * SAMPLE_BYTES)
    replaced = target.exists()
    with staged_wav(target, rate) as writer:
        peak = _write(_gathered(watch(rendition.audio())), writer)
    return WrittenFile(target, writer.frames / rate, peak, replaced)


def _gathered(blocks: Blocks) -> Blocks:
    """A tune's blocks are so short that writing each would cost half as much as making it."""
    while several := list(itertools.islice(blocks, _BLOCKS_PER_WRITE)):
        yield np.concatenate(several)


def _write(blocks: Blocks, writer: WavWriter, most_frames: int | None = None) -> float:
    """Returns the peak."""
    peak = 0.0
    for block in blocks:
        kept = block if most_frames is None else block[: most_frames - writer.frames]
        writer.write(kept)
        peak = max(peak, float(np.abs(kept).max(initial=0)))
        if writer.frames == most_frames:
            break
    return peak


def _core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _stems(song: Song, target: Path) -> dict[Path, Song]:
    """A song for each channel that has notes. Tempo and SysEx concern them all."""
    return {
        target.with_stem(f"{target.stem}-ch{channel + 1:02}"): replace(
            song, events=song.events.of_channel(channel)
        )
        for channel in song.events.channels_with_notes()
    }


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
        if not source:
            return self._export_song(None, target)
        with expecting_music(source):
            tune = open_tune(source, self._settings.song, self._settings.seconds)
        return self._export_tune(tune, source, target) if tune else self._export_song(source, target)

    def _export_tune(self, tune: Tune, source: Path, target: Path) -> Export:
        settings = self._settings
        if settings.stems or settings.wav:
            option = "--stems" if settings.stems else "--input"
            raise InputError(f"{source} is a chip tune, and {option} is for MIDI files; leave it out")
        rendition = Rendition(tune, settings.sample_rate, settings.seconds)
        check_length(source, rendition.seconds or 0)
        if settings.preset:
            rendition.warnings.append(f"{source} brings its own sounds, so --preset does nothing")
        if settings.mappings != USUAL_MAPPINGS:
            rendition.warnings.append(f"{source} is a chip tune, so tuning and controllers do nothing")
        frames = round((rendition.seconds or USUAL_SECONDS) * settings.sample_rate)
        file = export_tune(rendition, target, self._inputs, lambda blocks: self._watched(blocks, frames, 1))
        if not file.peak:
            rendition.warnings.append(f"{source} makes no sound")
        return Export([file], rendition.warnings, tune.heading)

    def _export_song(self, source: Path | None, target: Path) -> Export:
        from synth.engine.playback import load_song  # which tunes would only wait for

        rate = self._settings.sample_rate
        song = load_song(source, self._settings.seconds) if source else Song([], 0)
        parts = _stems(song, target) if self._settings.stems else {target: song}
        if not parts:
            raise InputError(f"{source} has no notes, so it has no stems; is it the right file?")
        for path in parts:
            check_target(path, self._inputs, len(parts) * self._frames(song) * 2 * SAMPLE_BYTES)
        replaced = {path for path in parts if path.exists()}
        with ExitStack() as stack:
            writers = {path: stack.enter_context(staged_wav(path, rate)) for path in parts}
            renders = {
                path: self._workers.submit(self._render, part, writers[path], 1 / len(parts))
                for path, part in parts.items()
            }
            wait(renders.values())
            peaks = {path: render.result() for path, render in renders.items()}
            frames = max(writer.frames for writer in writers.values())
            for writer in writers.values():
                writer.write(np.zeros((frames - writer.frames, 2), np.float32))
        files = [WrittenFile(path, frames / rate, peaks[path], path in replaced) for path in parts]
        return Export(files, song.warnings)

    def _frames(self, song: Song) -> int:
        """Before the tail."""
        wav = self._settings.wav
        return round(max(song.seconds, wav.seconds if wav else 0) * self._settings.sample_rate)

    def _render(self, song: Song, writer: WavWriter, share: float) -> float:
        """Returns the peak."""
        from synth.engine.playback import render_song

        settings = self._settings
        limit = None if settings.seconds is None else round(settings.seconds * settings.sample_rate)
        blocks = render_song(song, settings.sample_rate, settings.preset, settings.mappings, settings.wav)
        return _write(self._watched(blocks, self._frames(song), share), writer, limit)

    def _watched(self, blocks: Blocks, expected_frames: int, share: float) -> Blocks:
        """Reports the progress, and gives up when asked to."""
        frames, done = 0, 0.0
        for block in blocks:
            if self.abandoned.is_set():
                raise CancelledError
            frames += len(block)
            before, done = done, min(1, frames / max(1, expected_frames))
            self._advance(share * (done - before))
            yield block
