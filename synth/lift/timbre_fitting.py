"""An instrument's pulse width, filter and levels."""

import numpy as np

from synth.instruments.program import FULL_LEVEL, LOWPASS, NOISE, PULSE, RING, SHAPES, Program
from synth.lift import psg_voices
from synth.lift.sketches import Grid, weighted_median
from synth.lift.study import Study, held_where_unheard
from synth.lift.voice import ATTACK, Flags, Floats
from synth.sound.preset import Route

_OPEN_CUTOFF_HZ = 20_000
_TUNE_BRIGHTNESS = 80  # %, as csrc/tunes/sid_socket.c has it
_SAME_DUTY, _SAME_CUTOFF = 4, 0.35  # % and octaves
_THINNEST_PULSE = 47  # % from a square
_MOST_NOTES = 0.55
_PWM_CENTRE, _PWM_DEPTH, _PWM_HZ = 28, 10, (0.1, 8)
_FILTERED_SHARE = 0.2
_LATE_SECONDS, _LATE_LEVEL = 0.035, 12
_PSG_RELEASE = 3
_TONE_ON_BUZZER = 35  # %


def _sweep(study: Study, values: Grid, is_used: Flags, tolerance: float) -> tuple[Floats, bool]:
    """The usual course from the usual start, as far as the notes share it; and whether they mostly do."""
    first, alive = int(is_used.argmax()), study.sketches.is_alive
    starts = values[:, first : first + 1]
    course = weighted_median(values - starts, alive)
    strays = (study.agreement(values - starts, course, tolerance) < _MOST_NOTES) & (study.frames > first)
    is_shared = np.cumsum(strays & is_used) == 0
    course = course + weighted_median(starts, alive[:, first : first + 1])
    return held_where_unheard(course.astype(float), is_used & is_shared), study.share(is_shared) > _MOST_NOTES


def _fit_duty(study: Study, program: Program, is_pitched: bool) -> None:
    """A sweep that runs on from note to note becomes an LFO."""
    if not (is_pulse := study.waveform & PULSE > 0).any():
        return
    duty, is_shared = _sweep(study, study.sketches.duty, is_pulse, _SAME_DUTY)
    if (np.abs(duty - 50) > _THINNEST_PULSE).all() and study.share(
        study.waveform & SHAPES == PULSE
    ) > _MOST_NOTES:
        # A very slow sweep from the edge would leave the preset all but silent.
        duty = np.median(np.concatenate([note.lanes.duty for note in study.notes]), keepdims=True)
    program.duty = np.clip(np.round(duty, 1), 0.1, 99.9).tolist()
    if is_pitched and not is_shared:
        speed = float(np.median(np.abs(np.diff(study.sketches.duty))[study.sketches.is_alive[:, 1:] > 0]))
        if speed:
            program.duty = [_PWM_CENTRE]
            program.values["lfo2.rate"] = round(
                float(np.clip(speed * study.rate / (8 * _PWM_DEPTH), *_PWM_HZ)), 2
            )
            program.routes += (Route("lfo2", "pulse_width", _PWM_DEPTH),)


def _fit_filter(study: Study, program: Program) -> None:
    usual = study.usual.filter_outputs[0]
    if study.share(usual > 0) < _FILTERED_SHARE:
        return
    is_sure = (study.waveform > 0) & (
        study.agreement(study.sketches.filter_outputs, usual, 0.5) > _MOST_NOTES
    )
    outputs = held_where_unheard(usual, is_sure if (usual[is_sure] > 0).any() else usual > 0)
    cutoff, _ = _sweep(study, study.sketches.cutoff, outputs > 0, _SAME_CUTOFF)
    program.filter_outputs = np.where(outputs, outputs, LOWPASS).astype(int).tolist()
    program.cutoff_hz = np.where(outputs, 2**cutoff, _OPEN_CUTOFF_HZ).tolist()
    program.values["filter.resonance"] = round(float(np.median(study.usual.resonance[0][outputs > 0])))
    if study.chip == "6581":
        program.values["filter.brightness"] = _TUNE_BRIGHTNESS


def _fit_late_attack(study: Study, program: Program) -> None:
    """By the delay bug, a quick attack may begin late in the first frame that is heard."""
    late = round(_LATE_SECONDS * study.rate)
    level = 10 ** (study.usual.decibels[0, : late + 1].astype(float) / 20)
    steps = np.rint(FULL_LEVEL * level / level.max())[: level.argmax()]
    if study.usual.envelope[0, ATTACK] == 0 and (steps <= _LATE_LEVEL).any():
        program.level = [*steps.tolist(), FULL_LEVEL]


def fit_sid_timbre(study: Study, program: Program, is_pitched: bool) -> None:
    _fit_duty(study, program, is_pitched)
    _fit_filter(study, program)
    _fit_late_attack(study, program)


def fit_psg_timbre(study: Study, program: Program) -> None:
    """A tone at another pitch on the buzzer's channel goes to oscillator 3."""
    program.level = psg_voices.nearest_volume(
        study.chip, 10 ** (study.usual.decibels[0].astype(float) / 20)
    ).tolist()
    program.values |= {"psg.exact_tuning": True, "envelope.release": _PSG_RELEASE}
    if (has_noise := study.waveform & NOISE > 0).any():
        program.noise_period = held_where_unheard(np.rint(study.usual.noise_period[0]), has_noise).tolist()
    if study.share(study.waveform & RING > 0) > _MOST_NOTES:
        program.values |= {"osc3.waveform": PULSE, "osc3.level": _TONE_ON_BUZZER}
    program.waveform = [step & ~RING for step in program.waveform]
