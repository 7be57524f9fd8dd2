"""Cues: what a recorded performance needs beyond its notes, as SysEx that other programs pass over.

A cue is F0 7D "sidsynth", a JSON object in ASCII, and F7. docs/reference/user-files.md lists its keys.
"""

import json
from collections.abc import Iterator, Mapping

from synth._native import lib
from synth.engine import commands
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.errors import InputError
from synth.limits import checked_tempo
from synth.sound import document, library
from synth.sound.bundle import bundled, unbundled
from synth.sound.controller_file import map_as_document, map_from_document
from synth.sound.preset import Preset
from synth.sound.scala import HIGHEST_HZ, LOWEST_HZ
from synth.sound.tuning import NOTES

FORMAT = 2
PREFIX = b"\xf0\x7dsidsynth"  # 7D is the manufacturer number for non-commercial use
_LAYOUTS = {layout.key: layout for layout in (library.GENERAL_MIDI, library.DRUM_KIT)}
_KEYS = ("format", "choose", "edit", "controllers", "tuning", "system", "tempo", "sounds")


def _cue(**content: object) -> bytes:
    return PREFIX + json.dumps({"format": FORMAT, **content}, separators=(",", ":")).encode() + b"\xf7"


def choose(preset: Preset) -> bytes:
    if preset.kind != "sound":
        return _cue(choose=preset.key)
    content, sounds = bundled(preset)
    return _cue(choose=content, **{"sounds": sounds} if sounds else {})


def edit(preset: Preset, chosen: Preset) -> bytes:
    """A new version of the chosen preset. A kit is large, so its sounds come along only where they differ."""
    (content, sounds), known = bundled(preset), bundled(chosen)[1]
    changed = {name: sound for name, sound in sounds.items() if sound != known.get(name)}
    return _cue(edit=content, **{"sounds": changed} if changed else {})


def mappings(chosen: Mappings, before: Mappings = USUAL_MAPPINGS) -> bytes:
    """The usual tuning is named only when it takes over from another."""
    tuning = {} if chosen.tuning == before.tuning == USUAL_MAPPINGS.tuning else {"tuning": chosen.tuning}
    return _cue(controllers=map_as_document(chosen.keyboard_controllers), **tuning)


def system(message: bytes) -> bytes:
    """MIDI clock and its like, for which a file has no event."""
    return _cue(system=list(message))


def tempo(beats_per_minute: float) -> bytes:
    """A tempo event of the file's own would also change the length of its ticks."""
    return _cue(tempo=beats_per_minute)


class CueReader:
    """Makes the song's parts behave as the keyboard's did."""

    def __init__(self, given: Mappings, keeps_sound: bool) -> None:
        self._given_controllers = given.song_controllers
        self._keeps_sound = keeps_sound
        self._slot, self._spare_slot = commands.CUE_SLOTS
        self._chosen_sounds: dict[str, object] = {}

    def read(self, cue: bytes) -> Iterator[bytes]:
        try:
            parsed = json.loads(cue[len(PREFIX) : -1])
        except (ValueError, RecursionError):
            raise InputError("it is not JSON") from None
        document.check_format(_section(parsed), FORMAT)
        content = document.section("", parsed, _KEYS)
        if "controllers" in content:
            recorded = map_from_document(_section(content["controllers"]))
            yield commands.set_controllers({**recorded, **self._given_controllers}, lib.PORT_SONG)
        if "tuning" in content:
            note_hz = _numbers(content["tuning"], len(NOTES), len(NOTES), HIGHEST_HZ)
            yield commands.set_tuning([hz if hz >= LOWEST_HZ else 0 for hz in note_hz])
        if "system" in content:
            yield commands.song_midi(bytes(map(int, _numbers(content["system"], 1, 3, 0xFF))))
        if "tempo" in content:
            yield commands.song_midi(commands.tempo_message(checked_tempo(content["tempo"])))
        sounds = _section(content.get("sounds", {}))
        if "choose" in content and not self._keeps_sound:
            # Storing into the slot in use would change the notes that still sound.
            self._slot, self._spare_slot = self._spare_slot, self._slot
            self._chosen_sounds |= sounds
            yield from commands.store_whole(self._slot, _preset(content["choose"], sounds))
            yield commands.choose(self._slot, lib.PORT_SONG)
        if "edit" in content and not self._keeps_sound:
            yield from commands.store_whole(
                self._slot, _preset(content["edit"], {**self._chosen_sounds, **sounds})
            )


def _section(value: object) -> Mapping[str, object]:
    if not isinstance(value, dict):
        raise InputError(f"{document.shown(value)} is not an object")
    return value


def _numbers(value: object, fewest: int, most: int, highest: float) -> list[float]:
    if (
        not isinstance(value, list)
        or not fewest <= len(value) <= most
        or not all(isinstance(each, int | float) and 0 <= each <= highest for each in value)
    ):
        raise InputError(f"{document.shown(value)} has the wrong length or a value out of range")
    return value


def _preset(value: object, sounds: Mapping[str, object]) -> Preset:
    if isinstance(value, str):
        return _LAYOUTS[document.one_of("a layout", value, _LAYOUTS)]
    return unbundled(_section(value), sounds, "recorded")
