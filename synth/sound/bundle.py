"""A preset together with the sounds of its zones, as documents that need no file."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from synth.errors import InputError
from synth.sound import document, zones
from synth.sound.preset import Preset
from synth.sound.preset_file import preset_from_document
from synth.sound.preset_writer import preset_as_document

Document = Mapping[str, object]


def bundled(preset: Preset) -> tuple[Document, dict[str, Document]]:
    """Its own document, and those of its sounds by the names that its zones then have for them."""
    if not preset.zones:
        return preset.document, {}
    sounds = zones.sounds_of(preset)
    names: dict[object, str] = {}
    for sound in sounds:  # presets from two folders may have one key
        choices = (sound.key + "+" * repeats for repeats in count())
        names[sound.origin] = next(name for name in choices if name not in names.values())

    def as_document(each: Preset) -> Document:
        renamed = tuple(replace(zone, preset=names[zone.sound.origin]) for zone in each.zones)
        return preset_as_document(replace(each, zones=renamed))

    return as_document(preset), {names[sound.origin]: as_document(sound) for sound in sounds}


def unbundled(content: Document, sounds: Mapping[str, object], key: str) -> Preset:
    found: dict[str, Preset] = {}
    within: list[str] = []

    def find(name: str) -> Preset:
        own = sounds.get(name)
        if not isinstance(own, Mapping):
            raise InputError(f"{document.shown(name)} did not come with it")
        if name in within or len(within) >= zones.MOST_DEPTH:
            raise InputError(f"{document.shown(name)} would play itself, or lies too deep")
        if name not in found:
            within.append(name)
            found[name] = preset_from_document(own, name, find=find)
            within.pop()
        return found[name]

    return preset_from_document(content, key, find=find)
