"""Prints the panel's layout, labels and colours as C++ for the plugin's editor.

python -m synth.plugin.editor_tables. csrc/plugin/editor/toolkit/tables.hpp declares them.
"""

import json
from collections.abc import Iterable

from synth.chips.sid import MODELS, cutoff_reach
from synth.panel.colours import COLOURS
from synth.panel.labels import label, title
from synth.panel.layout import Module, Row, Strip, Tab, Widget, layout
from synth.sound import parameters, step_tables, zone_file
from synth.sound.parameters import CHIPS, INDEX, LANES, PARAMETERS, Parameter
from synth.sound.preset import CATEGORIES

_NO_PARAMETER = -1
# A plugin has no audio input, and its host has the track's volume and pan.
_SHOWN = [parameter for parameter in PARAMETERS if parameter.section != "input"]
_TAB_TITLES = {"Arp and input": "Arpeggiator"}


def _list(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def _fields(**fields: object) -> str:
    return _list(f".{name} = {value}" for name, value in fields.items())


def _text(text: str | None) -> str:
    return json.dumps(text or "", ensure_ascii=False)


def _texts(texts: Iterable[str]) -> str:
    return _list(map(_text, texts))


def _colour(name: str) -> str:
    return f"{{0x{COLOURS[name][1:]}}}"


def _label(parameter: Parameter) -> str:
    shown = label(parameter)
    return _fields(
        name=_text(parameter.name),
        title=_text(shown.title),
        caption=_text(shown.caption),
        help=_text(parameter.help),
        control=f"Control::{'toggle' if shown.control == 'switch' else shown.control}",
        family=f"Family::{parameter.family or 'any'}",
        low=parameter.low,
        high=parameter.high,
        usual=parameter.default,
        unit=_text(shown.short_unit),
        thousands_unit=_text(shown.thousands_unit),
        lowest_text=_text(shown.lowest_text),
        percent_of=shown.percent_of or 0,
        curve=shown.curve,
        knob_size=shown.knob_size,
        is_whole=int(parameter.kind != "number"),
        is_logarithmic=int(parameter.logarithmic),
        is_signed=int(shown.is_signed),
        is_note=int(shown.is_note),
        overridden_by=INDEX.get(shown.overridden_by or "", _NO_PARAMETER),
        choices=_texts(parameter.choices),
        choice_captions=_texts(shown.choice_captions),
        times_ms=_list(shown.times_ms or ()),
    )


def _row(row: Row) -> str:
    return _list(INDEX[name] for name in row.names)


def _item(item: Row | Strip | Widget) -> str:
    if isinstance(item, Row):
        return _fields(kind="ItemKind::row", row=_row(item))
    if isinstance(item, Widget):
        attack = INDEX.get(f"{item.section}.attack", _NO_PARAMETER)
        return _fields(kind=f"ItemKind::{item.kind}", row="{}", parameter=attack)
    return _fields(
        kind="ItemKind::strip",
        row=_row(item.knobs),
        parameter=INDEX[item.silenced_by],
        title=_text(item.title),
        buttons=_list(map(_row, item.buttons)),
    )


def _filled(module: Module) -> list[Row | Strip | Widget]:
    return [item for item in module.items if item != Row(())]


def _module(module: Module) -> str:
    return _fields(
        title=_text(module.title),
        items=_list(map(_item, _filled(module))),
        colour=_colour(module.colour),
        width=module.width,
        knob_size=module.knob_size,
        family=f"Family::{module.family or 'any'}",
    )


def _tab(tab: Tab) -> str:
    modules = _list(map(_module, filter(_filled, tab.modules)))
    return _list([_text(_TAB_TITLES.get(tab.title, tab.title)), modules, _texts(tab.lamp)])


def _lane(lane: Parameter) -> str:
    keys = step_tables.table_keys(lane)
    return _list([_label(lane), int("smooth" in keys), int("oscillators" in keys)])


def source() -> str:
    plan = layout(_SHOWN)
    reaches = (cutoff_reach(chip) if chip in MODELS else (0, 0) for chip in CHIPS)
    zone_settings = zone_file.RANGES + zone_file.SETTINGS
    tables = {
        "std::vector<Label> PARAMETER_LABELS": _list(map(_label, PARAMETERS)),
        "std::vector<Label> TARGET_LABELS": _list(map(_label, parameters.TARGETS)),
        "std::vector<Label> ZONE_LABELS": _list(map(_label, zone_settings)),
        "std::vector<Lane> LANES": _list(map(_lane, LANES)),
        "Label TABLE_RATE_LABEL": _label(step_tables.RATE),
        "Names SOURCE_TITLES": _texts(map(title, parameters.SOURCES)),
        "Names SOURCE_HELP": _texts(parameters.SOURCES.values()),
        "Names DIVISION_NAMES": _texts(parameters.DIVISIONS),
        "Names STEP_FLAG_NAMES": _texts(parameters.STEP_FLAGS),
        "Names CATEGORY_NAMES": _texts(CATEGORIES),
        "std::vector<std::array<float, 2>> CUTOFF_REACH": _list(map(_list, reaches)),
        "std::vector<Module> SIGNAL_PATH": _list(map(_module, plan.signal_path)),
        "Module ZONE_MAP": _module(plan.zone_map),
        "std::vector<Tab> TABS": _list(map(_tab, plan.tabs)),
        **{f"Colour {name.upper().replace('-', '_')}_COLOUR": _colour(name) for name in COLOURS},
    }
    definitions = (f"extern const {name} = {value};" for name, value in tables.items())
    head = ['#include "plugin/editor/toolkit/tables.hpp"', "namespace sidsynth::editor {"]
    return "\n".join([*head, *definitions, "}"])


if __name__ == "__main__":
    print(source())
