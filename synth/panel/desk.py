"""What all open pages share."""

from pathlib import Path

import numpy as np

from synth.live.session import Session
from synth.panel import setup, transport, views
from synth.panel.editor import Editor
from synth.panel.learner import Learner

_SCOPE_FRAMES = 4096


class Desk:
    """For the server's thread only."""

    def __init__(self, session: Session, take_path: Path) -> None:
        self.session = session
        self.take_path = take_path
        self.editor = Editor(session)
        self.learner = Learner(session)
        self._scope = np.zeros(_SCOPE_FRAMES, "<f4")
        self._listed: object = None
        self._list: views.View = {}

    def scope(self) -> bytes:
        """The latest audio, in mono."""
        latest = self.session.read_scope()[-_SCOPE_FRAMES:].mean(axis=1)
        self._scope = np.concatenate([self._scope[len(latest) :], latest], dtype="<f4")
        return self._scope.tobytes()

    def state(self) -> dict[str, views.View]:
        """By the type of their messages."""
        return {
            "presets": self._presets(),
            "sound": views.sound(self.editor),
            "controllers": views.controllers(self.learner),
            "devices": views.devices(self.session),
            "takes": views.takes(self.session),
            "transport": transport.view(self.session),
            "setup": setup.view(self.session, self.take_path),
        }

    def _presets(self) -> views.View:
        """Making the list looks at the disk, so it is kept while nothing in it changes."""
        listed = [
            (
                preset.path,
                preset.name,
                preset.description,
                preset.category,
                preset.chip,
                self.editor.is_unsaved(slot),
            )
            for slot, preset in enumerate(self.session.presets[:])
        ]
        if listed != self._listed:
            self._listed, self._list = listed, views.presets(self.session, self.editor)
        return self._list
