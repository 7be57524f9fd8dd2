"""The plugin's parameters, called knobs here to tell them from the engine's.

An LV2 plugin cannot move its own knobs, so a preset cannot set them. Instead each knob is an offset from the
preset, and rests at 0. Hosts store a knob's position in the list, so the list only grows at the end.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from synth.sound.parameters import INDEX, PARAMETERS, SHARED, STAGES, Parameter
from synth.sound.programs import FACTORY_PROGRAMS

# Automation holds a choice as a fraction of its range, so these ranges have their final size from the start.
FACTORY_SLOTS, USER_SLOTS, MORE_SLOTS = 128, 64, 254  # a list of choices stops at 255

_AS_PRESET = "As preset"
# A parameter may grow, but automation holds its knob as a fraction of the range that it first had.
_RELEASED_SPANS = {"voice.polyphony": 31}
_PROGRAM_CHANGES = ("Ignored", "Factory presets", "General MIDI")
_CAPITALS = {"Lfo": "LFO", "Psg": "PSG"}


@dataclass(frozen=True)
class Knob:
    symbol: str
    name: str
    help: str
    low: float
    high: float
    effect: Literal["select", "add", "octaves", "replace"]
    unit: str = ""
    whole: bool = True
    labels: tuple[str, ...] = ()
    default: float = 0
    parameter: int = 0

    @property
    def group(self) -> str:
        """Where a host lists it."""
        if self.effect == "select":
            return "Preset" if "preset" in self.symbol else "MIDI"
        return _title(PARAMETERS[self.parameter].section or "voice")


def _title(name: str) -> str:
    words = re.findall(r"[a-z]+|\d+", name)
    return " ".join(_CAPITALS.get(word.title(), word.title()) for word in words)


def _labels(parameter: Parameter) -> tuple[str, ...]:
    if parameter.kind == "switch":
        return ("off", "on")
    if parameter.key in STAGES and parameter.low == SHARED:
        return ("shared", *(f"step {step}" for step in range(16)))
    return parameter.choices


def _knob(parameter: Parameter) -> Knob:
    naming = parameter.name.replace(".", "_"), _title(parameter.name), parameter.help
    index = INDEX[parameter.name]
    if labels := _labels(parameter):
        return Knob(*naming, 0, len(labels), "replace", labels=(_AS_PRESET, *labels), parameter=index)
    if parameter.logarithmic:
        low, high = parameter.sweep or (parameter.low, parameter.high)
        reach = math.ceil(math.log2(high / low))
        return Knob(*naming, -reach, reach, "octaves", "oct", whole=False, parameter=index)
    span, whole = (
        _RELEASED_SPANS.get(parameter.name, parameter.high - parameter.low),
        parameter.kind == "whole",
    )
    return Knob(*naming, -span, span, "add", parameter.unit or "steps", whole, parameter=index)


def _select(symbol: str, help: str, labels: Sequence[str], default: int = 0) -> Knob:
    name = symbol.replace("_", " ").title()
    return Knob(symbol, name, help, 0, len(labels) - 1, "select", labels=tuple(labels), default=default)


def _own_knobs() -> list[tuple[str, Knob]]:
    """Those with no parameter. Each follows the parameter that was the last when it was added."""
    from synth.sound.library import DEFAULT_PRESET, factory_presets  # late: every command reads USER_SLOTS

    names = [preset.name for preset in factory_presets()]
    names += [f"(empty {number + 1})" for number in range(len(names), FACTORY_SLOTS + MORE_SLOTS)]
    first, more = names[:FACTORY_SLOTS], names[FACTORY_SLOTS:]
    own = [f"User {number + 1}" for number in range(USER_SLOTS)]
    return [
        ("", _select("preset", "The factory preset.", first, FACTORY_PROGRAMS.index(DEFAULT_PRESET))),
        ("", _select("user_preset", "One of yours, in its place.", ["None", *own])),
        ("voice.priority", _select("more_presets", "A factory preset past the first 128.", ["None", *more])),
        ("voice.priority", _select("channel_10", "What MIDI channel 10 plays.", ["Drums", "Preset"])),
        ("voice.priority", _select("program_changes", "What a program change chooses.", _PROGRAM_CHANGES)),
    ]


def knobs() -> list[Knob]:
    """In the order in which they were added."""
    placed = [(INDEX[follows] if follows else -1, knob) for follows, knob in _own_knobs()]
    # The plugin has no audio input.
    offsets = [(INDEX[each.name], _knob(each)) for each in PARAMETERS if each.section != "input"]
    return [knob for _, knob in sorted(offsets + placed, key=lambda pair: pair[0])]
