"""What a lift gives."""

from collections.abc import Sequence
from dataclasses import dataclass

from synth.sound.preset import Preset


@dataclass(frozen=True)
class LiftedSong:
    parts: Preset  # its zones play the song's channels
    midi: bytes
    tempo: float
    seconds: float


@dataclass(frozen=True)
class Lifted:
    heading: str
    presets: Sequence[Preset]  # the most used first; each key is the stem of its file
    losses: Sequence[str]  # what does not carry over
    song: LiftedSong | None = None


def credit_line(title: str, author: str) -> str:
    return f"{title} by {author}" if author else title
