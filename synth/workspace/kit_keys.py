"""Where the computer's keys lie on a drum kit."""

from synth.sound.preset import Preset
from synth.sound.zones import flat_zones, key_names

_KICK = 36


def kit_octave(preset: Preset) -> int | None:
    """That of the kick, or of the lowest drum if no key is there. None unless every zone is a drum."""
    names = key_names(preset)
    if not names or any(zone.keys[0] not in names for zone, _ in flat_zones(preset)):
        return None
    return min(max((_KICK if _KICK in names else min(names)) // 12 - 1, 0), 7)
