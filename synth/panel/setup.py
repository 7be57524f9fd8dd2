"""The page's settings for the block size, the tuning and takes."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from synth.limits import BLOCK_SIZES, HIGHEST_REFERENCE_HZ, LOWEST_REFERENCE_HZ
from synth.live.session import Session
from synth.live.tuning_choice import SUFFIXES, tuning_files
from synth.sound import document
from synth.sound.parameters import number, switch, whole
from synth.sound.values import read_value

_Request = Mapping[str, Any]

_ON = switch("on", False, "")
_BLOCK_SIZE = whole("the block size", BLOCK_SIZES[0], BLOCK_SIZES[-1], BLOCK_SIZES[0], "")
_REFERENCE_PITCH = number("the pitch of A4", LOWEST_REFERENCE_HZ, HIGHEST_REFERENCE_HZ, 440, "Hz", "")


def handlers(session: Session) -> dict[str, Callable[[_Request], None]]:
    """By the type of their requests. A value of null is the default."""
    return {
        "block_size": partial(_set_block_size, session),
        "midi_takes": partial(_set_midi_takes, session),
        "reference_pitch": partial(_set_reference_pitch, session),
        **{kind: partial(_set_tuning_file, session, kind) for kind in SUFFIXES},
    }


def view(session: Session, take_path: Path) -> dict[str, Any]:
    return {
        "take_folder": str(take_path.absolute().parent),
        "midi_takes": session.records_midi,
        "block_size": session.block_size,
        "reference_pitch": session.tuning.reference_pitch,
        **{kind: _tuning_files(session, kind) for kind in SUFFIXES},
    }


def _tuning_files(session: Session, kind: str) -> dict[str, Any]:
    path, own = getattr(session.tuning, kind), tuning_files(kind)
    return {"chosen": path and (path.name if own.get(path.name) == path else str(path)), "choices": [*own]}


def _set_block_size(session: Session, request: _Request) -> None:
    frames = request.get("value")
    session.block_size = None if frames is None else int(read_value(_BLOCK_SIZE, frames))


def _set_midi_takes(session: Session, request: _Request) -> None:
    session.records_midi = bool(read_value(_ON, request.get("on")))
    if session.recorder.take:
        session.notices.tell("That holds from the next take on.")


def _set_reference_pitch(session: Session, request: _Request) -> None:
    hz = request.get("value")
    session.tuning = session.tuning._replace(
        reference_pitch=None if hz is None else read_value(_REFERENCE_PITCH, hz)
    )


def _set_tuning_file(session: Session, kind: str, request: _Request) -> None:
    """Only from the user's folder, so that the page can reach no other file."""
    name, choices = request.get("value"), tuning_files(kind)
    path = None if name is None else choices[document.one_of(f"the {kind}", name, choices)]
    session.tuning = session.tuning.with_file(kind, path)
