"""What a preset's zones come to, once zones within zones are opened up."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from synth._native import lib
from synth.errors import InputError
from synth.sound import general_midi
from synth.sound.parameters import EFFECTS
from synth.sound.preset import Preset, Zone

# Of a zoned preset's own parameters, only these act. csrc/engine/parts/zones.c has the same list.
SHARED_SECTIONS = EFFECTS
SHARED_PARAMETERS = ("voice.level", "voice.pan", "voice.transpose")
MOST_SOUNDS = 64  # presets that one preset's zones may name, with those that they name in turn
MOST_DEPTH = 8


class FlatZone(NamedTuple):
    zone: Zone  # its sound has no zones
    effects: Preset | None  # the outermost preset in between that has any


def kit_zones(factory_preset: Callable[[str], Preset]) -> tuple[Zone, ...]:
    """The factory's kit."""

    def zone(key: int) -> Zone:
        own_key = general_midi.EDGE_KEYS.get(key, key)
        drum = general_midi.DRUMS[own_key]
        return Zone(
            drum.preset,
            factory_preset(drum.preset),
            (key, key),
            level=drum.level,
            pan=drum.pan,
            choke=drum.choke_group,
            note=drum.note,
            cymbal=own_key in general_midi.CYMBAL_KEYS,
            name=general_midi.drum_name(key),
        )

    return tuple(map(zone, sorted({*general_midi.DRUMS, *general_midi.EDGE_KEYS})))


def _overlap(first: tuple[int, int], second: tuple[int, int]) -> tuple[int, int]:
    return max(first[0], second[0]), min(first[1], second[1])


def _within(outer: Zone, inner: Zone) -> Zone | None:
    """The outer zone's transposition moves the inner one's keys, as a keyboard's octave switch would."""
    shift = round(outer.transpose)
    keys = _overlap(outer.keys, (inner.keys[0] - shift, inner.keys[1] - shift))
    transpose = inner.transpose + outer.transpose - shift * (inner.note is not None)
    note = inner.note
    if outer.note is not None:
        plays = inner.keys[0] <= round(outer.note) + shift <= inner.keys[1]
        keys, note = outer.keys if plays else (1, 0), outer.note if note is None else note
    velocities = _overlap(outer.velocities, inner.velocities)
    if keys[0] > keys[1] or velocities[0] > velocities[1] or len({outer.channel, inner.channel} - {None}) > 1:
        return None
    return replace(
        inner,
        keys=keys,
        velocities=velocities,
        channel=outer.channel or inner.channel,
        note=note,
        transpose=transpose + outer.sound["voice.transpose"],
        level=inner.level + outer.level + outer.sound["voice.level"],
        pan=inner.pan + outer.pan + outer.sound["voice.pan"],
        choke=outer.choke or inner.choke,
        cymbal=outer.cymbal or inner.cymbal,
        name=inner.name or outer.name,
    )


def flat_zones(preset: Preset) -> Iterator[FlatZone]:
    for zone in preset.zones:
        if not zone.sound.zones:
            yield FlatZone(zone, None)
        has_effects = any(zone.sound[f"{effect}.mix"] for effect in EFFECTS)
        for inner, effects in flat_zones(zone.sound):
            if combined := _within(zone, inner):
                yield FlatZone(combined, zone.sound if has_effects else effects)


def sounds_of(preset: Preset) -> list[Preset]:
    """Each preset that its zones name, once, and after those that it names itself."""
    found: dict[object, Preset] = {}
    for sound in {zone.sound.origin: zone.sound for zone in preset.zones}.values():
        found |= {each.origin: each for each in (*sounds_of(sound), sound)}
    return list(found.values())


def check_size(preset: Preset) -> None:
    """Each zone's own sound has been checked already, so counting is quick."""
    if (count := _zone_count(preset)) > lib.MAX_ZONES:
        raise InputError(
            f"it has {count} zones with those of the presets that it names; the limit is {lib.MAX_ZONES}"
        )
    if (sounds := len(sounds_of(preset))) > MOST_SOUNDS:
        raise InputError(f"its zones name {sounds} presets; the limit is {MOST_SOUNDS}")


def _zone_count(preset: Preset) -> int:
    return sum(max(1, _zone_count(zone.sound)) for zone in preset.zones)


def key_names(preset: Preset) -> dict[int, str]:
    """The keys that play drums or zones with names. It is empty unless the preset is a kit or has one."""
    if preset.kind == "drum-kit":
        return {
            key: general_midi.drum_name(key) for key in sorted({*general_midi.DRUMS, *general_midi.EDGE_KEYS})
        }
    names: dict[int, str] = {}
    for zone, _ in flat_zones(preset):
        if zone.note is not None or zone.keys[0] == zone.keys[1]:
            for key in range(zone.keys[0], zone.keys[1] + 1):
                names.setdefault(key, zone.name or zone.sound.name)
    return dict(sorted(names.items()))
