"""From a preset back to its file."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from synth.sound.document import fold
from synth.sound.document_writer import Document, write_document
from synth.sound.parameters import CHIPS, INDEX, LANES, PARAMETERS, TARGETS
from synth.sound.phrase import ALLOPHONE_KEYS, written_speech
from synth.sound.preset import Preset, Route
from synth.sound.preset_file import FORMAT, preset_from_document
from synth.sound.step_tables import written_table
from synth.sound.values import written_value
from synth.sound.zone_file import written_zone

_TARGETS = {target.name: target for target in TARGETS}
_TABLE_DEFAULTS: dict[str, object] = {"loop": None, "smooth": False, "oscillators": [1, 2, 3]}


def _written_route(route: Route) -> dict[str, object]:
    amount = written_value(_TARGETS[route.target], route.amount)
    via = {} if route.via == "none" else {"via": route.via}
    return {"source": route.source, **via, "target": route.target, "amount": amount}


def preset_as_document(preset: Preset) -> dict[str, Any]:
    """It leaves out what is at its default."""
    content: dict[str, Any] = {"format": FORMAT, "name": preset.name}
    if preset.description:
        content["description"] = preset.description
    content |= {"category": preset.category, "chip": CHIPS[int(preset["chip"])]}
    if preset.zones and preset["chip"] == PARAMETERS[INDEX["chip"]].default:
        del content["chip"]
    for parameter, value in zip(PARAMETERS, preset.values, strict=True):
        if parameter.section and value != parameter.default:
            content.setdefault(parameter.section, {})[parameter.key] = written_value(parameter, value)
    if preset.phrase:
        content["speech"] = {**written_speech(preset), **content.get("speech", {})}
    for lane in LANES:
        if table := preset.tables.get(lane.name):
            content.setdefault("tables", {})[lane.name] = {
                key: value
                for key, value in written_table(lane, table).items()
                if value != _TABLE_DEFAULTS.get(key)
            }
    if preset.routes:
        content["routes"] = [_written_route(route) for route in preset.routes]
    if preset.zones:
        content["zones"] = [written_zone(zone) for zone in preset.zones]
    return content


def edited(preset: Preset, **changes: Any) -> Preset:
    """A copy whose document has the changes too."""
    changed = replace(preset, **changes)
    return replace(changed, document=preset_as_document(changed))


def _plainest(read: Document, key: str) -> Document:
    """Its allophones stay as they are written, so that a save adds missing ones and removes stale ones."""
    # Only the names matter here, and the old file's may lead nowhere by now.
    stand_in = Preset("", "")
    content = preset_as_document(preset_from_document(read, key, find=lambda _: stand_in))
    speech = {name: value for name, value in content.get("speech", {}).items() if name not in ALLOPHONE_KEYS}
    written: Document = next((value for name, value in read.items() if fold(name) == "speech"), {})
    speech |= {name: written[each] for name in ALLOPHONE_KEYS for each in written if fold(each) == fold(name)}
    return content | {"speech": speech} if speech else content


def write_preset(path: Path, preset: Preset) -> None:
    write_document(path, preset_as_document(preset), lambda read: _plainest(read, path.stem))
