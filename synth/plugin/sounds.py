"""Presets as the plugin reads them. csrc/plugin/sound_text.hpp describes the format."""

import re
import struct
from collections.abc import Iterator
from pathlib import Path

from synth.engine.commands import patch_fields
from synth.errors import InputError
from synth.files.folders import config_folder
from synth.files.staging import write_atomically
from synth.plugin.knobs import USER_SLOTS
from synth.sound.library import is_factory
from synth.sound.preset import Preset, Zone
from synth.sound.zones import sounds_of

FORMAT = 3
_FILE_NAME = re.compile(r"(\d\d)-(.*)\.sound")


def _bits(value: float) -> int:
    return int.from_bytes(struct.pack("<f", value), "little")


def _patch(preset: Preset) -> Iterator[int]:
    patch = patch_fields(preset)
    yield from (patch["kind"], len(patch["values"]), *map(_bits, patch["values"]), patch["route_count"])
    for *choices, amount in patch["routes"]:
        yield from (*choices, _bits(amount))
    yield len(patch["tables"])
    for table in patch["tables"]:
        yield table.get("length", 0)
        if table:
            yield from (int(table[field]) for field in ("loop", "oscillators", "division", "smooth"))
            yield from map(_bits, (table["rate_hz"], *table["steps"]))
    yield from (patch["phrase"]["length"], *patch["phrase"]["steps"])


def _zone(zone: Zone, place: int) -> Iterator[int | str]:
    yield from (place, zone.preset, zone.name, *zone.keys, *zone.velocities)
    yield from (zone.channel or 0, zone.choke, zone.cymbal)
    yield from map(_bits, (zone.transpose, zone.level, zone.pan))
    yield from (0,) if zone.note is None else (1, _bits(zone.note))


def _bundle(top: Preset) -> Iterator[int | str]:
    sounds = sounds_of(top)
    places = {sound.origin: place for place, sound in enumerate(sounds)}
    yield len(sounds) + 1
    for preset in (*sounds, top):
        yield from _patch(preset)
        yield from (preset.key, "" if is_factory(preset) else str(preset.path))
        yield from (preset.name, preset.description, preset.category, preset.phrase, len(preset.zones))
        for zone in preset.zones:
            yield from _zone(zone, places[zone.sound.origin])


def _spelled(word: int | str) -> str:
    return "x" + word.encode(errors="replace").hex() if isinstance(word, str) else f"{word:x}"


def sound_text(preset: Preset) -> str:
    return " ".join(["sidsynth-sound", *map(_spelled, (FORMAT, *_bundle(preset))), "end"])


def export(preset: Preset, number: int | None = None) -> tuple[int, Path]:
    """Makes it the plugin's user preset of that number: by default the one it had, or the first free."""
    folder = config_folder() / "plugin"
    matches = (_FILE_NAME.fullmatch(path.name) for path in sorted(folder.glob("*.sound")))
    taken = {int(match[1]): match[2] for match in matches if match}
    own = (each for each, key in taken.items() if key == preset.key)
    free = (each for each in range(1, USER_SLOTS + 1) if each not in taken)
    number = number or next(own, None) or next(free, None)
    if number is None:
        raise InputError(f"all {USER_SLOTS} user presets are taken; delete a file from {folder}")
    if taken.get(number, preset.key) != preset.key:
        raise InputError(
            f"User {number} is {taken[number]}; choose another, or delete its file from {folder}"
        )
    path = folder / f"{number:02}-{preset.key}.sound"
    write_atomically(path, f"{sound_text(preset)}\n".encode())
    return number, path
