"""MIDI learn: binds the next controller that moves, and keeps that in the user's controller map."""

import os
import time
from collections.abc import Callable

from synth._native import lib
from synth.errors import InputError, SidsynthError
from synth.live.held_notes import CONTROL_CHANGE
from synth.live.session import Session
from synth.panel.controller_guess import guess_controller
from synth.sound.controller_file import read_map, user_file, write_map
from synth.sound.controllers import (
    COARSE_CONTROLLERS,
    FIXED,
    TARGETS,
    Binding,
    ControllerMap,
    all_bindings,
    usual_binding,
)

# A control that has not shown its kind for sure is taken for the likeliest after this much rest.
_KNOB_REST_SECONDS, _ENCODER_REST_SECONDS = 0.7, 2.0
_MOST_MESSAGES = 200


class Learner:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._heard: list[tuple[int, int]] = []  # controllers and their values
        self._heard_at = 0.0
        self.target: str | None = None
        session.midi_listener = self._listen

    @property
    def bindings(self) -> list[Binding]:
        with self._session.engine() as engine:
            return all_bindings(engine.mappings.keyboard_controllers)

    def learn(self, target: str | None) -> None:
        self._heard, self.target = [], target

    def forget(self, target: str) -> None:
        self._change(lambda controllers: _without(controllers, target, all_bindings(controllers)))

    def follow(self) -> None:
        heard, target = list(self._heard), self.target
        if not heard or target is None:
            return
        controller, encoding, is_sure = guess_controller(heard)
        rest = _KNOB_REST_SECONDS if encoding == "absolute" else _ENCODER_REST_SECONDS
        if not is_sure and len(heard) < _MOST_MESSAGES and time.monotonic() < self._heard_at + rest:
            return
        self.learn(None)

        def learnt(controllers: ControllerMap) -> ControllerMap:
            own = [binding for bindings in controllers.values() for binding in bindings]
            return _with(
                _without(controllers, target, own), usual_binding(controller, TARGETS[target], encoding)
            )

        self._change(learnt)
        kind = "" if encoding == "absolute" else f" ({encoding})"
        self._session.notices.tell(f"Controller {controller}{kind} now moves {target}")

    def _listen(self, messages: list[bytes]) -> None:
        """On the MIDI thread."""
        for message in messages if self.target else ():
            is_controller = len(message) == 3 and message[0] & 0xF0 == CONTROL_CHANGE
            if (
                is_controller
                and message[1] not in FIXED
                and message[1] < 128
                and len(self._heard) < _MOST_MESSAGES
            ):
                self._heard_at = time.monotonic()
                self._heard.append((message[1], message[2]))

    def _change(self, changed: Callable[[ControllerMap], ControllerMap]) -> None:
        """The file is changed apart from the map in use, which may hold one named for this run only."""
        with self._session.engine() as engine:
            controllers = changed(engine.mappings.keyboard_controllers)
            if len(all_bindings(controllers)) > lib.ENGINE_MAX_BINDINGS:
                raise InputError("the controller map is full; forget a controller first")
            engine.map_keyboard(controllers)
        try:
            write_map(user_file(), changed(read_map(user_file()) if os.path.lexists(user_file()) else {}))
        except SidsynthError as error:
            self._session.notices.warn(f"This holds only until you quit: {error}.")


def _with(controllers: ControllerMap, binding: Binding) -> ControllerMap:
    """The binding takes the place of all that used its controller, or the other half of a 14-bit pair."""
    changed = {**controllers, binding.controller: (binding,)}
    if binding.encoding == "14-bit":
        changed.pop(binding.controller + COARSE_CONTROLLERS, None)
    coarse = binding.controller - COARSE_CONTROLLERS
    if any(each.encoding == "14-bit" for each in changed.get(coarse, ())):
        del changed[coarse]
    return changed


def _without(controllers: ControllerMap, target: str, among: list[Binding]) -> ControllerMap:
    """The map with those bindings of `among` gone that move the target."""
    rest = {
        controller: tuple(each for each in among if each.controller == controller and each.target != target)
        for controller in {binding.controller for binding in among if binding.target == target}
    }
    return {**controllers, **rest}
