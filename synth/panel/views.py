"""What the page is told: each function makes the body of the message of its name."""

from dataclasses import asdict
from typing import Any

from synth._native import lib
from synth.chips.sid import MODELS, cutoff_reach
from synth.live.session import Session
from synth.panel import transport
from synth.panel.colours import COLOURS
from synth.panel.editor import Editor
from synth.panel.labels import label
from synth.panel.layout import layout
from synth.panel.learner import Learner
from synth.sound import library, parameters
from synth.sound.parameters import CONTROLS, LANES, PARAMETERS, Parameter
from synth.sound.preset import CATEGORIES, Preset
from synth.sound.step_tables import RATE, table_keys, written_table

View = dict[str, Any]

_PSG_SOUND_REGISTERS = 14


def described(parameter: Parameter) -> View:
    return {**asdict(parameter), **asdict(label(parameter)), "section": parameter.section}


def hello(session: Session) -> View:
    return {
        "layout": asdict(layout()),
        "colours": COLOURS,
        "parameters": [*map(described, PARAMETERS)],
        "controls": [*map(described, CONTROLS)],
        "lanes": [{**described(lane), "keys": table_keys(lane)} for lane in LANES],
        "targets": [*map(described, parameters.TARGETS)],
        "sources": parameters.SOURCES,
        "divisions": [*parameters.DIVISIONS],
        "waves": parameters.WAVES,
        "step_flags": parameters.STEP_FLAGS,
        "categories": CATEGORIES,
        "most_steps": lib.TABLE_MAX_STEPS,
        "most_routes": lib.PATCH_MAX_ROUTES,
        "sample_rate": session.sample_rate,
        "table_rate": described(RATE),
    }


def _origin(preset: Preset) -> str:
    if preset.kind == "sound" and not preset.path:
        return "converted"
    if library.is_factory(preset):
        return "factory"
    return "user" if preset.path and preset.path.parent == library.user_folder().absolute() else "file"


def _heading(slot: int, preset: Preset, editor: Editor) -> View:
    return {
        "id": slot,
        "name": preset.name,
        "description": preset.description,
        "category": preset.category,
        "chip": preset.chip,
        "origin": _origin(preset),
        "unsaved": editor.is_unsaved(slot),
    }


def presets(session: Session, editor: Editor) -> View:
    return {"presets": [_heading(slot, preset, editor) for slot, preset in enumerate(session.presets[:])]}


def sound(editor: Editor) -> View:
    preset, history = editor.sound, editor.history
    return {
        **_heading(editor.slot, preset, editor),
        "editable": preset.kind == "sound",
        "can_undo": bool(history.undo) or preset != history.draft,
        "can_redo": bool(history.redo),
        "family": preset.family,
        "cutoff_reach": cutoff_reach(preset.chip) if preset.chip in MODELS else None,
        "values": dict(zip(parameters.INDEX, preset.values, strict=True)),
        "phrase": preset.phrase,
        "routes": [*map(asdict, preset.routes)],
        "tables": {
            lane.name: written_table(lane, preset.tables[lane.name])
            for lane in LANES
            if lane.name in preset.tables
        },
    }


def controllers(learner: Learner) -> View:
    bindings: dict[str, list[int]] = {}
    for binding in learner.bindings:
        bindings.setdefault(binding.target, []).append(binding.controller)
    return {"bindings": bindings, "learning": learner.target}


def devices(session: Session) -> View:
    audio, midi = session.audio, session.midi
    chosen = audio.chosen
    return {
        "audio": {
            "chosen": chosen.label if chosen else None,
            "description": audio.description,
            "choices": [device.label for device in audio.choices],
        },
        "midi": {"chosen": midi.wanted, "description": midi.description, "choices": midi.choices},
    }


def takes(session: Session) -> View:
    return {
        "takes": [
            {"name": take.path.name, "seconds": take.seconds, "url": f"takes/{number}"}
            for number, take in enumerate(session.recorder.finished)
        ]
    }


def frame(session: Session) -> View:
    status, take = session.status(), session.recorder.take
    of_tune = session.tune_chips()
    chips = [(f"Tune {n}" if len(of_tune) > 1 else "Tune", chip) for n, chip in enumerate(of_tune, 1)]
    chips += [("Note", status.chip)] if status.chip else []
    return {
        "notes": status.notes,
        "peak": status.peak,
        "load": status.load,
        "dropouts": status.dropouts,
        "voices": status.voices,
        "controls": {control.name: value for control, value in zip(CONTROLS, status.controls, strict=True)},
        "recording": take and {"name": take.path.name, "seconds": take.seconds},
        "programme": transport.progress(session),
        "chips": [
            {
                "model": model,
                "label": label,
                "registers": [*registers][: None if model.isdigit() else _PSG_SOUND_REGISTERS],
            }
            for label, (model, registers) in chips
        ],
    }
