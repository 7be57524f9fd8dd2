"""Files in the config folder that several running instances may change."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from synth.errors import SidsynthError
from synth.files.folders import config_folder
from synth.system import calls
from synth.system.file_rules import is_in_use


@contextmanager
def file_errors(doing: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_held = error.filename and is_in_use(error.filename, error)
        reason = "another program has it open" if is_held else error.strerror or error
        raise SidsynthError(f"cannot {doing}: {reason}") from None


@contextmanager
def config_lock() -> Iterator[None]:
    """Hold it from reading such a file to writing it, so that no other instance's change is undone."""
    folder = config_folder()
    with file_errors(f"write in {folder}"):
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / ".lock").open("a")
    with lock:
        with suppress(OSError):  # some network file systems have no locks
            calls.lock(lock)
        yield
