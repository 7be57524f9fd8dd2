"""What a page may ask for. Each value is checked as one from a file would be."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from synth.errors import InputError
from synth.panel import setup, transport
from synth.panel.desk import Desk
from synth.panel.editor import tidy
from synth.panel.keys import Keys
from synth.sound import controllers, document
from synth.sound.parameters import INDEX, LANES, number, switch, whole
from synth.sound.phrase import read_phrase
from synth.sound.preset import CATEGORIES
from synth.sound.preset_file import read_routes
from synth.sound.step_tables import read_tables, table_keys
from synth.sound.values import read_value

_NOTE, _VELOCITY = whole("note", 0, 127, 0, ""), whole("velocity", 0, 127, 0, "")
_BEND = number("bend", -1, 1, 0, "", "")
_ON = switch("on", False, "")
_LANES = {lane.name: lane for lane in LANES}
_LONGEST_NAME, _LONGEST_DESCRIPTION = 100, 2000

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


def _target(name: object) -> str:
    return document.one_of("the parameter", name, controllers.TARGETS)


class Requests:
    """One page's."""

    def __init__(self, desk: Desk, keys: Keys) -> None:
        self._desk, self._keys = desk, keys
        session, editor, learner = desk.session, desk.editor, desk.learner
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
            "save_as": self._save_as,
            "learn": lambda request: learner.learn(_target(request["name"]) if request.get("name") else None),
            "forget": lambda request: learner.forget(_target(request.get("name"))),
            "audio_device": lambda request: session.audio.choose(_device(request)),
            "midi_input": self._midi_input,
            "record": self._record,
            **transport.handlers(session),
            **setup.handlers(session),
        }

    def obey(self, request: Request) -> None:
        kind = request.get("type")
        if not isinstance(kind, str) or kind not in self._handlers:
            raise InputError(f"there is no request called {document.shown(kind)}")
        self._handlers[kind](request)

    def _note(self, request: Request) -> None:
        self._keys.note(*(int(read_value(each, request.get(each.name))) for each in (_NOTE, _VELOCITY)))

    def _panic(self, _: Request) -> None:
        self._keys.release_all()
        with self._desk.session.engine() as engine:
            engine.panic()

    def _set(self, request: Request) -> None:
        values = {}
        for name, value in _object("values", request.get("values")).items():
            target = controllers.TARGETS[name if name in controllers.TARGETS else _target(name)]
            values[target.name] = tidy(target, read_value(replace(target, kind="number"), value))
        if edits := {name: value for name, value in values.items() if name in INDEX}:
            self._desk.editor.set_values(edits, request.get("gesture"))
        for name in values.keys() - edits:
            self._keys.control(name, values[name], self._desk.learner.bindings)

    def _table(self, request: Request) -> None:
        lane = _LANES[document.one_of("the lane", request.get("lane"), _LANES)]
        editor = self._desk.editor
        tables = {name: table for name, table in editor.sound.tables.items() if name != lane.name}
        if request.get("table") is not None:
            given = _object("table", request["table"])
            tables |= read_tables(
                {lane.name: {key: given[key] for key in table_keys(lane) if given.get(key) is not None}}
            )
        editor.change(request.get("gesture"), tables=tables)

    def _choose(self, request: Request) -> None:
        slots = whole("id", 0, len(self._desk.session.presets) - 1, 0, "")
        self._desk.editor.choose(int(read_value(slots, request.get("id"))))

    def _save_as(self, request: Request) -> None:
        if not (name := _text(request, "name", _LONGEST_NAME)):
            raise InputError("give the preset a name")
        category = document.one_of("category", request.get("category", "other"), CATEGORIES)
        self._desk.editor.save_as(name, _text(request, "description", _LONGEST_DESCRIPTION), category)

    def _midi_input(self, request: Request) -> None:
        self._desk.session.midi.wanted = _device(request)

    def _record(self, request: Request) -> None:
        recorder = self._desk.session.recorder
        if not read_value(_ON, request.get("on")):
            recorder.stop()
        elif not recorder.take:
            recorder.start(recorder.free_path(self._desk.take_path))
