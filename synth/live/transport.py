"""What the user has asked of the song or tune that plays."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Transport:
    is_paused: bool = False
    loops: bool = False
    gain: float = 1.0
    muted: frozenset[int] = frozenset()  # voices, counted from 0
    soloed: frozenset[int] = frozenset()

    def unheard(self, voices: int) -> frozenset[int]:
        """A solo overrides every mute."""
        return frozenset(range(voices)) - self.soloed if self.soloed else self.muted
