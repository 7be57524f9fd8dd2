"""The list of presets as the page is told it."""

from pathlib import Path
from typing import Any

from synth.errors import InputError
from synth.files.folders import config_folder
from synth.sound import library
from synth.sound.preset import Preset
from synth.workspace import favourites, recovery
from synth.workspace.lifter import is_lifted
from synth.workspace.workspace import Workspace


def _origin(preset: Preset) -> str:
    if preset.kind == "sound" and not preset.path:
        return "lifted" if is_lifted(preset) else "converted"
    if library.is_factory(preset):
        return "factory"
    return "user" if preset.path and preset.path.parent == library.user_folder().absolute() else "file"


def heading(slot: int, preset: Preset, is_unsaved: bool) -> dict[str, Any]:
    return {
        "id": slot,
        "key": preset.key,
        "name": preset.name,
        "description": preset.description,
        "category": preset.category,
        "chip": preset.chip,
        "origin": _origin(preset),
        "unsaved": is_unsaved,
    }


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


class PresetList:
    """Making the list reads files, so it is kept while nothing in it changes."""

    def __init__(self, workspace: Workspace) -> None:
        self._session, self._editor = workspace.session, workspace.editor
        self._made_from: object = None
        self._view: dict[str, Any] = {}
        self._problem = ""

    def forget(self) -> None:
        """For our own changes, which can follow each other faster than the files' clock ticks."""
        self._made_from = None

    def view(self) -> dict[str, Any]:
        editor, presets = self._editor, self._session.presets
        listed = [(slot, presets[slot], editor.is_unsaved(slot)) for slot in editor.listed_slots()]
        folders = (config_folder() / name for name in (recovery.UNSAVED, recovery.DELETED))
        made_from = (
            [
                (each.path, each.name, each.description, each.category, each.chip, mark)
                for _, each, mark in listed
            ],
            [*map(_stamp, (favourites.favourites_file(), *folders))],
        )
        if made_from != self._made_from:
            starred = self._favourites()
            self._made_from = made_from
            self._view = {
                "presets": [
                    heading(slot, each, mark) | {"favourite": favourites.favourite_of(each) in starred}
                    for slot, each, mark in listed
                ],
                "recoverable": [each._asdict() for each in recovery.recoverable()],
            }
        return self._view

    def _favourites(self) -> set[favourites.Favourite]:
        try:
            return favourites.read_favourites()
        except InputError as error:
            if str(error) != self._problem:
                self._problem = str(error)
                self._session.notices.warn(f"{error}. No favourites are shown.")
            return set()
