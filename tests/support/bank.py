"""The factory presets, and how their loudness is measured."""

import numpy as np
import pyloudnorm

from synth.engine.engine import Engine
from synth.sound.library import factory_presets
from tests.support.measure import decibels, peak
from tests.support.playing import RATE

SOUNDS = {preset.key: preset for preset in factory_presets() if preset.kind == "sound" and not preset.zones}
ZONED = {preset.key: preset for preset in factory_presets() if preset.zones and preset.category != "drums"}
KITS = {preset.key: preset for preset in factory_presets() if preset.zones and preset.category == "drums"}

TARGET_LUFS = -18
# A click would need all the headroom to be as loud as a held note, so it stops here.
PEAK_LIMIT_DB = -7
# About the time over which the ear adds up a short sound. BS.1770's 400 ms would overdrive the plucks.
_WINDOW_SECONDS = 0.2
_USUAL_NOTES = {"bass": (36, 43, 48), "drums": (60,), "effects": (60,)}


def usual_notes(preset):
    return _USUAL_NOTES.get(preset.category, (60, 48, 72))


class Audition:
    """Plays one note after another. They share an engine, which takes longer to set up than to run."""

    def __init__(self):
        self.engine = Engine(RATE)

    def note(self, preset, note, held, after=0.0, *, velocity=100, channel=0):
        self.engine.panic()
        self.engine.render(RATE // 50)
        self.engine.choose(preset)
        self.engine.send(bytes([0x90 | channel, note, velocity]))
        audio = self.engine.render(round(held * RATE))
        self.engine.send(bytes([0x80 | channel, note, 0]))
        return np.concatenate([audio, self.engine.render(round(after * RATE))])


def loudness(audio):
    """LUFS of the loudest moment."""
    meter = pyloudnorm.Meter(RATE, block_size=_WINDOW_SECONDS)
    meter.integrated_loudness(audio.astype(np.float64))
    return max(meter.blockwise_loudness)


def measure_level(preset):
    """The mean loudness in LUFS and the highest peak in dBFS, over the preset's usual notes."""
    audition = Audition()
    clips = [audition.note(preset, note, 1.2) for note in usual_notes(preset)]
    return float(np.mean([loudness(clip) for clip in clips])), float(decibels(max(map(peak, clips))))


def excess_level(lufs, peak_db):
    """Decibels by which a preset is too loud."""
    return max(lufs - TARGET_LUFS, peak_db - PEAK_LIMIT_DB)
