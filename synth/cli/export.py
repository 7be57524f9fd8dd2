"""`sidsynth export`: a song to a file for the real machines."""

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from synth.cli import options
from synth.cli.interrupts import deferred_interrupts
from synth.cli.text import clock_time, complain, printable
from synth.errors import UsageError

if TYPE_CHECKING:
    from synth.hardware.export import Settings

_EXAMPLES = """\
examples:
  sidsynth export song.mid -o song.sid                  for SID players
  sidsynth export song.mid -o song.prg                  LOAD and RUN it on a C64
  sidsynth export song.mid -o song.sid --chips 2 --chip-model 6581
  sidsynth export song.mid -o song.vgm                  for one or two PSGs; .ym holds one
  sidsynth export take.mid -o take.sid --title "Night Drive" --author "A. Player\""""


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "export",
        help="turn a MIDI file into a file for the real machines",
        description="Writes a MIDI file as real chips' music. `sidsynth render --chips N` plays the same.",
        epilog=_EXAMPLES,
    )
    parser.add_argument("file", type=options.non_empty, metavar="SONG", help="a MIDI file or a recorded take")
    options.add_output(parser, "the file to write: .sid or .prg for the SID; .vgm, .vgz or .ym for the PSG")
    options.add_preset(parser, "play every part with this sound (default: the song chooses)")
    options.add_chips(
        parser, "use this many chips: 1 to 3 SIDs, or 1 or 2 PSGs (default: 1)", "8580 or YM2149"
    )
    options.add_seconds(parser, "at the end")
    parser.add_argument(
        "--title", metavar="TEXT", help="the title to store (default: the song's, or else its file's name)"
    )
    parser.add_argument("--author", metavar="TEXT", help="the author to store (default: the song's)")
    options.add_mappings(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in `render`
    from synth.files.staging import check_target, write_atomically
    from synth.hardware.export import export_song

    source, target = Path(arguments.file), Path(arguments.output)
    suffix = target.suffix.lower()
    settings = _settings(arguments, suffix)
    check_target(target, [source], 0, suffix)
    export = export_song(source, settings)
    verb = "Replaced" if target.exists() else "Wrote"
    with deferred_interrupts():
        write_atomically(target, export.content)
    for warning in export.warnings:
        complain(f"warning: {warning}")
    size = f"{len(export.content):,} bytes"
    print(f"{verb} {printable(target)}: {clock_time(export.seconds)} on {settings.chips}, {size}")


def _settings(arguments: argparse.Namespace, suffix: str) -> "Settings":
    from synth.engine.real_chips import choose_chips
    from synth.hardware.export import FORMATS, Settings

    if suffix not in FORMATS:
        cure = "; `sidsynth render` writes WAV files" if suffix == ".wav" else ""
        raise UsageError(f"-o {arguments.output}: end the name with one of {', '.join(FORMATS)}{cure}")
    format, number, model = FORMATS[suffix], arguments.chips or 1, arguments.chip_model
    if model and model not in format.models:
        raise UsageError(f"--chip-model {model}: a {suffix} file is for the {' or '.join(format.models)}")
    if number > format.most_chips:
        most = "one chip" if format.most_chips == 1 else f"at most {format.most_chips} chips"
        others = " or ".join(each for each in (".vgm", ".sid") if FORMATS[each].most_chips >= number)
        raise UsageError(f"--chips {number}: a {suffix} file holds {most}; give fewer, or write {others}")
    preset = options.opened_preset(arguments.preset).preset if arguments.preset else None
    return Settings(
        format,
        choose_chips(number, model, preset, format.models),
        preset,
        options.mappings(arguments),
        arguments.seconds,
        arguments.title,
        arguments.author,
    )
