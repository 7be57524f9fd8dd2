"""The file of settings that one run leaves for the next. docs/reference/user-files.md describes it."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from synth import limits
from synth.errors import InputError, SidsynthError, sentence
from synth.files.folders import config_folder, unused_path
from synth.live.notices import Notices
from synth.sound import document
from synth.sound.document_writer import write_document
from synth.sound.parameters import Parameter, number, switch, whole
from synth.sound.values import read_value, written_value
from synth.workspace.shared_files import config_lock, file_errors

FORMAT = 1
MOST_TAKES = 50

Settings = dict[str, Any]  # what is at its default is left out


def _text(place: str, value: object) -> str:
    text = document.text(place, value)
    if not text.strip() or "\0" in text:
        raise InputError(f"{place} must be a name, not {document.shown(text)}")
    return text


def _takes(value: object) -> list[str]:
    return [
        _text("each of takes", each) for each in ([] if value == [] else document.items("takes", value, 1000))
    ]


def _value(parameter: Parameter, value: object) -> object:
    return written_value(parameter, read_value(parameter, value))


_VALUES = (
    number("tempo", limits.LOWEST_TEMPO, limits.HIGHEST_TEMPO, limits.USUAL_TEMPO, "", ""),
    whole("block_size", limits.BLOCK_SIZES[0], limits.BLOCK_SIZES[-1], 0, ""),
    number("reference_pitch", limits.LOWEST_REFERENCE_HZ, limits.HIGHEST_REFERENCE_HZ, 440, "Hz", ""),
    switch("record_midi", False, ""),
)
_READERS: dict[str, Callable[[object], object]] = {
    **{key: partial(_text, key) for key in ("preset", "device", "midi_in", "tuning", "keymap")},
    **{parameter.name: partial(_value, parameter) for parameter in _VALUES},
    "takes": _takes,
}


def settings_file() -> Path:
    return config_folder() / "settings.toml"


def _checked(content: Mapping[str, object]) -> Settings:
    document.check_format(content, FORMAT)
    top = document.section("", content, ("format", *_READERS))
    return {"format": FORMAT} | {key: _READERS[key](value) for key, value in top.items() if key != "format"}


def _is_newer(content: Mapping[str, object]) -> bool:
    version = content.get("format")
    return type(version) is int and version > FORMAT


def _usable_part(content: Mapping[str, object]) -> Settings:
    usable: Settings = {"format": FORMAT}
    for key, value in content.items():
        try:
            usable |= _checked({key: value})
        except InputError:
            continue
    return usable


def _read_or_repair(notices: Notices) -> Settings:
    """Under the lock. A damaged file is moved aside, and what can be read of it stays in use."""
    path = settings_file()
    content: dict[str, object] = {}
    try:
        content = document.read_document(path) if os.path.lexists(path) else {}
        with document.naming(path):
            return _checked(content)
    except InputError as error:
        if _is_newer(content):
            raise
        aside = unused_path(path.with_stem("settings-damaged"))
        with file_errors(f"move the damaged {path} aside"):
            path.rename(aside)
        notices.warn(
            f"{sentence(error)} The file is now {aside}, and what was wrong in it is back at its default."
        )
    write_document(path, usable := _usable_part(content), _checked)
    return usable


def read_settings(notices: Notices) -> Settings:
    """Never fails: the synth must sound whatever has become of the file."""
    if not os.path.lexists(settings_file()):
        return {}
    try:
        return _checked(document.read_document(settings_file()))
    except InputError:
        pass
    try:
        with config_lock():
            return _read_or_repair(notices)
    except SidsynthError as error:
        notices.warn(f"Playing without the last run's settings: {sentence(error)}")
        return {}


def change_settings(changes: Mapping[str, Any], notices: Notices) -> None:
    """None removes a setting, and takes join those that are there. All else in the file stays."""
    with config_lock():
        before = _read_or_repair(notices)
        after = before | dict(changes)
        if "takes" in changes:
            takes = dict.fromkeys([*before.get("takes", []), *changes["takes"]])
            after["takes"] = [*filter(os.path.lexists, takes)][-MOST_TAKES:]
        write_document(settings_file(), {k: v for k, v in after.items() if v is not None}, _checked)
