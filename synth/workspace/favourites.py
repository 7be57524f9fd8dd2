"""The presets that the user has starred. docs/reference/user-files.md describes the file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from synth.errors import InputError
from synth.files.folders import config_folder
from synth.sound import document, library
from synth.sound.document_writer import write_document
from synth.sound.preset import Preset
from synth.workspace.shared_files import config_lock

FORMAT = 1
_LISTS = ("factory", "user")
_MOST = 10_000

Favourite = tuple[str, str]  # the list, and the preset's key


def favourites_file() -> Path:
    return config_folder() / "favourites.toml"


def favourite_of(preset: Preset) -> Favourite | None:
    """None if it is neither the factory's nor in the user's folder."""
    if preset.path and preset.path.parent == library.user_folder().absolute():
        return "user", document.fold(preset.key)
    is_converted = preset.kind == "sound" and not preset.path
    return ("factory", preset.key) if library.is_factory(preset) and not is_converted else None


def _checked(content: Mapping[str, object]) -> dict[str, Any]:
    document.check_format(content, FORMAT)
    top = document.section("", content, ("format", *_LISTS))
    checked: dict[str, Any] = {"format": FORMAT}
    for name in _LISTS:
        keys = [] if top.get(name, []) == [] else document.items(name, top[name], _MOST)
        checked[name] = sorted({document.fold(document.text(f"each of {name}", key)) for key in keys})
    return checked


def read_favourites() -> set[Favourite]:
    path = favourites_file()
    content = document.read_document(path) if os.path.lexists(path) else {}
    with document.naming(path):
        checked = _checked(content)
    return {(name, key) for name in _LISTS for key in checked[name]}


def set_favourite(preset: Preset, is_favourite: bool) -> None:
    if not (favourite := favourite_of(preset)):
        raise InputError(f"{preset.name} is not in your presets folder; use Save as first")
    with config_lock():
        favourites = read_favourites() | {favourite} if is_favourite else read_favourites() - {favourite}
        lists = {name: [key for each, key in favourites if each == name] for name in _LISTS}
        write_document(favourites_file(), lists, _checked)
