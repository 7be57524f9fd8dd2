"""Gives each instrument on each voice a MIDI channel, and makes the preset whose zones play them all."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from synth._native import lib
from synth.lift.fitting import Instrument
from synth.lift.notes import Note
from synth.lift.voice import Voice
from synth.sound.preset import Zone

USUAL_VELOCITY = 100

_DRUM_CHANNELS = (10, 16, 15)
_CHANNELS = [channel for channel in range(1, 17) if channel != _DRUM_CHANNELS[0]]
_VELOCITY_BAND = 3  # of a part that shares a channel
_LEVELS_DB = -60, 24


@dataclass(frozen=True, eq=False)
class Part:
    """A track of the song."""

    name: str
    instrument: Instrument
    voice: int
    notes: Sequence[Note]
    channel: int = 0
    key: int | None = None  # a drum's
    velocity: int | None = None  # that chooses it on a channel that several share


def _with_drum_keys(drums: dict[Part, int]) -> list[Part]:
    """Each takes the free key nearest to General MIDI's for its kind. Voices keep apart if they can."""
    voices, free, placed = list(dict.fromkeys(part.voice for part in drums)), set(range(128)), []
    for part, wanted in drums.items():
        key = min(free, key=lambda key: (abs(key - wanted), key))
        free.remove(key)
        placed.append(
            replace(part, channel=_DRUM_CHANNELS[voices.index(part.voice) % len(_DRUM_CHANNELS)], key=key)
        )
    return placed


def _with_channels(parts: list[Part], channels: list[int]) -> list[Part]:
    """When channels run out, the rarest parts of one voice share one, as they never sound together."""
    own = len(parts)
    while own + len({part.voice for part in parts[own:]}) > len(channels):
        own -= 1
    placed = [replace(part, channel=channel) for part, channel in zip(parts[:own], channels, strict=False)]
    voices = list(dict.fromkeys(part.voice for part in parts[own:]))
    for voice, channel in zip(voices, channels[own:], strict=False):
        sharing = [part for part in parts[own:] if part.voice == voice]
        for place, part in enumerate(sharing):
            placed.append(replace(part, channel=channel, velocity=USUAL_VELOCITY - _VELOCITY_BAND * place))
    return placed


def arrange(
    instruments: Sequence[Instrument], names: Sequence[str], drum_keys: Sequence[int], voices: Sequence[Voice]
) -> list[Part]:
    """In the order of their channels. Only a tune for three chips could have more than a preset has zones."""
    parts = {}
    for instrument, name, drum_key in zip(instruments, names, drum_keys, strict=True):
        by_voice = defaultdict(list)
        for note in instrument.notes:
            by_voice[note.voice].append(note)
        for voice, notes in by_voice.items():
            own_name = f"{name} ({voices[voice].name})" if len(by_voice) > 1 else name
            parts[Part(own_name, instrument, voice, notes)] = drum_key
    by_use = sorted(parts, key=lambda part: -sum(map(len, part.notes)))[: lib.MAX_ZONES]
    drums = _with_drum_keys({part: parts[part] for part in by_use if part.instrument.is_fixed})
    free = [channel for channel in _CHANNELS if all(part.channel != channel for part in drums)]
    melodic = _with_channels([part for part in by_use if not part.instrument.is_fixed], free)
    return sorted([*melodic, *drums], key=lambda part: part.channel)


def zone_of(part: Part, voice: Voice) -> Zone:
    """Parts of one voice choke each other, as one note on a chip ends the last."""
    preset, velocity = part.instrument.preset, part.velocity or USUAL_VELOCITY
    level = 20 * math.log10(voice.gain * USUAL_VELOCITY / velocity) - preset["voice.level"]
    zone = Zone(
        preset.key,
        preset,
        channel=part.channel,
        level=round(min(max(level, _LEVELS_DB[0]), _LEVELS_DB[1]), 1),
        pan=voice.pan,
        choke=part.voice + 1,
    )
    if part.velocity:
        return replace(zone, velocities=(velocity - _VELOCITY_BAND // 2, velocity + _VELOCITY_BAND // 2))
    return zone if part.key is None else replace(zone, keys=(part.key, part.key), name=part.name)
