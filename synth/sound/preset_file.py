"""The preset file format. docs/reference/presets.md describes it."""

from collections.abc import Mapping
from pathlib import Path

from synth._native import lib
from synth.errors import InputError
from synth.sound import document
from synth.sound.parameters import INDEX, PARAMETERS, SOURCES, TARGETS
from synth.sound.phrase import ALLOPHONE_KEYS, read_speech
from synth.sound.preset import CATEGORIES, DEFAULT_VALUES, Preset, Route
from synth.sound.step_tables import read_tables
from synth.sound.values import read_value
from synth.sound.zone_file import FindPreset, read_zone_list
from synth.sound.zones import check_size

FORMAT = 1
SECTIONS = {
    section: {parameter.key: parameter for parameter in PARAMETERS if parameter.section == section}
    for section in dict.fromkeys(parameter.section for parameter in PARAMETERS)
}
_TOP_KEYS = (
    "format",
    "name",
    "description",
    "category",
    *SECTIONS[""],
    *filter(None, SECTIONS),
    "tables",
    "routes",
    "zones",
)
_FULL_NAMES = (*INDEX, "speech.phrase")
_TARGETS = {target.name: target for target in TARGETS}


def _section(top: Mapping[str, object], name: str) -> dict[str, object]:
    keys = [*SECTIONS[name], *(["phrase", *ALLOPHONE_KEYS] if name == "speech" else [])]
    return document.section(name, top.get(name, {}), keys, elsewhere=_FULL_NAMES)


def _values(top: Mapping[str, object]) -> tuple[float, ...]:
    values = list(DEFAULT_VALUES)
    for name, parameters in SECTIONS.items():
        if name and name not in top:
            continue
        content = _section(top, name) if name else top
        for key, value in content.items():
            if key in parameters:
                values[INDEX[parameters[key].name]] = read_value(parameters[key], value)
    return tuple(values)


def _route(place: str, value: object) -> Route:
    required = ("source", "target", "amount")
    content = document.section(place, value, (*required, "via"), required)
    target = document.one_of(f"{place}.target", content["target"], _TARGETS)
    return Route(
        source=document.one_of(f"{place}.source", content["source"], SOURCES),
        target=target,
        amount=read_value(_TARGETS[target], content["amount"], f"{place}.amount"),
        via=document.one_of(f"{place}.via", content.get("via", "none"), SOURCES),
    )


def read_routes(value: object) -> tuple[Route, ...]:
    routes = [] if value == [] else document.items("[[routes]]", value, lib.PATCH_MAX_ROUTES)
    return tuple(_route(f"routes[{n}]", route) for n, route in enumerate(routes, 1))


def _nothing_to_find(name: str) -> Preset:
    raise InputError(f"{document.shown(name)} did not come with it")


def preset_from_document(
    content: Mapping[str, object], key: str, path: Path | None = None, find: FindPreset = _nothing_to_find
) -> Preset:
    """`find` gives the presets that its zones name."""
    document.check_format(content, FORMAT)
    top = document.section("", content, _TOP_KEYS, elsewhere=_FULL_NAMES)
    phrase, pronunciations = read_speech(_section(top, "speech"))
    preset = Preset(
        key=key,
        name=document.text("name", top.get("name", key)),
        description=document.text("description", top.get("description", "")),
        category=document.one_of("category", top.get("category", "other"), CATEGORIES),
        values=_values(top),
        routes=read_routes(top.get("routes", [])),
        tables=read_tables(top.get("tables", {})),
        phrase=phrase,
        pronunciations=pronunciations,
        zones=read_zone_list(top.get("zones", []), find),
        path=path,
        document=content,
    )
    check_size(preset)
    return preset
