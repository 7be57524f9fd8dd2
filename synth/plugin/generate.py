"""Prints the C source of the plugin's tables: python -m synth.plugin.generate"""

import json
from collections.abc import Iterable
from importlib.metadata import version

from synth.engine import commands
from synth.plugin import text_tables
from synth.plugin.knobs import FACTORY_SLOTS, MORE_SLOTS, USER_SLOTS, Knob, knobs
from synth.plugin.sounds import sound_text
from synth.sound import phrase, step_tables, values, zone_file, zones
from synth.sound.library import DRUM_KIT, editable, factory_presets
from synth.sound.parameters import (
    DIVISIONS,
    FILTER_MODES,
    FILTER_OUTPUTS,
    LANES,
    PARAMETERS,
    SOURCES,
    STEP_FLAGS,
    TARGETS,
    WAVEFORMS,
    WAVES,
    Parameter,
)
from synth.sound.preset import CATEGORIES
from synth.speech import allophones

_NAME_LISTS: dict[str, Iterable[str]] = {
    "CATEGORIES": CATEGORIES,
    "SOURCE_NAMES": SOURCES,
    "DIVISION_NAMES": DIVISIONS,
    "STEP_PARTS": WAVES + STEP_FLAGS,
    "ALIASES": [word for pair in values.ALIASES.items() for word in pair],
    "ALLOPHONES": allophones.NAMES,
    "VOWELS": phrase.VOWELS,
}


def _braces(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def _array(c_type: str, name: str, rows: Iterable[object]) -> str:
    return f"const {c_type} {name}[] = {{\n" + "".join(f"    {row},\n" for row in rows) + "};"


def _knob(knob: Knob) -> str:
    texts = map(json.dumps, (knob.symbol, knob.name, knob.unit, knob.help))
    labels = f"(const char *const[]){_braces(map(json.dumps, knob.labels))}" if knob.labels else "0"
    numbers = knob.low, knob.high, knob.default, int(knob.whole), knob.parameter
    return _braces([*texts, labels, *numbers, f"KNOB_{knob.effect.upper()}", json.dumps(knob.group)])


def _names(names: Iterable[str]) -> str:
    return _braces([*map(json.dumps, names), 0])


def _name_list(names: Iterable[str]) -> str:
    return f"(const char *const[]){_names(names)}"


def _rule(row: Parameter) -> str:
    parts = {WAVEFORMS: WAVES, FILTER_MODES: FILTER_OUTPUTS}.get(row.choices, ())
    lists = (_name_list(names) if names else 0 for names in (row.choices, parts))
    texts = map(json.dumps, (row.name, row.unit))
    return _braces([*texts, f"KIND_{row.kind.upper()}", row.low, row.high, row.default, *lists])


def _rules(name: str, table: Iterable[Parameter]) -> str:
    return _array("ValueRule", name, map(_rule, table))


def source() -> str:
    set_up = [_braces([len(each), f"(const uint8_t[]){_braces(each)}"]) for each in commands.set_tables()]
    all_knobs, zone_rules = knobs(), zone_file.RANGES + zone_file.SETTINGS
    as_in_python = {
        "FACTORY_SLOTS": FACTORY_SLOTS,
        "USER_SLOTS": USER_SLOTS,
        "MORE_SLOTS": MORE_SLOTS,
        "MOST_ZONE_SOUNDS": zones.MOST_SOUNDS,
        "MOST_ZONE_DEPTH": zones.MOST_DEPTH,
    } | {f"ZONE_{rule.name.upper()}": place for place, rule in enumerate(zone_rules)}
    parts = [
        '#include "plugin/tables.h"',
        *(f'_Static_assert({name} == {value}, "as in Python");' for name, value in as_in_python.items()),
        f'_Static_assert(MAX_KNOBS >= {len(all_knobs)}, "room for every knob");',
        _array("uint8_t", "VERSION", version("sidsynth").split(".")[:3]),
        _array("Knob", "KNOBS", map(_knob, all_knobs)),
        f"const uint32_t KNOB_COUNT = {len(all_knobs)};",
        *(
            f"const uint32_t KNOB_{knob.symbol.upper()} = {place};"
            for place, knob in enumerate(all_knobs)
            if knob.effect == "select" and knob.symbol not in ("preset", "user_preset")
        ),
        _rules("PARAMETER_RULES", PARAMETERS),
        _rules("LANE_RULES", LANES),
        _rules("TARGET_RULES", TARGETS),
        _rules("ZONE_RULES", zone_rules),
        f"const ValueRule TABLE_RATE_RULE = {_rule(step_tables.RATE)};",
        *(f"const char *const {name}[] = {_names(names)};" for name, names in _NAME_LISTS.items()),
        _array(
            "char *const *const", "TABLE_KEYS", (_name_list(step_tables.table_keys(lane)) for lane in LANES)
        ),
        f"const char KIT_AS_ZONES[] = {json.dumps(sound_text(editable(DRUM_KIT)))};",
        _array(
            "char *const",
            "FACTORY_SOUNDS",
            [*(json.dumps(sound_text(each)) for each in factory_presets()), 0],
        ),
        _array("Command", "SET_UP", [*set_up, "{0}"]),
        *text_tables.definitions(),
    ]
    return "\n".join(parts)


if __name__ == "__main__":
    print(source())
