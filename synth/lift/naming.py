"""Names and categories, by what an instrument sounds like and where the tune plays it."""

import re
from typing import NamedTuple

import numpy as np

from synth._native import lib
from synth.instruments.program import NOISE, PULSE, RING, SAW, SHAPES, SYNC, TRIANGLE
from synth.lift.fitting import Instrument
from synth.lift.voice import Floats, is_sid
from synth.sound.parameters import ATTACK_MS
from synth.sound.preset import Preset

_CHORDS = {
    (0, 4, 7): "Major", (0, 3, 8): "Major", (0, 5, 9): "Major", (0, 3, 7): "Minor", (0, 4, 9): "Minor",
    (0, 5, 8): "Minor", (0, 5, 7): "Sus", (0, 2, 7): "Sus", (0, 5, 10): "Sus", (0, 3, 6): "Diminished",
    (0, 4, 7, 10): "Seventh", (0, 3, 7, 10): "Minor Seventh", (0, 4, 7, 11): "Major Seventh",
    (0,): "Octave", (0, 7): "Fifth", (0, 5): "Fourth",
}  # fmt: skip
_LOWEST_LEAD, _HIGHEST_KICK, _LOWEST_HAT = 50, 50, 84  # keys
_LONGEST_HIT, _LONGEST_HAT, _LONGEST_OPEN_HAT = 0.6, 0.07, 0.2  # seconds
_CLICK = 0.018  # seconds of noise that any drum may start with
_SLOW_ATTACK_MS = 200
_FADED_SUSTAIN, _FADED_DB = 3, -18
_LEAST_PWM = 8  # %
_LONGEST_STEM = 40


class Kind(NamedTuple):
    category: str
    name: str
    drum_key: int = 60  # General MIDI's for such a drum


def _loudness(instrument: Instrument) -> Floats:
    """The power in each frame of its typical note."""
    usual = instrument.usual
    return np.asarray(10 ** (usual.decibels[0] / 10) * (usual.waveform[0] > 0) + 1e-9, np.float64)


def _unpitched(instrument: Instrument, rate: float) -> Kind:
    usual, power = instrument.usual, _loudness(instrument) * (1e-3 + instrument.usual.is_alive[0])
    has_noise = usual.waveform[0].astype(np.int64) & NOISE > 0
    seconds, noise = power.sum() / power.max() / rate, np.average(has_noise, weights=power)
    if seconds > _LONGEST_HIT or ATTACK_MS[int(instrument.preset["envelope.attack"])] > _SLOW_ATTACK_MS:
        return Kind("effects", "Noise" if noise > 0.5 else "Sweep", 55)
    is_tonal = (usual.waveform[0] > 0) & ~usual.is_noise[0] & (usual.is_alive[0] > 0)
    pitch = np.average(usual.pitch[0], weights=power * (is_tonal if is_tonal.any() else 1))
    if not is_tonal.any():
        if is_sid(instrument.preset.chip) and pitch < _LOWEST_HAT:
            return Kind("drums", "Noise Snare", 40)
        if seconds > _LONGEST_OPEN_HAT:
            return Kind("drums", "Cymbal", 49)
        return Kind("drums", "Hi-Hat", 42) if seconds < _LONGEST_HAT else Kind("drums", "Open Hi-Hat", 46)
    after_click = np.arange(len(power)) >= min(_CLICK * rate, len(power) - 1)
    if np.average(has_noise, weights=np.sqrt(power) * after_click) > 0.3:
        return Kind("drums", "Snare", 38)
    return (
        Kind("drums", "Kick", 36)
        if pitch < _HIGHEST_KICK
        else Kind("drums", "Tom" if pitch < 72 else "Blip", 45)
    )


