"""Unsaved edits on disk, one file for each preset that has any. docs/reference/user-files.md describes them.

No file is ever changed: a new state gets a new name, so two instances cannot overwrite each other's edits.
"""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from synth.errors import InputError, SidsynthError, sentence
from synth.files.folders import config_folder, unused_path
from synth.files.staging import write_atomically
from synth.live.notices import Notices
from synth.sound import document, library
from synth.sound.document_writer import document_text
from synth.sound.preset import Preset
from synth.sound.preset_file import preset_from_document
from synth.sound.preset_writer import edited, preset_as_document
from synth.workspace import recovery
from synth.workspace.session_settings import reference_to, referred_to
from synth.workspace.shared_files import file_errors

FORMAT = 1


def _folder() -> Path:
    return config_folder() / "drafts"


def _applied(content: dict[str, object], saved: Preset) -> Preset:
    own = {key: value for key, value in content.items() if key != "zones"}
    zones = library.read_zones(content.get("zones", []), saved)
    return edited(preset_from_document(own, saved.key, saved.path), zones=zones)


def _write(path: Path, content: dict[str, object]) -> None:
    write_atomically(path, document_text(content).encode(errors="replace"))


class Drafts:
    """For one thread at a time."""

    def __init__(self, notices: Notices) -> None:
        self._notices = notices
        self._files: dict[Path, Preset] = {}  # those that this instance answers for

    def read(self) -> Iterator[tuple[Preset, Preset]]:
        """Each preset as saved and as edited. Edits that no longer fit their preset are set aside."""
        files: list[Path] = []
        with suppress(OSError):
            files = sorted((each for each in _folder().iterdir() if each.suffix == ".toml"), reverse=True)
        for path in files:
            try:
                if found := self._read(path):
                    self._files[path] = found[1]
                    yield found
            except SidsynthError as error:
                self._notices.warn(f"Some unsaved edits are not back: {sentence(error)}")

    def keep(self, drafts: Sequence[Preset]) -> None:
        """Makes the files match. An old one goes only when all new ones are there."""
        for draft in drafts:
            # Windows's clock may not have moved since the last one.
            new_path = unused_path(_folder() / f"{time.time_ns()}-{os.getpid()}.toml")
            path = next((path for path, kept in self._files.items() if kept == draft), new_path)
            if not os.path.lexists(path):  # another instance may have taken it over
                of = {"of": reference} if (reference := reference_to(draft)) else {}
                _write(path, {"format": FORMAT, **of, "preset": preset_as_document(draft)})
                self._files[path] = draft
        for path in [path for path, kept in self._files.items() if kept not in drafts]:
            with file_errors(f"remove {path}"):
                path.unlink(missing_ok=True)
            del self._files[path]

    def _read(self, path: Path) -> tuple[Preset, Preset] | None:
        content = document.read_document(path)
        with document.naming(path):
            document.check_format(content, FORMAT)
            top = document.section("", content, ("format", "of", "preset"), ["preset"])
            if not isinstance(edits := top["preset"], dict):
                raise InputError("preset must be a section")
        reference = str(top.get("of", "preset"))
        try:
            if "of" not in top:
                raise InputError("their preset has no file")
            saved = referred_to(reference)
            draft = _applied(edits, saved)
            if draft == saved or draft in self._files.values():
                self._files[path] = saved  # so that it is cleared away
                return None
            self._check_is_latest(path, saved)
            return saved, draft
        except InputError as error:
            _write(aside := recovery.free_place(recovery.UNSAVED, Path(reference).stem), edits)
            with file_errors(f"remove {path}"):
                path.unlink(missing_ok=True)
            self._notices.warn(
                f"{recovery.whereabouts(str(edits.get('name')), aside)}, because {sentence(error)}"
            )
            return None

    def _check_is_latest(self, path: Path, saved: Preset) -> None:
        if any(kept.origin == saved.origin for kept in self._files.values()):
            raise InputError("there are newer ones")
        with suppress(OSError):
            if (
                saved.path
                and not library.is_factory(saved)
                and saved.path.stat().st_mtime > path.stat().st_mtime
            ):
                raise InputError(f"{saved.path} has changed since")
