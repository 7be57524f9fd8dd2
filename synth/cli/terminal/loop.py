"""Runs a session from the terminal."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from rich.console import Console
from rich.live import Live
from rich.text import Text

from synth.cli.terminal import display
from synth.cli.terminal.controls import Controls
from synth.cli.terminal.keys import KeyDecoder
from synth.cli.text import printable
from synth.live.notices import Notice
from synth.system import terminal
from synth.workspace.workspace import Workspace

_FRAME_SECONDS = 1 / 15


def run_in_terminal(
    workspace: Workspace, take_path: Path, should_end: Callable[[], bool], news: Callable[[], list[Notice]]
) -> None:
    controls = Controls(workspace, take_path)
    decoder = KeyDecoder()
    next_frame = 0.0
    with (
        suppress(EOFError),
        terminal.keys_unbuffered(),  # first, so that the Console finds what the terminal can then do
        Live(console=Console(), auto_refresh=False, transient=True, redirect_stdout=False) as screen,
    ):
        console = screen.console
        while not controls.wants_to_quit and not should_end():
            if time.monotonic() >= next_frame:
                for notice in news():
                    console.print(Text(printable(notice.text), "yellow" if notice.is_warning else ""))
                slot, is_edited = controls.follow()
                drawn = display.draw(
                    workspace.session, slot, is_edited, controls.piano, console.options.ascii_only
                )
                screen.update(drawn, refresh=True)
                next_frame = time.monotonic() + _FRAME_SECONDS
            received = terminal.read(
                min(next_frame, controls.piano.deadline or next_frame) - time.monotonic()
            )
            now = time.monotonic()
            for key in decoder.decode(received):
                controls.handle(key, now)
            controls.expire(now)
