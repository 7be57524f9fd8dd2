"""PSG register settings and measurements, and Ayumi behind our interface, for tests and benchmarks."""

import numpy as np
import pyayay

from synth import Psg
from tests.support.measure import decibels, rms, spectrum

CLOCK = 1_789_773
MIXER, LEVEL, SHAPE, FROM_ENVELOPE = 7, 8, 13, 16


def scene(tones=(), noise=None, envelope=None, levels=(15, 0, 0)):
    """Registers for channels with these tone periods, noise on channel A, and an envelope (period, shape)."""
    registers = {MIXER: 0x3F, **{LEVEL + channel: level for channel, level in enumerate(levels)}}
    for channel, period in enumerate(tones):
        registers[2 * channel + 1], registers[2 * channel] = divmod(period, 256)
        registers[MIXER] &= ~(1 << channel)
    if noise is not None:
        registers[6] = noise
        registers[MIXER] &= ~8
    if envelope is not None:
        registers[12], registers[11] = divmod(envelope[0], 256)
        registers[SHAPE] = envelope[1]
    return registers


def set_up(chip, registers):
    for register, value in registers.items():
        chip.write(register, value)
    return chip


class Ayumi:
    def __init__(self, model="ay-3-8910", sample_rate=48_000):
        chip_type = pyayay.ChipType.YM if model == "ym2149" else pyayay.ChipType.AY
        self.chip = pyayay.Ayumi(sample_rate, CLOCK, chip_type)
        for channel in range(3):
            self.chip.set_pan(channel, 0.5)

    def write(self, register, value):
        self.chip.set_registers([register], [value])

    def render(self, frames):
        left, right = np.empty((2, frames), np.float32)
        self.chip.process_block(left, right, frames)
        return left


def volume_levels(model):
    """Volumes 0 to 15 as heard in a tone, in fractions of the loudest."""
    levels = np.array(
        [rms(set_up(Psg(model), scene([112], levels=(v, 0, 0))).render(9600)) for v in range(16)]
    )
    return levels / levels[-1]


def measured_atari_mix(shared):
    """A real Atari ST's output for each three volumes, in fractions of one full channel."""
    path = shared / "reference/hardware/analog/ym2149_atari_st_mix.csv"
    readings = np.loadtxt(path, delimiter=",", skiprows=1)[:, 2:].reshape(16, 16, 16)
    return readings / readings[0, 0, 15]


def measured_levels(shared):
    """The same for real chips, from the reference data."""

    def read(name):
        return np.loadtxt(shared / "reference/hardware/analog" / name, delimiter=",", skiprows=1)

    readings = {
        "AY-3-8912 in a ZX Spectrum": read("ay8912_volts_zx_spectrum.csv")[:, 1],
        "AY-3-8910 into 1 kohm": read("ay8910_volts_by_load.csv")[:, 1],
        "YM2149 in an Atari ST": read("ym2149_atari_st_mix.csv")[0, 2:],
    }
    return {name: (row - row[0]) / (row[-1] - row[0]) for name, row in readings.items()}


def inharmonic_db(chip, period, rate):
    """A tone's energy below 18 kHz that lies off its harmonics, against the energy on them."""
    hz, amplitudes = spectrum(set_up(chip, scene([period])).render(2 * rate)[rate:], rate)
    tone_hz = CLOCK / (16 * period)
    harmonic = np.abs(hz - tone_hz * np.round(hz / tone_hz)) < 8
    return decibels(
        np.linalg.norm(amplitudes[~harmonic & (hz < 18_000)]) / np.linalg.norm(amplitudes[harmonic])
    )
