"""Puts a file in place only once it is complete, so that a failure loses nothing."""

import contextlib
import os
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from synth.errors import InputError, SidsynthError
from synth.files.text import size_text
from synth.files.wav import WavWriter, check_name, in_use_error, write_error
from synth.system import calls
from synth.system.file_rules import patiently


def check_target(target: Path, inputs: Sequence[Path], bytes_needed: int, suffix: str = ".wav") -> None:
    """Refuses, before any work is done, what could not be written or should not be replaced."""
    check_name(target)
    try:
        if target.exists():
            _check_replaceable(target, inputs, suffix)
        free = shutil.disk_usage(Path(os.path.realpath(target)).parent)
    except OSError as error:
        raise write_error(target, error) from None
    # Some network and virtual file systems report no size at all.
    if free.total and free.free < bytes_needed:
        raise SidsynthError(
            f"{target} needs {size_text(bytes_needed)} but its disk has {size_text(free.free)} free; "
            "free some space or choose another disk"
        )


def _check_replaceable(target: Path, inputs: Sequence[Path], suffix: str) -> None:
    if not target.is_file():
        raise InputError(
            f"{target} is a folder, a pipe or a device; name an ordinary file, such as out{suffix}"
        )
    for source in inputs:
        with contextlib.suppress(OSError):
            if target.samefile(source):
                raise InputError(f"{target} is also the input; choose another name for the output")
    if calls.is_in_use(target):
        raise in_use_error(target)
    with target.open("r+b") as file:
        start = file.read(12)
    if start and start[8:] != b"WAVE" and target.suffix.lower() != suffix:
        raise InputError(f"{target} exists and is not a WAV file; choose another name for the output")


@contextlib.contextmanager
def _staged(target: Path) -> Iterator[Path]:
    """A name whose file becomes `target` if the block ends well, and vanishes if not."""
    place = Path(os.path.realpath(target))
    draft = place.with_name(f".sidsynth-{os.urandom(6).hex()}.part")
    try:
        yield draft
        with contextlib.suppress(OSError):
            shutil.copymode(place, draft)
        patiently(lambda: draft.replace(place))
    except OSError as error:
        raise write_error(target, error) from None
    except SidsynthError as error:
        # The writer's message names the draft, which means nothing to the user.
        if isinstance(error.__cause__, OSError):
            raise write_error(target, error.__cause__) from None
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.chmod(0o600)  # Windows removes no read-only file
        with contextlib.suppress(OSError):
            draft.unlink()


@contextlib.contextmanager
def staged_wav(target: Path, sample_rate: int) -> Iterator[WavWriter]:
    with _staged(target) as draft, WavWriter(draft, sample_rate) as writer:
        yield writer


def write_atomically(target: Path, content: bytes) -> None:
    """Makes the folder too, if need be."""
    with _staged(target) as draft:
        draft.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
