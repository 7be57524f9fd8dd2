"""Renaming, deleting and recovering the user's presets, in their files and in the session."""

import itertools
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from synth.errors import InputError, SidsynthError
from synth.files.folders import config_folder
from synth.live.session import Session
from synth.sound import document, library
from synth.sound.preset import Preset
from synth.sound.preset_writer import edited, write_preset
from synth.workspace import favourites, recovery
from synth.workspace.editor import Editor
from synth.workspace.shared_files import file_errors


def _names(preset: Preset, other: Preset) -> bool:
    return any(zone.sound.origin == other.origin for zone in preset.zones)


def _pointed_at(preset: Preset, old: Preset, new: Preset) -> Preset:
    """With `new` in each zone that had `old`, however deep."""
    zones = tuple(
        replace(zone, preset=zone.preset if new.key == old.key else new.key, sound=new)
        if zone.sound.origin == old.origin
        else replace(zone, sound=_pointed_at(zone.sound, old, new))
        for zone in preset.zones
    )
    return preset if zones == preset.zones else edited(preset, zones=zones)


def _in_user_folder(preset: Preset) -> bool:
    return bool(preset.path and preset.path.parent == library.user_folder().absolute())


class PresetManager:
    """Acts on the editor's preset. Call it under the editor's lock."""

    def __init__(self, session: Session, editor: Editor) -> None:
        self._session = session
        self._editor = editor

    def set_details(self, name: str, description: str, category: str) -> None:
        """Writes only these; unsaved edits stay unsaved. The file follows the name, and zones the file."""
        old = self._editor.history.saved
        if not old.path or library.is_factory(old):
            raise InputError(f"{old.name} stays as it is; use Save as")
        moves = _in_user_folder(old) and document.fold(name) != document.fold(old.name)
        path = library.new_user_file(name) if moves else old.path
        details = {
            "key": path.stem,
            "path": path,
            "name": name,
            "description": description,
            "category": category,
        }
        new = edited(old, **details)
        users = [each for each in self._saved_presets() if _names(each, old)] if moves else []
        # The old file goes last, so that after a failure every zone still finds its sound.
        if moves:
            with suppress(OSError):
                shutil.copyfile(old.path, path)  # for its comments
        self._write(new)
        for user in users:
            self._write(_pointed_at(user, old, new))
        self._editor.rewrite(
            lambda each: edited(each, **details) if each.origin == old.origin else _pointed_at(each, old, new)
        )
        if moves:
            with file_errors(f"remove {old.path}"):
                old.path.unlink(missing_ok=True)
            self._move_favourite(old, new)
        also = f", and the zones of {', '.join(user.name for user in users)}" if users else ""
        self._session.notices.tell(f"Saved {path}{also}")

    def delete(self) -> None:
        preset = self._editor.history.saved
        if not preset.path or not _in_user_folder(preset) or library.is_factory(preset):
            raise InputError(f"{preset.name} is not in your presets folder, so it cannot be deleted here")
        candidates = (*self._saved_presets(), *self._session.presets)
        if users := dict.fromkeys(each.name for each in candidates if _names(each, preset)):
            raise InputError(
                f"{preset.name} plays in the zones of {', '.join(users)}; take it out there first"
            )
        recovery.move_to_deleted(preset.path)
        self._editor.remove()
        self._move_favourite(preset, None)
        self._session.notices.tell(f"Deleted {preset.name}. It is under Recover in the list of presets.")

    def recover(self, file: str) -> None:
        """Makes it one of the user's presets, under a free name, and plays it."""
        source = config_folder() / file
        if source not in recovery.recoverable_files():
            raise InputError(f"there is no {document.shown(file)} to recover")
        name = self._free_name(str(document.read_document(source).get("name", source.stem)), source)
        path = library.new_user_file(name)
        with file_errors(f"copy {source} to {path}"):
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, path)
        try:  # it is read in its new place, since that is where its zones look for their sounds
            preset = edited(library.load_preset(path), name=name)
            self._write(preset)
        except SidsynthError as error:
            path.unlink()
            raise InputError(str(error).replace(str(path), str(source))) from None
        with suppress(OSError):
            source.unlink()
        self._editor.add(preset)
        self._session.notices.tell(f"Recovered {name} as {path}")

    def _free_name(self, name: str, source: Path) -> str:
        first = name if source.parent.name == recovery.DELETED else f"{name} (recovered)"
        taken = {document.fold(preset.name) for preset in library.user_presets()[0]}
        names = itertools.chain([first], (f"{first} {number}" for number in itertools.count(2)))
        return next(each for each in names if document.fold(each) not in taken)

    def _saved_presets(self) -> list[Preset]:
        """Those in the user's folder, listed or not, and the other files in this session."""
        found = library.user_presets()[0]
        for preset in self._session.presets[:]:
            if (
                preset.zones
                and preset.path
                and not _in_user_folder(preset)
                and not library.is_factory(preset)
            ):
                with suppress(InputError):
                    found.append(library.load_preset(preset.path))
        return found

    def _write(self, preset: Preset) -> None:
        assert preset.path
        write_preset(preset.path, preset)
        self._session.watcher.pass_over(preset.path)

    def _move_favourite(self, old: Preset, new: Preset | None) -> None:
        with suppress(SidsynthError):  # the list of presets reports a damaged file
            if favourites.favourite_of(old) in favourites.read_favourites():
                if new:
                    favourites.set_favourite(new, True)
                favourites.set_favourite(old, False)
