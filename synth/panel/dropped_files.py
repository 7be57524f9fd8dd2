"""Opens a file that the page has sent: a song, a tune, an instrument, a preset or a tuning."""

import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from synth.engine.playback import load_song
from synth.errors import InputError, SidsynthError
from synth.files.folders import unused_path
from synth.files.midi_file import Song
from synth.files.staging import write_atomically
from synth.instruments import tracker_files
from synth.instruments.preset_loader import open_preset
from synth.live.session import Session
from synth.live.tuning_choice import SUFFIXES, tuning_files, tuning_folder
from synth.sound import document, library
from synth.sound.preset import Preset
from synth.sound.preset_writer import edited, preset_as_document, write_preset
from synth.system.file_rules import allowed_name
from synth.tunes.formats import tune_of

_LONGEST_STEM, _LONGEST_SUFFIX = 50, 10  # characters of up to four bytes, for names of at most 255
_UNFIT_FOR_A_NAME = re.compile(r"[/\\:\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_TUNING_KINDS = {suffix: kind for kind, suffix in SUFFIXES.items()}


def file_name(given: str) -> str:
    """A name that can lead nowhere else, and is not hidden."""
    path = Path(_UNFIT_FOR_A_NAME.sub("_", given).strip().lstrip(".") or "untitled")
    return allowed_name(path.stem[:_LONGEST_STEM] + path.suffix[:_LONGEST_SUFFIX])


def open_dropped(session: Session, name: str, content: bytes) -> Preset | None:
    """Music plays, and a tuning is taken up. A sound joins the user's presets, and is returned to be chosen.

    It can take a moment, so it is not for the server's own thread.
    """
    suffix = Path(name).suffix.lower()
    if suffix in _TUNING_KINDS:
        _take_up_tuning(session, _TUNING_KINDS[suffix], name, content)
    elif suffix == ".toml" or tracker_files.is_instrument(Path(name), content):
        return _add_preset(session, name, content)
    else:
        music = tune_of(Path(name), content) or _song(name, content)
        session.player.open(music)
        for warning in music.warnings:
            session.notices.warn(f"warning: {warning}")
    return None


@contextmanager
def _on_disk(name: str, content: bytes) -> Iterator[Path]:
    """For the readers that take a path. Their errors come out with the name alone."""
    try:
        with tempfile.TemporaryDirectory(prefix="sidsynth-") as folder:
            path = Path(folder, name)
            path.write_bytes(content)
            try:
                yield path
            except InputError as error:
                raise InputError(_without_folder(str(error), path)) from None
    except OSError as error:
        raise SidsynthError(f"{name} cannot be put in the temporary folder: {error.strerror}") from None


def _without_folder(text: str, path: Path) -> str:
    return text.replace(f"{path.parent}{os.sep}", "")


def _song(name: str, content: bytes) -> Song:
    with _on_disk(name, content) as path:
        song = load_song(path)
    return replace(song, warnings=[_without_folder(warning, path) for warning in song.warnings])


def _add_preset(session: Session, name: str, content: bytes) -> Preset:
    with _on_disk(name, content) as path:
        opened = open_preset(
            path, lambda loss: session.notices.warn(f"warning: {_without_folder(loss, path)}")
        )
    preset, own = opened.preset, library.user_presets()[0]
    for other in [*own, *library.factory_presets()]:
        if other.kind == preset.kind and preset_as_document(other) == preset_as_document(preset):
            session.notices.tell(f"You already have {preset.name}.")
            return other
    free_name = _free_name(preset.name, {document.fold(other.name) for other in own})
    path = library.new_user_file(free_name)
    if opened.instrument or free_name != preset.name:
        write_preset(path, edited(preset, name=free_name))
    else:
        write_atomically(path, content)  # with its comments
    session.watcher.pass_over(path)
    try:
        saved = library.read_preset(path)
    except InputError:  # its zones mean other presets in this folder
        path.unlink()
        raise
    if free_name != preset.name:
        session.notices.warn(f"Your own {preset.name} is kept. The new one is called {free_name}.")
    session.notices.tell(f"Saved {path}")
    return saved


def _free_name(name: str, taken: set[str]) -> str:
    names = [name, *(f"{name} {number}" for number in range(2, len(taken) + 2))]
    return next(each for each in names if document.fold(each) not in taken)


def _take_up_tuning(session: Session, kind: str, name: str, content: bytes) -> None:
    with _on_disk(name, content) as path:
        session.tuning.with_file(kind, path).note_hz()
    path = _same_file(tuning_files(kind).values(), content) or unused_path(tuning_folder() / name)
    if not path.exists():
        write_atomically(path, content)
    session.tuning = session.tuning.with_file(kind, path)
    session.notices.tell(f"The {kind} is now {path}")


def _same_file(paths: Iterable[Path], content: bytes) -> Path | None:
    for path in paths:
        with suppress(OSError):
            if path.stat().st_size == len(content) and path.read_bytes() == content:
                return path
    return None
