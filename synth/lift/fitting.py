"""From the notes of one instrument to its preset."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from synth.instruments.program import RELEASE, Losses, Program, arpeggiator, preset_of
from synth.instruments.steps import MAX_STEPS
from synth.lift.notes import Note
from synth.lift.pitch_fitting import fit_partner, fit_pitch
from synth.lift.sketches import Sketches
from synth.lift.study import Study
from synth.lift.timbre_fitting import fit_psg_timbre, fit_sid_timbre
from synth.lift.vibrato import Vibrato, find_vibrato
from synth.lift.voice import is_sid
from synth.sound.parameters import CHIPS, STAGES
from synth.sound.preset import Preset, Route

_LONGEST_OWN_GATE = 0.17  # seconds
_NEARLY_ALL = 0.95
_LONGEST_UNHEARD_RELEASE = 7


@dataclass(frozen=True, eq=False)
class Instrument:
    preset: Preset
    notes: Sequence[Note]
    is_pitched: bool  # it plays the key, and not a sweep or noise
    is_fixed: bool  # every key sounds the same
    vibrato: Vibrato | None
    own_gate: int | None  # the frames after which its waveform table lets go
    usual: Sketches  # its typical note


def _own_gate(study: Study, is_pitched: bool) -> int | None:
    """A gate that closes early, and at one time in notes of every length, is the instrument's doing."""
    ((gate, _),) = Counter(note.gate for note in study.notes).most_common(1)
    agrees = np.mean([note.gate == min(gate, len(note)) for note in study.notes]) > _NEARLY_ALL
    lengths = {len(note) for note in study.notes if len(note) > gate}
    is_early = gate <= _LONGEST_OWN_GATE * study.rate and gate < len(study.frames)
    return gate if agrees and is_early and (len(lengths) > 2 or not is_pitched) else None


def _ending_on_the_key(preset: Preset) -> Preset:
    """A key may be held for longer than any of the tune's notes were."""
    table = preset.tables.get("pitch")
    if not table or table.loop or table.steps[-1] == 0:
        return preset
    return replace(
        preset, tables={**preset.tables, "pitch": replace(table, steps=(*table.steps[: MAX_STEPS - 1], 0))}
    )


def fit(notes: Sequence[Note], rate: float) -> Instrument:
    study = Study(notes, rate)
    program = Program(rate, is_measured=True, values={"chip": CHIPS.index(study.chip)})
    program.values |= zip(
        (f"envelope.{stage}" for stage in STAGES), study.usual.envelope[0].tolist(), strict=True
    )
    if np.mean([note.gate == len(note) for note in notes]) > _NEARLY_ALL:  # the tune never lets it be heard
        program.values["envelope.release"] = min(program.values["envelope.release"], _LONGEST_UNHEARD_RELEASE)
    is_pitched, is_fixed = fit_pitch(study, program)
    own_gate = _own_gate(study, is_pitched)
    program.waveform = (study.waveform | RELEASE * (study.frames >= (own_gate or np.inf))).tolist()
    if vibrato := find_vibrato(notes, rate) if is_pitched else None:
        program.values |= {"lfo1.rate": vibrato.rate, "lfo1.delay": round(1000 * vibrato.delay)}
        program.routes += (Route("lfo1", "pitch", vibrato.depth),)
    if chord := notes[0].chord:
        program.values |= arpeggiator("played", rate / chord.step)
    if is_sid(study.chip):
        fit_sid_timbre(study, program, is_pitched)
    else:
        fit_psg_timbre(study, program)
    if is_sid(study.chip) or "osc3.waveform" in program.values:
        fit_partner(study, program, is_fixed)
    preset = preset_of(program, Losses())
    return Instrument(
        _ending_on_the_key(preset) if is_pitched else preset,
        notes,
        is_pitched,
        is_fixed,
        vibrato,
        own_gate,
        study.usual,
    )
