"""What each key does to the session."""

from collections.abc import Callable
from pathlib import Path

from synth.cli.terminal.keys import Action, Key
from synth.cli.terminal.piano import Piano
from synth.errors import SidsynthError
from synth.workspace.kit_keys import kit_octave
from synth.workspace.workspace import Workspace

# Longer than any system's delay before a held key repeats.
_HELD_KEY_SECONDS = 0.7


class Controls:
    def __init__(self, workspace: Workspace, take_path: Path) -> None:
        self._session = session = workspace.session
        self._editor = workspace.editor
        self._take_path = take_path
        self._slot: int | None = None
        self._toggled = ("", 0.0)
        self.piano = piano = Piano()
        self.wants_to_quit = False
        self._steps: dict[str, Callable[[], None]] = {
            "left": lambda: self._shift_preset(-1),
            "right": lambda: self._shift_preset(1),
            "down": lambda: piano.shift_octave(-1),
            "up": lambda: piano.shift_octave(1),
            "-": lambda: piano.shift_velocity(-1),
            "=": lambda: piano.shift_velocity(1),
            "+": lambda: piano.shift_velocity(1),
            "backspace": self._silence,
            "focus lost": lambda: session.send(piano.lift_keys()),
            "q": self._quit,
            "interrupt": self._quit,
        }
        self._toggles: dict[str, Callable[[], None]] = {
            "u": self._toggle_edits,
            "r": self._toggle_recording,
            "space": lambda: session.send(piano.set_pedal(not piano.is_sustained)),
        }

    def handle(self, key: Key, now: float) -> None:
        if self.piano.has(key):
            self._session.send(self.piano.play(key, now))
        elif key.action is Action.RELEASED:
            return
        elif key.name in self._steps:
            self._steps[key.name]()
        elif key.name in self._toggles and not self._is_repeat(key, now):
            self._toggles[key.name]()

    def follow(self) -> tuple[int, bool]:
        """The slot that plays, and whether it has unsaved edits. On a kit, the keys move to the kick."""
        with self._editor.lock:
            self._editor.follow()
            if self._slot != self._editor.slot:
                self._slot = self._editor.slot
                self.piano.set_kit_octave(kit_octave(self._editor.sound))
            return self._editor.slot, self._editor.is_unsaved(self._editor.slot)

    def expire(self, now: float) -> None:
        self._session.send(self.piano.expire(now))

    def _is_repeat(self, key: Key, now: float) -> bool:
        """Leaning on R must not leave a trail of empty takes."""
        if key.action is not Action.TYPED:
            return key.action is Action.REPEATED
        (name, when), self._toggled = self._toggled, (key.name, now)
        return name == key.name and now - when < _HELD_KEY_SECONDS

    def _shift_preset(self, step: int) -> None:
        with self._editor.lock:
            self._editor.follow()
            self._editor.step(step)
        self.follow()

    def _toggle_edits(self) -> None:
        editor = self._editor
        with editor.lock:
            editor.follow()
            if editor.is_unsaved(editor.slot):
                editor.revert()
                self._session.notices.tell(
                    f"{editor.sound.name} is as it was saved. U brings the edits back."
                )
            else:
                editor.undo()

    def _silence(self) -> None:
        self._session.send(self.piano.lift_keys() + self.piano.set_pedal(False))
        with self._session.engine() as engine:
            engine.panic()

    def _toggle_recording(self) -> None:
        recorder = self._session.recorder
        if recorder.take:
            recorder.stop()
            return
        try:
            recorder.start(recorder.free_path(self._take_path))
        except SidsynthError as error:
            self._session.notices.warn(f"Not recording: {error}.")

    def _quit(self) -> None:
        self.wants_to_quit = True
