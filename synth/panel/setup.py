"""The page's settings for the block size, the tuning and takes."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from synth.live.session import Session


def handlers(session: Session) -> dict[str, Callable[[Mapping[str, Any]], None]]:
    """By the type of their requests."""
    return {}


def view(session: Session, take_path: Path) -> dict[str, Any]:
    return {"take_folder": str(take_path.absolute().parent)}
