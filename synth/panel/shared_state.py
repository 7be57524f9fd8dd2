"""What all open pages share."""

from pathlib import Path

import numpy as np

from synth.panel import setup, transport, views
from synth.panel.learner import Learner
from synth.panel.preset_list import PresetList
from synth.workspace.lifter import Lifter
from synth.workspace.workspace import Workspace

_SCOPE_FRAMES = 4096


class SharedState:
    """For the server's thread only."""

    def __init__(self, workspace: Workspace, take_path: Path) -> None:
        self.workspace = workspace
        self.session = workspace.session
        self.take_path = take_path
        self.editor = workspace.editor
        self.learner = Learner(self.session)
        self.lifter = Lifter(self.session, self.editor)
        self.preset_list = PresetList(workspace)
        self._scope = np.zeros(_SCOPE_FRAMES, "<f4")

    def scope(self) -> bytes:
        """The latest audio, in mono."""
        latest = self.session.read_scope()[-_SCOPE_FRAMES:].mean(axis=1)
        self._scope = np.concatenate([self._scope[len(latest) :], latest], dtype="<f4")
        return self._scope.tobytes()

    def state(self) -> dict[str, views.View]:
        """By the type of their messages."""
        with self.editor.lock:
            presets, sound = self.preset_list.view(), views.sound(self.session, self.editor)
        return {
            "presets": presets,
            "lift": views.lift(self.lifter),
            "sound": sound,
            "controllers": views.controllers(self.learner),
            "devices": views.devices(self.session),
            "takes": views.takes(self.session),
            "transport": transport.view(self.session),
            "setup": setup.view(self.session, self.take_path),
        }
