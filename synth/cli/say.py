"""`sidsynth say`: the speech chip reads text aloud."""

import argparse
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

from synth.cli import options
from synth.errors import InputError, SidsynthError

if TYPE_CHECKING:
    from synth.tunes.tune import Tune

_POLL_SECONDS = 0.02
_MOST_BYTES_PER_CHARACTER = 4
_EXAMPLES = """\
examples:
  sidsynth say "Shall we play a game?"
  sidsynth say "[HH1 EH LL AX OW] world" -o hello.wav     allophone names go in brackets
  sidsynth say - < story.txt"""


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "say",
        help="speak English text",
        description="Speaks English text, or allophone names, in the voice of the speech chip.",
        epilog=_EXAMPLES,
    )
    parser.add_argument("text", nargs="+", metavar="TEXT", help="what to say; - reads standard input")
    places = parser.add_mutually_exclusive_group()
    places.add_argument(
        "-o", "--output", type=options.non_empty, metavar="OUT.wav", help="write a file instead"
    )
    options.add_device(places)
    options.add_sample_rate(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from synth.files.text import decode
    from synth.tunes.utterance import MAX_CHARACTERS, utterance

    text = " ".join(arguments.text)
    if text == "-":
        if not sys.stdin:
            raise InputError("standard input is closed; give the words themselves, or `- < FILE`")
        text = decode(sys.stdin.buffer.read((MAX_CHARACTERS + 2) * _MOST_BYTES_PER_CHARACTER))
    tune = utterance(text)
    if arguments.output:
        _write(tune, arguments.output, arguments.sample_rate or options.USUAL_SAMPLE_RATE)
    else:
        _speak(tune, arguments)


def _write(tune: "Tune", output: str, sample_rate: int) -> None:
    from synth.cli.wav_writing import export_audio
    from synth.tunes.rendition import Rendition

    options.check_wav_name("-o", output)
    rendition = Rendition(tune, sample_rate)
    print(export_audio(rendition.audio(), rendition.seconds or 0, sample_rate, Path(output)).summary)


def _speak(tune: "Tune", arguments: argparse.Namespace) -> None:
    from synth.live.audio_output import AudioSettings
    from synth.live.native_noise import native_noise_hidden
    from synth.live.notices import Notices
    from synth.live.session import Session, SessionSettings

    settings = SessionSettings(audio=AudioSettings(arguments.device, arguments.sample_rate), takes_midi=False)
    with native_noise_hidden(), Session(settings, Notices()) as session:
        session.queue_tune(tune, None)
        session.start()
        if session.audio.problem:
            raise SidsynthError(f"no sound: {session.audio.problem}; -o OUT.wav writes a file instead")
        while not session.is_over():
            time.sleep(_POLL_SECONDS)
