"""Writes the factory's presets for the hosts' own menus: python -m synth.plugin.host_presets FOLDER

Each sets the Preset knobs, puts every other knob at rest, and drops what the editor had put in their place.
"""

import json
import re
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import quoteattr

from synth.plugin.knobs import FACTORY_SLOTS, knobs
from synth.plugin.sounds import FORMAT
from synth.sound.library import factory_presets
from synth.sound.preset import Preset

_PLUGIN_URI = "urn:sidsynth:synth"
# DPF's words "DPF ", "clas" and our "SidS", each with its low byte first.
_VST3_CLASS = (b"DPF "[::-1] + b"clas"[::-1] + b"SidS"[::-1] + bytes(4)).hex().upper().encode()
_VST3_MARK = "sidsynth factory preset"  # scripts/install-plugins replaces only files that have it
_PREFIXES = """@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix pset: <http://lv2plug.in/ns/ext/presets#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix state: <http://lv2plug.in/ns/ext/state#> .
"""
_STATE_KEY = "<urn:distrho:sound>"
_MANIFEST_PART = "\n# Presets\n"

Positions = dict[str, int]


def _presets() -> Iterator[tuple[Preset, Positions]]:
    at_rest = {knob.symbol: int(knob.default) for knob in knobs()}
    for number, preset in enumerate(factory_presets()):
        choice = (
            {"preset": number} if number < FACTORY_SLOTS else {"more_presets": number - FACTORY_SLOTS + 1}
        )
        yield preset, at_rest | choice


def _state_text(positions: Positions) -> str:
    return f"sidsynth-state {FORMAT:x} {len(positions):x} 0 0 end"


def _lv2_preset(preset: Preset) -> str:
    return f"<{_PLUGIN_URI}#preset-{preset.key}> a pset:Preset ; lv2:appliesTo <{_PLUGIN_URI}> ;\n"


def _lv2_listing(preset: Preset) -> str:
    category = preset.category or "general"
    bank = f"<{_PLUGIN_URI}#bank-{category.replace(' ', '-')}>"
    return (
        f"{_lv2_preset(preset)}    rdfs:label {json.dumps(preset.name)} ; pset:bank {bank} ;\n"
        f"    rdfs:seeAlso <presets/{preset.key}.ttl> .\n"
        f"{bank} a pset:Bank ; rdfs:label {json.dumps(category.title())} .\n"
    )


def _lv2_values(preset: Preset, positions: Positions) -> str:
    ports = ",\n".join(
        f'        [ lv2:symbol "{each}" ; pset:value {at}.0 ]' for each, at in positions.items()
    )
    state = f'    state:state [ {_STATE_KEY} "{_state_text(positions)}" ] ;\n'
    return f"{_PREFIXES}\n{_lv2_preset(preset)}{state}    lv2:port\n{ports} .\n"


def _vst3_preset(preset: Preset, positions: Positions) -> bytes:
    """A header, the chunks, and a list of where they lie."""
    words = ["__dpf_state_begin__", "sound", _state_text(positions), "__dpf_state_end__"]
    words += ["__dpf_parameters_begin__", *(f"{each}\0{at}" for each, at in positions.items())]
    state = "\0".join([*words, "__dpf_parameters_end__", "\xfe\0"]).encode("latin-1")
    about = {"MediaType": "VstPreset", "PlugInName": "sidsynth", "Name": preset.name, "Comment": _VST3_MARK}
    rows = (f'<Attribute id="{key}" value={quoteattr(text)} type="string"/>' for key, text in about.items())
    info = f'<?xml version="1.0" encoding="utf-8"?><MetaInfo>{"".join(rows)}</MetaInfo>'.encode()
    header, entry = struct.Struct("<4si32sq"), struct.Struct("<4sqq")
    return b"".join(
        [
            header.pack(b"VST3", 1, _VST3_CLASS, header.size + len(state) + len(info)),
            state,
            info,
            struct.pack("<4si", b"List", 2),
            entry.pack(b"Comp", header.size, len(state)),
            entry.pack(b"Info", header.size + len(state), len(info)),
        ]
    )


def _emptied(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for path in folder.iterdir():
        path.unlink()
    return folder


def write(folder: Path) -> None:
    """Adds them to the LV2 bundle if `folder` has one, and fills its vst3-presets."""
    presets = list(_presets())
    vst3 = _emptied(folder / "vst3-presets")
    for preset, positions in presets:
        name = re.sub(r'[\\/:*?"<>|]', "-", preset.name)
        (vst3 / f"{name}.vstpreset").write_bytes(_vst3_preset(preset, positions))
    manifest = folder / "sidsynth.lv2/manifest.ttl"
    if not manifest.exists():
        return
    lv2 = _emptied(manifest.with_name("presets"))
    for preset, positions in presets:
        (lv2 / f"{preset.key}.ttl").write_text(_lv2_values(preset, positions), "utf-8")
    listings = f'{_STATE_KEY} a rdf:Property ; rdfs:label "Sound" .\n'
    listings += "".join(_lv2_listing(preset) for preset, _ in presets)
    manifest.write_text(manifest.read_text().split(_MANIFEST_PART)[0] + _MANIFEST_PART + _PREFIXES + listings)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
