"""What a page may ask for. Each value is checked as one from a file would be."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from synth.errors import InputError
from synth.panel import setup, transport
from synth.panel.keys import Keys
from synth.panel.shared_state import SharedState
from synth.panel.views import TEMPO
from synth.sound import controllers, document
from synth.sound.parameters import INDEX, LANES, number, switch, whole
from synth.sound.phrase import read_phrase
from synth.sound.preset import CATEGORIES
from synth.sound.preset_file import read_routes
from synth.sound.step_tables import read_tables, table_keys
from synth.sound.values import read_value
from synth.workspace.editor import tidy
from synth.workspace.favourites import set_favourite

_NOTE, _VELOCITY = whole("note", 0, 127, 0, ""), whole("velocity", 0, 127, 0, "")
_BEND = number("bend", -1, 1, 0, "", "")
_ON = switch("on", False, "")
_LANES = {lane.name: lane for lane in LANES}
_LONGEST_NAME, _LONGEST_DESCRIPTION = 100, 2000
_CHANGING_FILES = ("details", "delete", "recover", "favourite", "new")

Request = Mapping[str, Any]


def parse(text: str) -> Request:
    try:
        request = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("a request must be JSON") from None
    return _object("a request", request)


def _object(place: str, value: object) -> Request:
    if not isinstance(value, dict):
        raise InputError(f"{place} must be an object, not {document.shown(value)}")
    return value


def _text(request: Request, key: str, longest: int) -> str:
    text = document.text(key, request.get(key, "")).strip()
    if len(text) > longest:
        raise InputError(f"the {key} has {len(text)} characters; keep it to {longest}")
    return text.encode(errors="replace").decode()


def _device(request: Request) -> str | None:
    return None if request.get("name") is None else _text(request, "name", _LONGEST_DESCRIPTION)


def _details(request: Request) -> tuple[str, str, str]:
    if not (name := _text(request, "name", _LONGEST_NAME)):
        raise InputError("give the preset a name")
    category = document.one_of("category", request.get("category", "other"), CATEGORIES)
    return name, _text(request, "description", _LONGEST_DESCRIPTION), category


def _target(name: object) -> str:
    return document.one_of("the parameter", name, controllers.TARGETS)


class Requests:
    """One page's."""

    def __init__(self, shared: SharedState, keys: Keys) -> None:
        self._shared, self._keys = shared, keys
        workspace, session, editor, learner = shared.workspace, shared.session, shared.editor, shared.learner
        self._handlers: dict[str, Callable[[Request], None]] = {
            "poll": lambda _: learner.follow(),
            "note": self._note,
            "bend": lambda request: keys.bend(read_value(_BEND, request.get("value"))),
            "sustain": lambda request: keys.sustain(bool(read_value(_ON, request.get("on")))),
            "panic": self._panic,
            "set": self._set,
            "routes": lambda request: editor.change(
                request.get("gesture"), routes=read_routes(request.get("routes"))
            ),
            "table": self._table,
            "phrase": lambda request: editor.change(
                None, phrase=read_phrase(_text(request, "text", _LONGEST_DESCRIPTION))
            ),
            "choose": self._choose,
            "undo": lambda _: editor.undo(),
            "redo": lambda _: editor.redo(),
            "revert": lambda _: editor.revert(),
            "save": lambda _: editor.save(),
            "save_as": lambda request: editor.save_as(*_details(request)),
            "details": lambda request: workspace.presets.set_details(*_details(request)),
            "delete": lambda _: workspace.presets.delete(),
            "recover": lambda request: workspace.presets.recover(
                _text(request, "file", _LONGEST_DESCRIPTION)
            ),
            "favourite": lambda request: set_favourite(
                editor.sound, bool(read_value(_ON, request.get("on")))
            ),
            "new": lambda _: editor.new(),
            "vary": lambda _: editor.vary(),
            "next": lambda _: editor.step(1),
            "previous": lambda _: editor.step(-1),
            "zones": lambda request: editor.set_zones(request.get("zones"), request.get("gesture")),
            "tempo": lambda request: workspace.set_tempo(read_value(TEMPO, request.get("value"))),
            "learn": lambda request: learner.learn(_target(request["name"]) if request.get("name") else None),
            "forget": lambda request: learner.forget(_target(request.get("name"))),
            "audio_device": lambda request: workspace.choose_output(_device(request)),
            "midi_input": self._midi_input,
            "asid_output": lambda request: session.choose_asid(_device(request)),
            "lift": lambda _: shared.lifter.start(),
            "record": self._record,
            **transport.handlers(session),
            **setup.handlers(session),
        }

    def obey(self, request: Request) -> None:
        kind = request.get("type")
        if not isinstance(kind, str) or kind not in self._handlers:
            raise InputError(f"there is no request called {document.shown(kind)}")
        self._handlers[kind](request)
        if kind in _CHANGING_FILES:
            self._shared.preset_list.forget()

    def _note(self, request: Request) -> None:
        self._keys.note(*(int(read_value(each, request.get(each.name))) for each in (_NOTE, _VELOCITY)))

    def _panic(self, _: Request) -> None:
        self._keys.release_all()
        with self._shared.session.engine() as engine:
            engine.panic()

    def _set(self, request: Request) -> None:
        values = {}
        for name, value in _object("values", request.get("values")).items():
            target = controllers.TARGETS[name if name in controllers.TARGETS else _target(name)]
            values[target.name] = tidy(target, read_value(replace(target, kind="number"), value))
        if edits := {name: value for name, value in values.items() if name in INDEX}:
            self._shared.editor.set_values(edits, request.get("gesture"))
        for name in values.keys() - edits:
            self._keys.control(name, values[name], self._shared.learner.bindings)

    def _table(self, request: Request) -> None:
        lane = _LANES[document.one_of("the lane", request.get("lane"), _LANES)]
        editor = self._shared.editor
        tables = {name: table for name, table in editor.sound.tables.items() if name != lane.name}
        if request.get("table") is not None:
            given = _object("table", request["table"])
            tables |= read_tables(
                {lane.name: {key: given[key] for key in table_keys(lane) if given.get(key) is not None}}
            )
        editor.change(request.get("gesture"), tables=tables)

    def _choose(self, request: Request) -> None:
        slots = whole("id", 0, len(self._shared.session.presets) - 1, 0, "")
        self._shared.editor.choose(int(read_value(slots, request.get("id"))))

    def _midi_input(self, request: Request) -> None:
        self._shared.session.midi.wanted = _device(request)

    def _record(self, request: Request) -> None:
        recorder = self._shared.session.recorder
        if not read_value(_ON, request.get("on")):
            recorder.stop()
        elif not recorder.take:
            recorder.start(recorder.free_path(self._shared.take_path))
