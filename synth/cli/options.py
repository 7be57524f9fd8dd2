"""The options that several commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from synth.cli.misplaced import MUSIC_SUFFIXES, expecting_preset
from synth.cli.text import complain
from synth.errors import UsageError
from synth.limits import (
    HIGHEST_REFERENCE_HZ,
    HIGHEST_TEMPO,
    LOWEST_REFERENCE_HZ,
    LOWEST_TEMPO,
    SAMPLE_RATES,
    USUAL_TEMPO,
)
from synth.sound.parameters import CHIPS

if TYPE_CHECKING:
    from synth.engine.mappings import Mappings
    from synth.engine.real_chips import RealChips
    from synth.instruments.preset_loader import Opened
    from synth.sound.preset import Preset

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

PRESET_KINDS = "a name or number in `sidsynth presets`, or a .toml, .ins or .swi file"
USUAL_SAMPLE_RATE = 48_000
_MAX_SECONDS = 1_000_000_000
_EXPORT_FORMATS = {".sid", ".prg", ".vgm", ".vgz", ".ym"}
_OTHER_FORMATS = {".aac", ".aif", ".aiff", ".flac", ".m4a", ".mp3", ".ogg", ".opus", *MUSIC_SUFFIXES}


def whole_number_in(allowed: range) -> Callable[[str], int]:
    """An argparse `type` that takes the whole numbers of a range."""

    def parse(text: str) -> int:
        number = _number(text)
        if not number.is_integer() or int(number) not in allowed:
            raise argparse.ArgumentTypeError(
                f"give a whole number from {allowed[0]} to {allowed[-1]}, not {text!r}"
            )
        return int(number)

    return parse


def non_empty(text: str) -> str:
    """An argparse `type` for names and paths, which an unset shell variable leaves empty."""
    if not text.strip():
        raise argparse.ArgumentTypeError("give a name, not an empty text")
    return text


def check_wav_name(option: str, name: str) -> None:
    if Path(name).suffix.lower() in _EXPORT_FORMATS:
        raise UsageError(
            f"{option} {name}: this writes WAV files; `sidsynth export` makes that from a MIDI file"
        )
    if name == "-" or Path(name).suffix.lower() in _OTHER_FORMATS:
        raise UsageError(f"{option} {name}: sidsynth writes WAV files; give a name such as out.wav")


def add_output(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("-o", "--output", required=True, type=non_empty, metavar="OUT", help=help)


def add_preset(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("--preset", type=non_empty, metavar="NAME|PATH", help=help)


def add_effects(parser: argparse.ArgumentParser) -> None:
    help = "give a MIDI file the reverb and chorus that it asks for, by CC 91 and 93"
    parser.add_argument("--effects", action="store_true", help=help)


def add_chips(parser: "argparse._ActionsContainer", help: str, usual_model: str = "8580") -> None:
    parser.add_argument("--chips", type=whole_number_in(range(1, 4)), metavar="N", help=help)
    parser.add_argument(
        "--chip-model",
        type=str.lower,
        choices=CHIPS,
        help=f"which chips those are (default: the preset's, or else the {usual_model})",
    )


def real_chips(arguments: argparse.Namespace, preset: "Preset | None") -> "RealChips | None":
    """For a command that plays a chip to each note unless it is asked otherwise."""
    sends_asid = getattr(arguments, "asid", None)
    if not (arguments.chips or arguments.chip_model or sends_asid):
        return None
    from synth.engine.real_chips import PSGS, SIDS, choose_chips

    for option in ("effects", "input", "audio-in", "stems"):
        if getattr(arguments, option.replace("-", "_"), None):
            other = "--asid" if sends_asid else "--chips"
            raise UsageError(f"real chips cannot do --{option}; give either it or {other}")
    if sends_asid and arguments.chip_model in PSGS:
        raise UsageError(f"--asid plays SIDs, and the {arguments.chip_model} is a PSG")
    return choose_chips(arguments.chips or 1, arguments.chip_model, preset, SIDS if sends_asid else CHIPS)


def add_seconds(
    parser: argparse.ArgumentParser, default: str = "at the end; a .sid file fades out at 180"
) -> None:
    help = f"stop after this many seconds (default: {default})"
    parser.add_argument("--seconds", type=_seconds, metavar="N", help=help)


def add_sample_rate(parser: argparse.ArgumentParser, default: int | None = None) -> None:
    """With no `default`, the command takes the audio device's own rate."""
    shown = default or "the device's own"
    parser.add_argument(
        "--sample-rate",
        type=whole_number_in(SAMPLE_RATES),
        default=default,
        metavar="HZ",
        help=f"{SAMPLE_RATES[0]} to {SAMPLE_RATES[-1]} (default: {shown})",
    )


def add_tempo(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--tempo",
        type=_tempo,
        metavar="BPM",
        help=f"{LOWEST_TEMPO} to {HIGHEST_TEMPO}, for arpeggios and all else that is in note values; "
        f"MIDI clock and a song's tempo override it (default: as last time; at first {USUAL_TEMPO})",
    )


def add_song(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--song",
        type=whole_number_in(range(1, 257)),
        metavar="N",
        help="which song of a .sid file, from 1 (default: the file's choice)",
    )


def add_device(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--device",
        type=non_empty,
        metavar="NAME",
        help="the audio output, by its number or part of its name in `sidsynth devices`",
    )


def add_input(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--input", type=non_empty, metavar="FILE", help="send this audio through the SID's filter"
    )


def add_mappings(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("tuning and controllers")
    group.add_argument("--tuning", type=non_empty, metavar="FILE.scl", help="a Scala scale")
    group.add_argument("--keymap", type=non_empty, metavar="FILE.kbm", help="a Scala keyboard mapping")
    group.add_argument(
        "--reference-pitch", type=_reference_pitch, metavar="HZ", help="the pitch of A4, such as 415 or 442"
    )
    group.add_argument("--controllers", type=non_empty, metavar="FILE", help="a controller map")


def opened_preset(name: str | Path) -> "Opened":
    from synth.instruments.preset_loader import open_preset

    with expecting_preset(Path(name)):
        return open_preset(name, lambda loss: complain(f"warning: {loss}"))


def mappings(arguments: argparse.Namespace) -> "Mappings":
    from synth.engine.mappings import load_mappings

    return load_mappings(arguments.tuning, arguments.keymap, arguments.reference_pitch, arguments.controllers)


def _reference_pitch(text: str) -> float:
    hz = _number(text)
    if not LOWEST_REFERENCE_HZ <= hz <= HIGHEST_REFERENCE_HZ:
        raise argparse.ArgumentTypeError(
            f"give a number from {LOWEST_REFERENCE_HZ} to {HIGHEST_REFERENCE_HZ}, such as 442.5, not {text!r}"
        )
    return hz


def _tempo(text: str) -> float:
    tempo = _number(text)
    if not LOWEST_TEMPO <= tempo <= HIGHEST_TEMPO:
        raise argparse.ArgumentTypeError(
            f"give beats a minute from {LOWEST_TEMPO} to {HIGHEST_TEMPO}, such as 96, not {text!r}"
        )
    return tempo


def _seconds(text: str) -> float:
    seconds = _number(text)
    if not 0 < seconds < _MAX_SECONDS:
        raise argparse.ArgumentTypeError(
            f"give a number above 0 and below {_MAX_SECONDS}, such as 30 or 2.5, not {text!r}"
        )
    return seconds


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
