"""The controller map's file format. docs/reference/user-files.md describes it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from synth.errors import InputError
from synth.files.folders import config_folder
from synth.sound import document
from synth.sound.controllers import (
    COARSE_CONTROLLERS,
    ENCODINGS,
    FIXED,
    TARGETS,
    Binding,
    ControllerMap,
    Encoding,
    usual_binding,
)
from synth.sound.document_writer import write_document
from synth.sound.values import read_value, written_value

FORMAT = 2
_NOTHING = "none"
_MOST_ENTRIES = 256
_CLICKS = range(1, 10_001)


def user_file() -> Path:
    return config_folder() / "controllers.toml"


def _controller(place: str, value: object) -> int:
    if type(value) is not int or not 0 <= value <= 127:
        raise InputError(f"{place} must be a whole number from 0 to 127, not {document.shown(value)}")
    if value in FIXED:
        raise InputError(f"{place} cannot be {value}, which is always {FIXED[value]}; choose another number")
    return value


def _target(place: str, value: object) -> str:
    written = document.text(place, value)
    for name in (*TARGETS, _NOTHING):
        if document.fold(name) == document.fold(written):
            return name
    by_key = [name for name, target in TARGETS.items() if document.fold(target.key) == document.fold(written)]
    raise InputError(
        f"{place} cannot be {document.shown(value)}{document.did_you_mean(written, by_key or TARGETS)}; "
        f'name a preset\'s key with its section, such as "filter.cutoff", or "{_NOTHING}"'
    )


def _encoding(place: str, value: object, controller: int) -> Encoding:
    encoding = ENCODINGS[ENCODINGS.index(document.one_of(place, value, ENCODINGS))]
    if encoding == "14-bit" and controller >= COARSE_CONTROLLERS:
        raise InputError(
            f'{place} can be "14-bit" only for a controller below {COARSE_CONTROLLERS}; '
            f"name the coarse one of the pair, not {controller}"
        )
    return encoding


def _clicks(place: str, value: object, binding: Binding) -> int:
    if not binding.is_relative:
        raise InputError(f"{place} is only for an endless encoder; give its encoding too")
    if type(value) is not int or value not in _CLICKS:
        raise InputError(
            f"{place} must be a whole number from 1 to {_CLICKS[-1]}, not {document.shown(value)}"
        )
    return value


def _check_encodings(controllers: ControllerMap) -> None:
    for controller, bindings in controllers.items():
        encodings = sorted({binding.encoding for binding in bindings})
        if len(encodings) > 1:
            raise InputError(
                f"controller {controller} is both {' and '.join(encodings)}; give its entries one encoding"
            )
        if encodings == ["14-bit"] and controllers.get(fine := controller + COARSE_CONTROLLERS):
            raise InputError(
                f"controller {fine} is the fine half of the 14-bit controller {controller}; remove its entry"
            )


def _entry(place: str, value: object) -> tuple[int, tuple[Binding, ...]]:
    required = ("controller", "parameter")
    content = document.section(place, value, (*required, "range", "encoding", "clicks"), required)
    controller = _controller(f"{place}.controller", content["controller"])
    name = _target(f"{place}.parameter", content["parameter"])
    encoding = _encoding(f"{place}.encoding", content.get("encoding", "absolute"), controller)
    if name == _NOTHING:
        return controller, ()
    binding = usual_binding(controller, TARGETS[name], encoding)
    if "clicks" in content:
        binding = replace(binding, clicks=_clicks(f"{place}.clicks", content["clicks"], binding))
    if "range" in content:
        ends = content["range"]
        if not isinstance(ends, list) or len(ends) != 2:
            raise InputError(f"{place}.range must be [value at 0, value at 127], not {document.shown(ends)}")
        low, high = (read_value(TARGETS[name], end, f"each end of {place}.range") for end in ends)
        binding = replace(binding, low=low, high=high)
    return controller, (binding,)


def map_from_document(content: Mapping[str, object]) -> ControllerMap:
    document.check_format(content, FORMAT)
    entries = document.section("", content, ("format", "controllers")).get("controllers", [])
    entries = [] if entries == [] else document.items("[[controllers]]", entries, _MOST_ENTRIES)
    result: dict[int, tuple[Binding, ...]] = {}
    for number, entry in enumerate(entries, 1):
        controller, bindings = _entry(f"controllers[{number}]", entry)
        result[controller] = result.get(controller, ()) + bindings
    _check_encodings(result)
    return result


def _written_entries(controller: int, bindings: Sequence[Binding]) -> list[dict[str, object]]:
    entries: list[dict[str, object]] = []
    for binding in bindings:
        target = TARGETS[binding.target]
        entries.append({"controller": controller, "parameter": target.name})
        if binding.encoding != "absolute":
            entries[-1]["encoding"] = binding.encoding
        if binding.clicks:
            entries[-1]["clicks"] = binding.clicks
        usual = usual_binding(controller, target)
        if (binding.low, binding.high) != (usual.low, usual.high):
            entries[-1]["range"] = [written_value(target, end) for end in (binding.low, binding.high)]
    return entries or [{"controller": controller, "parameter": _NOTHING}]


def map_as_document(controllers: ControllerMap) -> dict[str, object]:
    entries = [entry for item in sorted(controllers.items()) for entry in _written_entries(*item)]
    # A map that format 1 can hold stays open to the releases that know no other.
    return {"format": FORMAT if any("encoding" in entry for entry in entries) else 1, "controllers": entries}


def read_map(path: Path) -> ControllerMap:
    content = document.read_document(path)
    with document.naming(path):
        return map_from_document(content)


def write_map(path: Path, controllers: ControllerMap) -> None:
    write_document(path, map_as_document(controllers), lambda read: map_as_document(map_from_document(read)))
