"""What the page is told: each function makes the body of the message of its name."""

from dataclasses import asdict
from typing import Any

from synth._native import lib
from synth.chips.sid import MODELS, cutoff_reach
from synth.limits import HIGHEST_TEMPO, LOWEST_TEMPO, USUAL_TEMPO
from synth.live.midi_ports import has_virtual_port
from synth.live.session import Session
from synth.panel import transport
from synth.panel.colours import COLOURS
from synth.panel.labels import label
from synth.panel.layout import layout
from synth.panel.learner import Learner
from synth.panel.preset_list import heading
from synth.sound import library, parameters, zone_file, zones
from synth.sound.parameters import CONTROLS, LANES, PARAMETERS, Parameter
from synth.sound.preset import CATEGORIES
from synth.sound.step_tables import RATE, table_keys, written_table
from synth.workspace.editor import Editor
from synth.workspace.kit_keys import kit_octave
from synth.workspace.lifter import Lifter

View = dict[str, Any]

TEMPO = parameters.number(
    "tempo",
    LOWEST_TEMPO,
    HIGHEST_TEMPO,
    USUAL_TEMPO,
    "BPM",
    "The tempo of all that is in note values. MIDI clock overrides it.",
    logarithmic=True,
)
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
        "most_zones": lib.MAX_ZONES,
        "zone_settings": [*map(described, zone_file.RANGES + zone_file.SETTINGS)],
        "tempo": described(TEMPO),
        "sample_rate": session.sample_rate,
        "table_rate": described(RATE),
    }


def sound(session: Session, editor: Editor) -> View:
    history, preset = editor.history, editor.sound
    own_zones = library.editable(preset).zones
    slots = {each.origin: slot for slot, each in enumerate(session.presets[:])} if own_zones else {}
    return {
        **heading(editor.slot, preset, editor.is_unsaved(editor.slot)),
        "editable": preset.kind == "sound",
        "can_copy": preset.kind != "general-midi",
        "can_undo": bool(history.undo) or preset != history.draft,
        "can_redo": bool(history.redo),
        "family": preset.family,
        "cutoff_reach": cutoff_reach(preset.chip) if preset.chip in MODELS else None,
        "values": dict(zip(parameters.INDEX, preset.values, strict=True)),
        "phrase": preset.phrase,
        "zones": [*map(zone_file.written_zone, own_zones)],
        "zone_sounds": [{"id": slots.get(zone.sound.origin), "name": zone.sound.name} for zone in own_zones],
        "key_names": zones.key_names(preset),
        "kit_octave": kit_octave(preset),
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
    audio, midi, asid = session.audio, session.midi, session.asid
    chosen = audio.chosen
    return {
        "audio": {
            "chosen": chosen.label if chosen else None,
            "description": audio.description,
            "choices": [device.label for device in audio.choices],
        },
        "midi": {
            "chosen": midi.wanted,
            "description": midi.description,
            "choices": midi.choices,
            "busy": midi.busy,
            "has_virtual_port": has_virtual_port(),
        },
        "asid": {"chosen": asid.wanted, "description": asid.description, "choices": asid.choices},
    }


def lift(lifter: Lifter) -> View:
    return {"is_possible": lifter.tune is not None, "is_busy": lifter.is_busy, "lifts": lifter.lifts}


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
        "tempo": status.tempo,
        "follows_clock": status.follows_clock,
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
