"""`sidsynth play`: the synthesizer, live."""

import argparse
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from synth.cli import options
from synth.cli.interrupts import stop_requests
from synth.cli.misplaced import expecting_music
from synth.cli.text import complain, printable
from synth.errors import InputError, UsageError, sentence
from synth.limits import BLOCK_SIZES, FILE_KINDS
from synth.live.notices import Notice, Notices
from synth.system import calls, shell, terminal
from synth.system.file_rules import ends_as_folder

if TYPE_CHECKING:
    from synth.files.midi_file import Song
    from synth.live.session import SessionSettings
    from synth.sound.controllers import ControllerMap
    from synth.tunes.tune import Tune
    from synth.workspace.workspace import Workspace

_DEFAULT_TAKE = Path("take.wav")
_POLL_SECONDS = 0.05
_DESCRIPTION = """\
Plays from every MIDI keyboard, also one plugged in later, and from the computer's keys.
With a file you can play along, and it ends when the file does; otherwise Q or Ctrl-C ends it."""
_EXAMPLES = """\
examples:
  sidsynth play --panel                             turn knobs and save presets in a browser
  sidsynth play --preset violin --record take.wav
  sidsynth play song.mid
  sidsynth play tune.sid --song 2 --record jam.wav  play along, and record both
  sidsynth play --asid USBSID                       play a real SID
  sidsynth play --device USB --block-size 128"""


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "play", help="play live from a keyboard, or play a file", description=_DESCRIPTION, epilog=_EXAMPLES
    )
    parser.add_argument("file", nargs="?", type=options.non_empty, metavar="FILE", help=FILE_KINDS)
    options.add_preset(parser, f"the sound of the keys, and of a MIDI file's parts: {options.PRESET_KINDS}")
    parser.add_argument(
        "--record",
        type=options.non_empty,
        metavar="OUT.wav",
        help="record what is heard; if the file exists, the take goes to OUT-2.wav",
    )
    parser.add_argument(
        "--record-midi", action="store_true", help="also keep what you play in each take, as OUT.mid"
    )
    parser.add_argument("--demo", action="store_true", help="play a short piece, then exit")
    options.add_effects(parser)
    options.add_song(parser)
    options.add_seconds(parser)
    options.add_tempo(parser)
    parser.add_argument("--panel", action="store_true", help="open the front panel in a browser")
    parser.add_argument(
        "--no-browser", action="store_true", help="start the panel, but only print its address"
    )
    parser.add_argument(
        "--midi-in",
        type=options.non_empty,
        metavar="NAME",
        help="listen only to the MIDI inputs with this in their name; "
        '"none" opens no input but the port sidsynth:in, which Windows lacks (default: all)',
    )
    options.add_device(parser)
    options.add_sample_rate(parser)
    parser.add_argument(
        "--block-size",
        type=options.whole_number_in(BLOCK_SIZES),
        metavar="FRAMES",
        help=f"{BLOCK_SIZES[0]} to {BLOCK_SIZES[-1]}; more gives fewer dropouts and more delay "
        "(default: the device's low-latency setting)",
    )
    inputs = parser.add_mutually_exclusive_group()
    options.add_input(inputs)
    inputs.add_argument(
        "--audio-in",
        type=options.non_empty,
        metavar="NAME",
        help='send an audio input through the SID\'s filter: "default", or one in `sidsynth devices`',
    )
    hardware = parser.add_argument_group("real chips")
    options.add_chips(hardware, "play as this many real chips would: 1 to 3 SIDs, or 1 or 2 PSGs")
    hardware.add_argument(
        "--asid",
        type=options.non_empty,
        metavar="PORT",
        help="also play real SIDs through the MIDI output with this in its name; see `sidsynth devices`",
    )
    options.add_mappings(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    with ExitStack() as stack:
        was_signalled = stack.enter_context(stop_requests())

        from synth.files.input_wav import open_input
        from synth.live.native_noise import native_noise_hidden
        from synth.tunes.tune import Tune
        from synth.workspace.workspace import Workspace

        if arguments.record:
            options.check_wav_name("--record", arguments.record)
            arguments.record = _with_wav_suffix(arguments.record)
        music = _music(arguments)
        stack.enter_context(native_noise_hidden())  # from here, as the MP3 decoder prints its own complaints
        wav = open_input(arguments.input, arguments.seconds) if arguments.input else None
        notices = Notices()
        settings = _settings(arguments, notices)
        stack.callback(sys.setswitchinterval, sys.getswitchinterval())
        # Python's default of 5 ms would let the display hold up a note for that long.
        sys.setswitchinterval(calls.SHORTEST_WAIT_SECONDS)
        stack.enter_context(calls.fine_timers())
        workspace = Workspace(settings, arguments.tempo, notices, keeps_edits=not _is_scripted(arguments))
        session = workspace.session
        news = notices.reader()
        with ExitStack() as last_words, workspace, session:
            if arguments.effects:
                session.follow_song_effects()
            if isinstance(music, Tune):
                session.queue_tune(music, arguments.seconds)
            elif music:
                session.queue_song(
                    music, workspace.editor.sound if arguments.preset else None, arguments.tempo
                )
            if wav:
                session.queue_input(wav)
            if arguments.seconds:
                session.end_after(arguments.seconds)
            if arguments.record:
                session.recorder.start(Path(arguments.record))
            last_words.callback(lambda: _print(news()))
            workspace.start()
            take_path = Path(arguments.record or _DEFAULT_TAKE)
            with _panel(workspace, take_path, arguments):
                _attend(workspace, take_path, lambda: was_signalled() or session.is_over(), news)
            for loss in session.chip_losses():
                notices.warn(f"warning: {loss}")
        return int(session.recorder.has_failed or session.player.has_failed)


def _is_scripted(arguments: argparse.Namespace) -> bool:
    """Told what to play, with neither a panel nor a terminal in which to see or revert an edit."""
    is_attended = arguments.panel or arguments.no_browser or terminal.is_interactive()
    return not is_attended and any((arguments.preset, arguments.file, arguments.demo, arguments.input))


def _with_wav_suffix(name: str) -> str:
    """A folder or a device keeps its name, and the recorder says what is wrong with it."""
    is_special = ends_as_folder(name) or (os.path.exists(name) and not os.path.isfile(name))  # noqa: PTH110, PTH113 (Path's own raise for a name that is too long)
    return name if is_special or Path(name).suffix else f"{name}.wav"


def _settings(arguments: argparse.Namespace, notices: Notices) -> "SessionSettings":
    from synth.live.audio_output import AudioSettings
    from synth.live.session import SessionSettings
    from synth.live.tuning_choice import TuningChoice
    from synth.sound import ext_in

    preset = options.opened_preset(arguments.preset).preset if arguments.preset else None
    if arguments.input or arguments.audio_in:
        preset = preset or ext_in.filter_preset()
        if problem := ext_in.why_unheard(preset, has_notes=True):
            notices.warn(f"warning: {problem}")
    if arguments.record_midi and not arguments.record:
        notices.warn("--record-midi keeps nothing until a take starts: press R, or add --record OUT.wav.")
    mappings = options.mappings(arguments)
    own = {**_own_controllers(notices), **mappings.keyboard_controllers}
    scale, keymap = (
        Path(name).expanduser().absolute() if name else None for name in (arguments.tuning, arguments.keymap)
    )
    return SessionSettings(
        preset,
        replace(mappings, keyboard_controllers=own),
        AudioSettings(arguments.device, arguments.sample_rate, arguments.block_size, arguments.audio_in),
        arguments.midi_in,
        arguments.record_midi,
        tuning=TuningChoice(scale, keymap, arguments.reference_pitch),
        chips=options.real_chips(arguments, preset),
        asid=arguments.asid,
    )


def _own_controllers(notices: Notices) -> "ControllerMap":
    """A mistake in a file that the call did not name must not stop the synth."""
    from synth.sound.controller_file import read_map, user_file

    if not os.path.lexists(user_file()):
        return {}
    try:
        controllers = read_map(user_file())
    except InputError as error:
        notices.warn(f"{sentence(error)} Playing without this map.")
        return {}
    notices.tell(f"Controller map: {user_file()}")
    return controllers


def _music(arguments: argparse.Namespace) -> "Song | Tune | None":
    from synth.demo import demo_song
    from synth.engine.playback import load_song
    from synth.tunes.formats import open_tune

    if arguments.demo and arguments.file:
        raise UsageError("--demo plays a piece of its own; give either it or a file")
    if arguments.song and not arguments.file:
        raise UsageError("--song chooses among a file's songs; name the file too")
    if arguments.demo:
        return demo_song()
    if not arguments.file:
        return None
    path = Path(arguments.file)
    with expecting_music(path):
        music = open_tune(path, arguments.song, arguments.seconds) or load_song(path, arguments.seconds)
    for warning in music.warnings:
        complain(f"warning: {warning}")
    return music


@contextmanager
def _panel(workspace: "Workspace", take_path: Path, arguments: argparse.Namespace) -> Iterator[None]:
    if not (arguments.panel or arguments.no_browser):
        yield
        return
    from synth.panel.server import serving

    with serving(workspace, take_path) as address:
        workspace.session.notices.tell(f"Panel: {address}")
        if not arguments.no_browser:
            shell.open_in_browser(address)
        yield


def _attend(
    workspace: "Workspace", take_path: Path, should_end: Callable[[], bool], news: Callable[[], list[Notice]]
) -> None:
    """Returns when it is time to close."""
    if terminal.is_interactive():
        from synth.cli.terminal.loop import run_in_terminal

        run_in_terminal(workspace, take_path, should_end, news)
        return
    session = workspace.session
    playing = (
        session.programme.heading if session.programme else session.presets[session.status().program].name
    )
    session.notices.tell(f"Playing {playing}. Ctrl-C stops.")
    while not should_end():
        _print(news())
        time.sleep(_POLL_SECONDS)
    if dropouts := session.status().dropouts:
        session.notices.tell(f"Dropouts: {dropouts}. They are not in any take; a larger block size helps.")


def _print(notices: list[Notice]) -> None:
    for notice in notices:
        if notice.is_warning:
            complain(notice.text)
        else:
            print(printable(notice.text), flush=True)
