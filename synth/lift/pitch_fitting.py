"""An instrument's pitch table, and the pitch of the oscillator that drives its sync or ring modulation."""

from typing import NamedTuple

import numpy as np

from synth.instruments.program import RING, SYNC, Program, fixed_pitch, relative_pitch
from synth.lift.sketches import SAME_PITCH, weighted_median
from synth.lift.study import Study, held_where_unheard
from synth.lift.voice import Flags, Floats, is_sid
from synth.sound.preset import Route
from synth.sound.tuning import equal_hz

_SETTLING_SECONDS, _LONGEST_TRANSIENT = 0.06, 0.2
_PITCHED_SHARE = 0.4  # of a sound, at its key or in an arpeggio
_MOST_NOTES, _NEARLY_ALL = 0.6, 0.85
_FEWEST_NOTES = 3  # that can show a slide to be the instrument's
_NARROWEST_CHORD, _VIBRATO_ON_STEPS = 3, 1.3  # semitones
_LONGEST_ROUND = 32  # frames
_HIGHEST_FIXED_HZ, _WIDEST_INTERVAL = 3800, 48
_WHEEL_RANGES = (16, 32, 64)  # semitones; the wheel's steps then fall on whole ones


class Pitching(NamedTuple):
    is_pitched: bool  # it plays the key, and not a sweep or noise
    is_fixed: bool  # every key sounds the same


def _evened(interval: Floats, in_arpeggio: Flags) -> Floats:
    """An arpeggio without the vibrato on its steps: the shortest round that comes near in most frames."""
    frames = np.flatnonzero(in_arpeggio)
    if not len(frames) or np.ptp(interval[frames]) < _NARROWEST_CHORD:
        return interval
    for period in range(2, min(len(frames) // 2, _LONGEST_ROUND) + 1):
        phases = frames % period
        if len(set(phases.tolist())) < period:
            break
        steps = np.rint([np.median(interval[frames[phases == phase]]) for phase in range(period)])
        if np.mean(np.abs(interval[frames] - steps[phases]) < _VIBRATO_ON_STEPS) > _NEARLY_ALL:
            return np.where(in_arpeggio, steps[np.arange(len(interval)) % period], interval)
    return interval


def _melodic(study: Study, at_key: Flags, follows: Floats, stays: Floats) -> tuple[Floats, Flags]:
    """The intervals, and the frames of fixed pitch. All but a transient or an arpeggio is the song's."""
    usual = study.usual
    interval, in_arpeggio, is_noise = (
        usual.interval[0].astype(float),
        usual.in_arpeggio[0] > 0,
        usual.is_noise[0],
    )
    has_settled = np.cumsum(at_key) > min(_SETTLING_SECONDS * study.rate, at_key.sum() - 1)
    is_transient = ~has_settled & (study.frames < _LONGEST_TRANSIENT * study.rate) & ~at_key
    is_transient &= np.maximum(follows, stays) > _MOST_NOTES
    is_transient &= (len(study.notes) >= _FEWEST_NOTES) | (usual.leaps[0] > 0)
    interval = _evened(interval, in_arpeggio & ~is_noise)
    is_whole = np.abs(interval - np.rint(interval)) < SAME_PITCH
    interval = np.where(is_whole, np.rint(interval), interval) * (is_transient | in_arpeggio | is_noise)
    return interval, np.where(
        is_noise, stays >= follows, is_transient & ~in_arpeggio & (stays > follows + 0.1)
    )


def fit_pitch(study: Study, program: Program) -> Pitching:
    usual, is_noise = study.usual, study.usual.is_noise[0]
    follows = study.agreement(study.sketches.interval, usual.interval, SAME_PITCH)
    stays = study.agreement(study.sketches.pitch, usual.pitch, SAME_PITCH)
    at_key = (np.abs(usual.interval[0]) < 1) & ~is_noise & (usual.leaps[0] == 0)
    in_arpeggio = (usual.in_arpeggio[0] > 0) & ~is_noise
    is_pitched = study.share(at_key | in_arpeggio) > _PITCHED_SHARE or study.notes[0].chord is not None
    is_fixed = not is_pitched and study.share(stays > _NEARLY_ALL) > _MOST_NOTES
    if is_pitched:
        interval, is_fixed_frame = _melodic(study, at_key, follows, stays)
    else:
        interval, is_fixed_frame = usual.interval[0].astype(float), is_fixed | (stays > follows + 0.1)
    steps = [
        fixed_pitch(pitch) if fixed else relative_pitch(round(step, 1))
        for fixed, pitch, step in zip(is_fixed_frame, usual.pitch[0].tolist(), interval.tolist(), strict=True)
    ]
    if (is_heard := (study.waveform > 0) & (is_sid(study.chip) | ~is_noise)).any():
        program.pitch = held_where_unheard(np.array(steps), is_heard).tolist()
    return Pitching(is_pitched, is_fixed)


def fit_partner(study: Study, program: Program, is_fixed: bool) -> None:
    """Oscillator 3 stands for the other voice. If that plays a line of its own, the mod wheel moves it."""
    if not (study.waveform & (SYNC | RING)).any():
        return
    sketches = study.sketches
    weights = sketches.loudness * (sketches.waveform.astype(np.int64) & (SYNC | RING) > 0)
    values = (sketches.partner if is_fixed else sketches.partner_interval)[weights > 0]
    (usual,) = weighted_median(values[:, None], weights[weights > 0][:, None]).tolist()
    if is_fixed:
        program.values["osc3.fixed"] = round(min(equal_hz(usual), _HIGHEST_FIXED_HZ), 1)
        return
    interval = round(usual)
    if np.mean(np.abs(values - usual) < SAME_PITCH) < _NEARLY_ALL:
        # At rest it is in tune: sync takes its source's pitch, and ring modulation in unison is an octave up.
        interval = 0 if (study.waveform & SYNC).any() else 12
        farthest = float(np.quantile(values - interval, 0.9 if usual > interval else 0.1))
        reach = next((each for each in _WHEEL_RANGES if each >= abs(farthest)), _WHEEL_RANGES[-1])
        program.values["vibrato.depth"] = 0
        program.routes += (Route("wheel", "osc3.pitch", reach if usual > interval else -reach),)
    else:
        program.values["osc3.detune"] = round(100 * (usual - interval))
    program.values["osc3.interval"] = min(max(interval, -_WIDEST_INTERVAL), _WIDEST_INTERVAL)