def _tone(instrument: Instrument) -> str:
    preset, steps = instrument.preset, instrument.usual.waveform[0].astype(np.int64)
    step = int(np.bincount(steps, _loudness(instrument) * (steps & SHAPES != NOISE)).argmax())
    if not is_sid(preset.chip):
        return "Buzzer" if step & (SAW | TRIANGLE) else "Noisy" if step & NOISE else "Square"
    if step & SYNC or (step & RING and step & TRIANGLE):
        return "Sync" if step & SYNC else "Ring"
    sweep = preset.tables.get("pulse_width")
    if step & SHAPES == PULSE and (
        any(route.target == "pulse_width" for route in preset.routes)
        or (sweep and np.ptp(sweep.steps) > _LEAST_PWM)
    ):
        return "PWM"
    return {TRIANGLE: "Triangle", SAW: "Saw", PULSE: "Pulse"}.get(step & SHAPES, "Reedy")


def arpeggio_name(preset: Preset) -> str | None:
    """None if its pitch table is no arpeggio, and empty for a chord with no name."""
    table = preset.tables.get("pitch")
    steps = (
        [round(step) for step in table.steps[table.loop - 1 :] if step < lib.TABLE_FIXED_PITCH]
        if table and table.loop
        else []
    )
    if not steps or max(steps) - min(steps) < 3:
        return None
    return _CHORDS.get(tuple(sorted({(step - min(steps)) % 12 for step in steps})), "")


def kind_of(instrument: Instrument, rate: float) -> Kind:
    if not instrument.is_pitched:
        return _unpitched(instrument, rate)
    preset, tone = instrument.preset, _tone(instrument)
    if tone in ("Sync", "Ring") and (preset["osc3.interval"] % 12 or preset["osc3.interval"] < 0):
        return Kind("effects", f"{tone} Tone")  # its pitch is not the key's
    if preset["arpeggiator.pattern"]:
        return Kind("arp", f"{tone} Chords")
    if (chord := arpeggio_name(preset)) is not None:
        return Kind("arp", f"{chord or tone} Arp")
    if np.median([note.keys[0] for note in instrument.notes]) < _LOWEST_LEAD:
        return Kind("bass", f"{tone} Bass")
    if ATTACK_MS[int(preset["envelope.attack"])] > _SLOW_ATTACK_MS:
        return Kind("pad", f"{tone} Pad")
    dies_away = preset["envelope.sustain"] <= _FADED_SUSTAIN or instrument.own_gate
    fades = dies_away if is_sid(preset.chip) else instrument.usual.decibels[0, -1] < _FADED_DB
    return Kind("keys", f"{tone} Pluck") if fades else Kind("lead", f"{tone} Lead")


def _traits(instrument: Instrument) -> dict[str, bool]:
    preset = instrument.preset
    return {
        "Filtered": bool(preset["osc1.filtered"]),
        "Vibrato": instrument.vibrato is not None,
        "Clicky": instrument.is_pitched and bool(int(preset["osc1.waveform"]) & NOISE),
        "Soft": 4 <= preset["envelope.attack"] <= 8,
    }


def distinct_names(instruments: list[Instrument], kinds: list[Kind]) -> list[str]:
    """A second of one kind is called by what sets it apart from the first, or else by a number."""
    names: list[str] = []
    firsts: dict[str, dict[str, bool]] = {}
    for instrument, kind in zip(instruments, kinds, strict=True):
        traits = _traits(instrument)
        usual = firsts.setdefault(kind.name, traits)
        described = [f"{word} {kind.name}" for word, has in traits.items() if has and not usual[word]]
        numbered = [f"{kind.name} {number}" for number in range(2, len(instruments) + 1)]
        names.append(next(name for name in (kind.name, *described, *numbered) if name not in names))
    return names


def file_stem(number: int, name: str) -> str:
    """The number keeps the files in order of use, and keeps any name from being one that Windows reserves."""
    return "-".join([f"{number:02}", *re.findall(r"[a-z0-9]+", name.lower())])[:_LONGEST_STEM].rstrip("-")
