"""Files in the config folder that several running instances may change."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from synth.errors import SidsynthError
from synth.files.folders import config_folder


@contextmanager
def file_errors(doing: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SidsynthError(f"cannot {doing}: {error.strerror or error}") from None


@contextmanager
def config_lock() -> Iterator[None]:
    """Hold it from reading such a file to writing it, so that no other instance's change is undone."""
    folder = config_folder()
    with file_errors(f"write in {folder}"):
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / ".lock").open("a")
    with lock:
        with suppress(OSError):  # some network file systems have no locks
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
