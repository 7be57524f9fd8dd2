"""The [[zones]] of a preset file. docs/reference/presets.md describes them."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from synth._native import lib
from synth.errors import InputError
from synth.sound import document
from synth.sound.parameters import Parameter, number, switch, whole
from synth.sound.preset import Preset, Zone
from synth.sound.values import read_value, written_value

# Gives the preset that a zone names, or raises InputError.
FindPreset = Callable[[str], Preset]

RANGES = (
    whole("keys", 0, 127, 0, "The lowest and the highest key."),
    whole("velocities", 0, 127, 1, "The softest and the hardest."),
)
SETTINGS = (
    whole("channel", 1, 16, 1, "Play only this MIDI channel."),
    number("transpose", -96, 96, 0, "semitones", "Shifts its notes."),
    number("level", -60, 24, 0, "dB", "Added to the sound's level."),
    number("pan", -100, 100, 0, "%", "Added to the sound's pan."),
    whole("choke", 0, 127, 0, "Zones with the same number, other than 0, cut each other off."),
    number("note", 0, 127, 60, "", "Makes it a drum: any of its keys plays this note, in any tuning."),
    switch("cymbal", False, "Key pressure chokes it."),
)
_KEYS = ("preset", "name", *(each.name for each in RANGES + SETTINGS))
_DEFAULTS = {field.name: field.default for field in fields(Zone)}


def _range(place: str, parameter: Parameter, value: object) -> tuple[int, int]:
    """One number stands for both ends."""
    ends = value if isinstance(value, list) else [value]
    if len(ends) not in (1, 2):
        raise InputError(f"{place} must be [lowest, highest], not {document.shown(value)}")
    low, high = (int(read_value(parameter, end, f"each end of {place}")) for end in (ends[0], ends[-1]))
    if low > high:
        raise InputError(f"{place} must have the lower end first: write [{high}, {low}]")
    return low, high


def _setting(place: str, parameter: Parameter, value: object) -> object:
    return written_value(parameter, read_value(parameter, value, place))


def _zone(place: str, value: object, find: FindPreset) -> Zone:
    content = document.section(place, value, _KEYS, required=["preset"])
    settings: dict[str, Any] = {"name": document.text(f"{place}.name", content.get("name", ""))}
    for parameters, read in ((RANGES, _range), (SETTINGS, _setting)):
        for each in parameters:
            if each.name in content:
                settings[each.name] = read(f"{place}.{each.name}", each, content[each.name])
    name = document.text(f"{place}.preset", content["preset"])
    with document.naming(place):
        sound = find(name)
        if sound.kind == "general-midi":
            raise InputError("a zone cannot play general-midi; name one of its sounds, or drum-kit")
    return Zone(name, sound, **settings)


def read_zone_list(value: object, find: FindPreset) -> tuple[Zone, ...]:
    zones = [] if value == [] else document.items("[[zones]]", value, lib.MAX_ZONES)
    return tuple(_zone(f"zones[{n}]", zone, find) for n, zone in enumerate(zones, 1))


def written_zone(zone: Zone) -> dict[str, object]:
    """It leaves out what is at its default."""
    values = {key: getattr(zone, key) for key in _KEYS if getattr(zone, key) != _DEFAULTS[key]}
    return {key: list(value) if isinstance(value, tuple) else value for key, value in values.items()}
