"""`sidsynth lift`: the instruments and the notes of a tune, as presets and a MIDI file."""

import argparse
import shlex
from pathlib import Path

from synth.cli import options
from synth.cli.text import complain, printable
from synth.errors import UsageError
from synth.limits import LIFT_SECONDS, MAX_LIFT_SECONDS

_EXAMPLES = """\
examples:
  sidsynth lift tune.sid -o tune                 presets, and tune/song.mid
  sidsynth lift tune.sid -o tune --song 2 --seconds 240
  sidsynth lift song.sng -o sounds               the instruments of a GoatTracker song

What is lifted still belongs to the tune's author."""


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "lift",
        help="make presets and a MIDI file from a chip tune",
        description="Plays a tune, and writes its instruments as presets and its notes as song.mid.",
        epilog=_EXAMPLES,
    )
    parser.add_argument(
        "tune",
        type=options.non_empty,
        metavar="TUNE",
        help="a .sid, .ym, .vgm or .psg tune, or a tracker's .sng, .ins or .swi",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=options.non_empty,
        required=True,
        metavar="FOLDER",
        help="where the files go; none is ever replaced",
    )
    options.add_song(parser)
    options.add_seconds(parser, f"{LIFT_SECONDS}; at most {MAX_LIFT_SECONDS}")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    from synth.lift.folder import SONG, write_folder
    from synth.lift.lifting import lift

    seconds, folder = arguments.seconds or LIFT_SECONDS, Path(arguments.output)
    if seconds > MAX_LIFT_SECONDS:
        raise UsageError(f"--seconds {seconds:g}: a lift takes up to {MAX_LIFT_SECONDS}")
    lifted = lift(Path(arguments.tune), arguments.song, seconds)
    write_folder(lifted, folder)
    for loss in lifted.losses:
        complain(f"warning: {loss}")
    print(printable(f"Lifted {lifted.heading} into {folder}"))
    for preset in lifted.presets:
        print(printable(f"  {preset.key + '.toml':<32} {preset.category:<8} {preset.name}"))
    first = folder / f"{lifted.presets[0].key}.toml"
    print(printable(f"Play one with `sidsynth play --preset {shlex.quote(str(first))}`."))
    if song := lifted.song:
        hear = f"`sidsynth play {shlex.quote(str(folder / SONG))}`"
        print(
            printable(f"Hear the song, {song.seconds:.0f} s at {song.tempo:.1f} beats a minute, with {hear}.")
        )
