"""Plays sounds through the effects, and measures what comes out."""

import numpy as np
from scipy.signal import butter, sosfilt

from synth.engine.engine import Engine
from synth.sound.preset_file import preset_from_document

RATE = 48000
TONE = {
    "chip": "8580",
    "envelope": {"attack": 0, "decay": 0, "sustain": 15, "release": 0},
    "osc1": {"waveform": "triangle"},
    "voice": {"level": -6},
}
BURST = TONE | {"osc1": {"waveform": "noise"}, "voice": {"level": -6, "one_shot": 10}}
# Next to a sine, so that any click or zipper stands alone in the treble.
PURE = TONE | {"filter": {"cutoff": 300}}


def sound(base, key="sound", **effects):
    return preset_from_document(base | effects, key)


class Rig:
    def __init__(self, base, rate=RATE, **effects):
        self.base, self.rate = base, rate
        self.engine = Engine(rate, sound(base, **effects))

    def send(self, *message):
        self.engine.send(bytes(message))
        return self

    def on(self, key=96, channel=0):
        return self.send(0x90 | channel, key, 100)

    def edit(self, **effects):
        self.engine.store(sound(self.base, **effects))
        return self

    def listen(self, seconds):
        return self.engine.render(round(seconds * self.rate))

    def wait(self, seconds):
        self.listen(seconds)
        return self


def band(audio, rate, low_hz, high_hz):
    return sosfilt(butter(6, [low_hz, high_hz], "bandpass", fs=rate, output="sos"), audio, axis=0)


def decay_seconds(audio, rate):
    """The time to fall by 60 dB, from a line through -5 to -35 dB of the energy that is yet to come (T30)."""
    remaining = np.cumsum(np.square(audio, dtype=float).sum(axis=1)[::-1])[::-1]
    decibels = 10 * np.log10(remaining / remaining[0] + 1e-30)
    fitted = np.flatnonzero((decibels < -5) & (decibels > -35))
    return -60 / np.polyfit(fitted / rate, decibels[fitted], 1)[0]
