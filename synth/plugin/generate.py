"""Prints the C source of the plugin's tables: python -m synth.plugin.generate"""

import json
from collections.abc import Iterable
from importlib.metadata import version

from synth.engine import commands
from synth.plugin.knobs import FACTORY_SLOTS, USER_SLOTS, Knob, knobs
from synth.plugin.sounds import sound_text
from synth.sound.library import factory_presets
from synth.sound.parameters import LANES, PARAMETERS, TARGETS, Parameter


def _braces(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def _array(c_type: str, name: str, rows: Iterable[object]) -> str:
    return f"const {c_type} {name}[] = {{\n" + "".join(f"    {row},\n" for row in rows) + "};"


def _knob(knob: Knob) -> str:
    texts = map(json.dumps, (knob.symbol, knob.name, knob.unit, knob.help))
    labels = f"(const char *const[]){_braces(map(json.dumps, knob.labels))}" if knob.labels else "0"
    numbers = knob.low, knob.high, knob.default, int(knob.whole), knob.parameter
    return _braces([*texts, labels, *numbers, f"KNOB_{knob.effect.upper()}"])


def _ranges(name: str, table: Iterable[Parameter]) -> str:
    return _array("Range", name, (_braces((row.low, row.high, row.default)) for row in table))


def source() -> str:
    set_up = [_braces([len(each), f"(const uint8_t[]){_braces(each)}"]) for each in commands.set_tables()]
    sounds = [json.dumps(sound_text(preset)) for preset in factory_presets()[:FACTORY_SLOTS]]
    parts = [
        '#include "plugin/tables.h"',
        f'_Static_assert(FACTORY_SLOTS == {FACTORY_SLOTS} && USER_SLOTS == {USER_SLOTS}, "as in Python");',
        _array("uint8_t", "VERSION", version("sidsynth").split(".")[:3]),
        _array("Knob", "KNOBS", map(_knob, knobs())),
        f"const uint32_t KNOB_COUNT = {len(knobs())};",
        _ranges("PARAMETER_RANGES", PARAMETERS),
        _ranges("LANE_RANGES", LANES),
        _ranges("TARGET_RANGES", TARGETS),
        _array("char *const", "FACTORY_SOUNDS", [*sounds, 0]),
        _array("Command", "SET_UP", [*set_up, "{0}"]),
    ]
    return "\n".join(parts)


if __name__ == "__main__":
    print(source())
