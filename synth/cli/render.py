"""`sidsynth render`: songs and tunes to WAV files."""

import argparse
import contextlib
import itertools
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from synth.cli import options
from synth.cli.text import complain, printable
from synth.errors import InputError, SidsynthError, UsageError
from synth.limits import FILE_KINDS
from synth.system import shell
from synth.system.file_rules import ends_as_folder

if TYPE_CHECKING:
    from synth.rendering import Settings
    from synth.sound.preset import Preset

_EXAMPLES = """\
examples:
  sidsynth render song.mid -o song.wav                  the song chooses its sounds
  sidsynth render song.mid -o song.wav --preset piano   one sound for every part
  sidsynth render song.mid -o song.wav --stems          song-ch01.wav, song-ch02.wav, ...
  sidsynth render song.mid -o song.wav --chips 1        as one real SID would play it
  sidsynth render tune.sid -o tune.wav --song 2 --seconds 90
  sidsynth render *.mid -o album                        a folder of WAV files, made on every core
  sidsynth render --input loop.wav -o filtered.wav      audio through the SID's filter"""


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "render",
        help="turn MIDI files and chip tunes into WAV files",
        description="Renders MIDI files and chip tunes as 24-bit stereo WAV, much faster than they play.",
        epilog=_EXAMPLES,
    )
    parser.add_argument("files", nargs="*", type=options.non_empty, metavar="FILE", help=FILE_KINDS)
    options.add_output(parser, "the WAV file to write, or a folder to put it in")
    options.add_preset(parser, "play every part of a MIDI file with this sound (default: the song chooses)")
    options.add_effects(parser)
    options.add_chips(parser, "play as this many real chips would: 1 to 3 SIDs, or 1 or 2 PSGs")
    options.add_song(parser)
    options.add_seconds(parser)
    options.add_sample_rate(parser, default=options.USUAL_SAMPLE_RATE)
    parser.add_argument(
        "--stems", action="store_true", help="write a file for each MIDI channel, not the mix"
    )
    parser.add_argument(
        "--jobs",
        type=options.whole_number_in(range(1, 257)),
        metavar="N",
        help="render at most this many files at once (default: one for each core)",
    )
    options.add_input(parser)
    options.add_mappings(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    # NumPy would start threads for linear algebra as it loads: a third of the start-up time, for no use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if not arguments.input:
        return _render(arguments)
    from synth.live.native_noise import native_noise_hidden

    with native_noise_hidden():  # the MP3 decoder prints its own complaints
        return _render(arguments)


def _render(arguments: argparse.Namespace) -> int:
    from synth.cli.wav_writing import exporting

    settings = _settings(arguments)
    files = [Path(file) for file in shell.with_wildcards_expanded(arguments.files) or [arguments.input]]
    targets = _sources_by_target(files, arguments.output)
    sources = {target: source if arguments.files else None for target, source in targets.items()}
    label = files[0].name if len(files) == 1 else f"{len(files)} songs"
    status = 0
    with (
        _progress_bar(label, len(sources)) as advance,
        exporting(sources, settings, arguments.jobs, advance) as futures,
    ):
        for future in futures:
            try:
                export = future.result()
            except SidsynthError as error:
                complain(error)
                status = 1
                continue
            for warning in export.warnings:
                complain(f"warning: {warning}")
            if export.heading:
                print(printable(export.heading))
            for file in export.files:
                print(file.summary, flush=True)
    return status


def _settings(arguments: argparse.Namespace) -> "Settings":
    from synth.rendering import Settings

    if not arguments.files and not arguments.input:
        raise UsageError("name a FILE, or give --input an audio file to filter; see `sidsynth render --help`")
    if arguments.stems and arguments.input:
        raise UsageError("--input would sound in every stem; give either it or --stems")
    preset = options.opened_preset(arguments.preset).preset if arguments.preset else None
    mappings = options.mappings(arguments)
    wav = None
    if arguments.input:
        from synth.files.input_wav import open_input

        wav = open_input(arguments.input, arguments.seconds)
        _check_input_is_heard(preset, bool(arguments.files))
        for warning in wav.warnings:
            complain(f"warning: {warning}")
    return Settings(
        arguments.sample_rate,
        preset,
        arguments.seconds,
        mappings,
        wav,
        arguments.song,
        arguments.stems,
        effects=arguments.effects,
        chips=options.real_chips(arguments, preset),
    )


def _check_input_is_heard(preset: "Preset | None", has_songs: bool) -> None:
    from synth.sound import ext_in

    if problem := ext_in.why_unheard(preset or ext_in.filter_preset(), has_songs):
        if not has_songs:
            raise InputError(problem)
        complain(f"warning: {problem}")


def _sources_by_target(sources: Sequence[Path], output: str) -> dict[Path, Path]:
    from synth.files.wav import check_name, write_error

    check_name(output)
    path = Path(output)
    suffix = path.suffix.lower()
    try:
        if not path.is_dir() and not ends_as_folder(output):
            options.check_wav_name("-o", output)
            if len(sources) == 1:
                return {path: sources[0]}
            if suffix == ".wav" or path.exists():
                raise UsageError(f"-o {output}: one file cannot hold {len(sources)} songs; name a folder")
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise write_error(path, error) from None
    return {
        path / f"{name}.wav": source for name, source in zip(_distinct_names(sources), sources, strict=True)
    }


def _distinct_names(sources: Sequence[Path]) -> Iterator[str]:
    """Songs from different folders may share a name, and some disks ignore letter case."""
    taken: set[str] = set()
    for source in sources:
        names = itertools.chain([source.stem], (f"{source.stem}-{number}" for number in itertools.count(2)))
        name = next(name for name in names if name.casefold() not in taken)
        taken.add(name.casefold())
        yield name


@contextlib.contextmanager
def _progress_bar(label: str, total: int) -> Iterator[Callable[[float], None]]:
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    with Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeRemainingColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    ) as progress:
        task = progress.add_task(printable(label), total=total)
        yield lambda share: progress.advance(task, share)
