"""Presets that were put aside, and can be brought back: deleted ones, and edits that lost their place."""

import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from synth.errors import InputError, SidsynthError, sentence
from synth.files.folders import config_folder, unused_path
from synth.live.notices import Notices
from synth.sound import document
from synth.sound.preset import Preset
from synth.sound.preset_writer import write_preset
from synth.system.file_rules import allowed_name
from synth.workspace.shared_files import file_errors

UNSAVED, DELETED = "unsaved", "deleted"  # folders of ordinary preset files


class Recoverable(NamedTuple):
    file: str  # within the config folder
    name: str
    is_deleted: bool
    time: float


def free_place(folder: str, key: str) -> Path:
    return unused_path(
        config_folder() / folder / allowed_name(f"{Path(key).name.lstrip('.') or 'preset'}.toml")
    )


def whereabouts(name: str, path: Path) -> str:
    return f"Unsaved edits to {name} are under Recover in the panel's list of presets ({path})"


def set_aside(edits: Preset, notices: Notices) -> None:
    try:
        write_preset(path := free_place(UNSAVED, edits.key), edits)
    except SidsynthError as error:
        notices.warn(f"The edits to {edits.name} are lost: {sentence(error)}")
    else:
        notices.tell(whereabouts(edits.name, path))


def move_to_deleted(path: Path) -> None:
    target = free_place(DELETED, path.stem)
    with file_errors(f"move {path} to {target.parent}"):
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)  # and not a rename, which would break a relative link
        path.unlink()


def recoverable_files() -> list[Path]:
    files: list[Path] = []
    for folder in (UNSAVED, DELETED):
        with suppress(OSError):
            files += sorted(each for each in (config_folder() / folder).iterdir() if each.suffix == ".toml")
    return files


def recoverable() -> list[Recoverable]:
    """The newest first. One that is damaged is listed too; bringing it back says what is wrong."""
    found = []
    for path in recoverable_files():
        name: object = path.stem
        with suppress(InputError):
            name = document.read_document(path).get("name", name)
        with suppress(OSError):
            folder = path.parent.name
            found.append(
                Recoverable(f"{folder}/{path.name}", str(name), folder == DELETED, path.stat().st_mtime)
            )
    return sorted(found, key=lambda each: -each.time)
