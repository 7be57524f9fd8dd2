"""The `sidsynth` command: parses the call, runs it, and turns each failure into one line.

A command is a module whose `add_parser(subparsers)` sets `run`. That takes the parsed arguments and returns
the exit status, or None for success. It makes its heavy imports itself, so that `--help` is quick.
"""

import argparse
import atexit
import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from synth.cli.misplaced import MUSIC_SUFFIXES
from synth.cli.text import complain
from synth.errors import SidsynthError, UsageError
from synth.system import shell
from synth.system.advice import advice

COMMANDS = (
    "play",
    "render",
    "lift",
    "export",
    "say",
    "presets",
    "devices",
)  # each is a module of this package

_DESCRIPTION = "A MIDI synthesizer built on the Commodore 64's SID and the AY-3-8910."
_EXAMPLES = """\
examples:
  sidsynth play                             play from a MIDI keyboard or the computer's keys
  sidsynth play --panel                     the same, with a front panel in the browser
  sidsynth play tune.sid                    play a C64 tune, and play along
  sidsynth play --demo                      hear what it can do
  sidsynth play --preset violin --record take.wav
  sidsynth render song.mid -o song.wav      turn a MIDI file into audio
  sidsynth lift tune.sid -o tune            turn a chip tune into presets and a MIDI file
  sidsynth export song.mid -o song.sid      turn it into a tune for a real C64
  sidsynth say "Hello, world"               hear the speech chip
  sidsynth presets                          list the sounds

`sidsynth COMMAND --help` explains a command."""
_KILLED_BY_SIGNAL = 128
_SIGPIPE = 13  # which Windows lacks
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        settings.setdefault("formatter_class", argparse.RawDescriptionHelpFormatter)
        # An abbreviation that works today would break when a later version adds an option.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message.removeprefix('argument ')}; see `{self.prog} --help`")

    def refuse(self, word: str, kind: str, known: Sequence[str]) -> NoReturn:
        import difflib

        nearest = difflib.get_close_matches(word.partition("=")[0].lower(), known, n=1)
        self.error(f"unknown {kind} {word!r}" + (f" (did you mean {nearest[0]}?)" if nearest else ""))

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Lets the command that met a stray word refuse it, since it knows what may have been meant."""
        arguments, strays = super().parse_known_args(args, namespace)
        if strays and strays[0].startswith("-"):
            self.refuse(strays[0], "option", list(self._option_string_actions))
        if strays:
            self.error(f"did not expect {strays[0]!r} there")
        return arguments, strays


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import version

        print(f"sidsynth {version('sidsynth')}")
        parser.exit()


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="sidsynth", description=_DESCRIPTION, epilog=_EXAMPLES)
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    # A command starts sooner without the others.
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        import_module(f"synth.cli.{name}").add_parser(subparsers)
    if words and words[0] not in COMMANDS and not words[0].startswith("-"):
        if Path(words[0]).suffix.lower() in MUSIC_SUFFIXES:
            parser.error(f"put a command before the file: `sidsynth play {shell.quoted(words[0])}`")
        parser.refuse(words[0], "command", COMMANDS)
    arguments = parser.parse_args(words)
    if "run" not in arguments:
        parser.error(f"name a command: {', '.join(COMMANDS)}")
    return arguments


def _run(words: Sequence[str]) -> int:
    try:
        arguments = parse(words)
        return arguments.run(arguments) or 0
    finally:
        _flush_output()


def _flush_output() -> None:
    """Makes a closed pipe or a full disk fail here, once, and not again as Python exits."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        # Most objects are the modules', and looking through those for garbage slows the start and the exit.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    shell.prepare_output()
    try:
        return _run(sys.argv[1:] if argv is None else argv)
    except SidsynthError as error:
        complain(error)
        return 2 if isinstance(error, UsageError) else 1
    except KeyboardInterrupt:
        complain("interrupted")
        return _KILLED_BY_SIGNAL + signal.SIGINT
    except Exception as error:
        if shell.is_closed_pipe(error):
            return _KILLED_BY_SIGNAL + _SIGPIPE
        if os.environ.get("SIDSYNTH_DEBUG"):
            raise
        complain(f"{type(error).__name__}: {error}; run again {advice().debugging} to see where it arose")
        return 1
