"""The page's controls for the song or tune that plays."""

from collections.abc import Callable, Mapping
from typing import Any

from synth.live.session import Session


def handlers(session: Session) -> dict[str, Callable[[Mapping[str, Any]], None]]:
    """By the type of their requests."""
    return {}


def view(session: Session) -> dict[str, Any]:
    return {}


def progress(session: Session) -> dict[str, Any] | None:
    """What changes with every frame."""
    if not session.programme:
        return None
    heading, seconds = session.programme
    return {"heading": heading, "played": session.status().frames / session.sample_rate, "seconds": seconds}
