"""A slow model of the 6581's filter as a circuit, which owes nothing to our chip or to reSIDfp.

Its four amplifiers (the summer, two integrators and the resonance stage) follow the curve that Dag Lem
measured. Its resistors are linear, and the summer's are equal, so it lacks the cutoff transistors'
distortion.
"""

import numpy as np
from scipy.interpolate import PchipInterpolator

from tests.support.measure import decibels, level_at
from tests.support.sid_scenes import (
    CLOCK,
    GATE,
    HIGHPASS,
    LOWPASS,
    RATE,
    SAWTOOTH,
    set_filter,
    set_voice,
    steady_sound,
)

PERIOD_CYCLES = 8192  # of the sawtooth: 120 Hz
HARMONICS = np.unique(np.round(2 ** (np.arange(22) / 3)).astype(int))  # about a third of an octave apart
RESTING_VOLTS = 4.54
VOICE_VOLTS = 0.26, 1.26  # the ends of a full voice's swing, above the resting point
RESONANCE_STAGE_GAIN = 15 / 8  # at resonance 0, by the die's resistors
SUMMER_INPUTS = 3  # the voice, the low-pass and the resonance stage


class Circuit:
    def __init__(self, shared):
        path = shared / "reference/hardware/analog/sid_opamp_6581.csv"
        inputs, outputs = (np.loadtxt(path, delimiter=",", skiprows=1) - RESTING_VOLTS).T
        curve = PchipInterpolator(inputs, outputs)
        self.gain = -float(curve(0, nu=1))
        self._inputs = np.linspace(inputs[0], inputs[-1], 4000)
        self._outputs = curve(self._inputs)

    def _inverter(self, conductance):
        """From the sum of its sources, each times its resistor's conductance, to its output.

        The feedback resistor's conductance is 1, and `conductance` is that of the others together.
        """
        sums = (conductance + 1) * self._inputs - self._outputs
        return lambda total: np.interp(total, sums, self._outputs)

    def run(self, volts, cutoff_hz):
        """The low-pass and high-pass outputs, for one input voltage a cycle."""
        summer, resonance = self._inverter(SUMMER_INPUTS), self._inverter(RESONANCE_STAGE_GAIN)
        across_capacitor = self._inputs - self._outputs
        # Weak amplifiers slow the loop, so the cutoff resistors are made smaller by as much.
        slowing = np.sqrt(self.gain / (self.gain + SUMMER_INPUTS + 1)) * self.gain / (self.gain + 1)
        rate = 2 * np.pi * cutoff_hz / CLOCK / slowing

        def integrate(charge, source):
            charge += rate * (source - np.interp(charge, across_capacitor, self._inputs))
            return charge, np.interp(charge, across_capacitor, self._outputs)

        band_charge = low_charge = band = low = 0.0
        outputs = []
        for voice in volts:
            high = summer(voice + low + resonance(RESONANCE_STAGE_GAIN * band))
            band_charge, band = integrate(band_charge, high)
            low_charge, low = integrate(low_charge, band)
            outputs.append((low, high))
        return np.transpose(outputs)

    def high_pass_db(self, cutoff_hz):
        """The high-pass's gain at a full sawtooth's HARMONICS, against the low-pass's at the first."""
        sawtooth = np.linspace(*VOICE_VOLTS, PERIOD_CYCLES)
        outputs = self.run(np.tile(sawtooth, 2), cutoff_hz)[:, PERIOD_CYCLES:]
        low, high = np.abs(np.fft.rfft(outputs)[:, HARMONICS] / np.fft.rfft(sawtooth)[HARMONICS])
        return decibels(high / low[0])


def high_pass_db(new_chip, fc):
    """The same for a chip."""

    def harmonics(mode):
        chip = new_chip()
        set_filter(chip, fc, 0, int(mode != 0), mode)
        set_voice(chip, 0, 2**24 // PERIOD_CYCLES, SAWTOOTH | GATE)
        audio = steady_sound(chip, 0.25)
        return np.array([level_at(audio, RATE, hz) for hz in HARMONICS * CLOCK / PERIOD_CYCLES])

    low, high = np.array([harmonics(LOWPASS), harmonics(HIGHPASS)]) / harmonics(0)
    return decibels(high / low[0])
