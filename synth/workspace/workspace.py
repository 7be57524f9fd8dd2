"""A live session with its editor, brought back as the last run left it and kept for the next."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from synth.errors import SidsynthError, sentence
from synth.live.notices import Notices
from synth.live.session import SessionSettings
from synth.live.worker import Worker
from synth.sound import ext_in
from synth.workspace import recovery
from synth.workspace.drafts import Drafts
from synth.workspace.editor import Editor
from synth.workspace.preset_manager import PresetManager
from synth.workspace.session_settings import present_settings, restored_session
from synth.workspace.settings import Settings, change_settings, read_settings

_FOLLOW_SECONDS = 0.03
_KEEP_SECONDS = 0.5


class Workspace:
    """Enter it before its `session`, so that it is left after the last take has been closed."""

    def __init__(
        self, given: SessionSettings, tempo: float | None, notices: Notices, keeps_edits: bool = True
    ) -> None:
        """Without `keeps_edits`, presets are as their files have them and nothing is written."""
        remembered = read_settings(notices)
        self.session = session = restored_session(given, remembered, notices)
        self._tempo: float | None = None  # and not the engine's, which a song or a clock may have set
        if tempo := tempo or remembered.get("tempo"):
            self.set_tempo(tempo)
        self.editor = Editor(session)
        self.presets = PresetManager(session, self.editor)
        self._keeps_edits = keeps_edits
        self._drafts = Drafts(notices)
        self._wants_default_output = False
        self._problems: set[str] = set()
        self._workers: list[Worker] = []
        self._closing = threading.Event()
        # Only changes from these are written. So an option holds for one run, and a device that is away
        # is not forgotten. The preset and the tempo are kept however they were chosen.
        self._known: Settings = present_settings(session, self.editor.sound)
        self._known |= {key: remembered.get(key) for key in ("tempo", "device")}
        if given.preset and given.preset != ext_in.filter_preset():
            self._known["preset"] = remembered.get("preset")
        self._given_output = given.audio.device
        if keeps_edits:
            self._restore_edits()

    def set_tempo(self, beats_per_minute: float) -> None:
        self.session.set_tempo(beats_per_minute)
        self._tempo = beats_per_minute

    def choose_output(self, name: str | None) -> None:
        self._given_output, self._wants_default_output = None, name is None
        self.session.audio.choose(name)

    def start(self) -> None:
        self.session.start()
        if self._keeps_edits:
            self._workers = [Worker(self._follow, _FOLLOW_SECONDS), Worker(self._keep_and_wait, 0)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.set()
        for worker in self._workers:
            worker.stop()
        if self._workers:
            self._follow()
            self._keep()
        for worker in self._workers:
            worker.check()

    def _restore_edits(self) -> None:
        names = []
        for saved, draft in self._drafts.read():
            self.editor.restore(saved, draft)
            names.append(draft.name)
        if names:
            self.session.notices.tell(f"Unsaved edits are back: {', '.join(names)}")
        if count := sum(path.parent.name == recovery.UNSAVED for path in recovery.recoverable_files()):
            self.session.notices.tell(
                f"Older unsaved edits, under Recover in the panel's list of presets: {count}"
            )

    def _follow(self) -> None:
        with self.editor.lock:
            self.editor.follow()

    def _keep_and_wait(self) -> None:
        self._keep()
        self._closing.wait(_KEEP_SECONDS)

    def _keep(self) -> None:
        with self.editor.lock:
            drafts, sound = self.editor.unsaved(), self.editor.sound
        with self._reported("Unsaved edits will be lost when you quit"):
            self._drafts.keep(drafts)
        present = present_settings(self.session, sound) | {"tempo": self._tempo}
        if self._given_output:
            present.pop("device", None)
        elif self._wants_default_output:
            present["device"] = None
        if changes := {key: value for key, value in present.items() if value != self._known.get(key)}:
            with self._reported("These settings hold only until you quit"):
                change_settings(changes, self.session.notices)
                self._known |= changes

    @contextmanager
    def _reported(self, consequence: str) -> Iterator[None]:
        """Once, since each try is likely to fail as the last did."""
        try:
            yield
        except SidsynthError as error:
            if consequence not in self._problems:
                self._problems.add(consequence)
                self.session.notices.warn(f"{consequence}: {sentence(error)}")
