"""The user's shell and desktop: quoting, wildcards, the encoding of output, and the browser."""

import errno
import io
import os
import sys
from collections.abc import Iterable

from synth import system


def quoted(word: str) -> str:
    """As it has to be typed."""
    if system.NAME == "Windows":
        is_plain = word and all(character.isalnum() or character in "\\/:._-" for character in word)
        return word if is_plain else f'"{word}"'
    import shlex

    return shlex.quote(word)


def with_wildcards_expanded(words: Iterable[str]) -> list[str]:
    """Windows's shells leave * and ? to the program. A word that matches nothing stays."""
    if system.NAME != "Windows":
        return list(words)
    import glob

    expanded = []
    for word in words:
        pattern = word.replace("[", "[[]")  # an ordinary character there
        matches = glob.glob(pattern) if "*" in word or "?" in word else []  # noqa: PTH207 (it may be absolute)
        expanded += sorted(matches) or [word]
    return expanded


def prepare_output() -> None:
    """No character fails to print. Windows would give a pipe or a file a code page that lacks most."""
    encoding = "utf-8" if system.NAME == "Windows" and "PYTHONIOENCODING" not in os.environ else None
    for stream, errors in ((sys.stdout, "replace"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors=errors)


def is_closed_pipe(error: Exception) -> bool:
    """Windows reports a write to one as an invalid argument, with no file name and no code of its own."""
    if system.NAME == "Windows" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return not (error.filename or getattr(error, "winerror", None))
    return isinstance(error, BrokenPipeError)


def open_in_browser(address: str) -> None:
    """Only on a desktop: elsewhere a text browser would take over the terminal."""
    import threading
    import webbrowser

    def show() -> None:
        system.calls.prepare_thread_for_desktop()
        webbrowser.open(address)

    if system.NAME != "Linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))):
        threading.Thread(target=show, daemon=True).start()  # some browsers return only when they are closed
