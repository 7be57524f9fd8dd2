"""Fits the formula of csrc/chips/psg_atari_mix.c to Paulo Simoes's measurements of an Atari ST.

python -m scripts.fit_atari_mix REFERENCE_FOLDER    rewrites the parameters
"""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from synth._native import lib
from synth.chips.psg import shared_tables
from tests.support.psg_scenes import measured_atari_mix

OUTPUT = Path(__file__).parent.parent / "csrc/chips/psg_atari_mix_fit.inc"
FIRST_GUESS = {
    "quiet_gain": 0.3,
    "rise": 0.4,
    "rise_level": 0.02,
    "loading": 0.4,
    "ceiling": 0.7,
    "ceiling_slope": 1.5,
    "ceiling_curve": 0.4,
}
# Errors count by the root of the level, which is between linear and dB, and linearly below this.
QUIET = 0.01

Levels = NDArray[np.float64]


def mix(parameters: Levels, channels: Levels) -> Levels:
    """`channels` has the three channels' levels along its first axis."""
    quiet_gain, rise, rise_level, loading, ceiling, ceiling_slope, ceiling_curve = parameters
    top_gain = 1 - quiet_gain - rise / (1 + rise_level)
    alone = channels * (quiet_gain + rise * channels / (channels + rise_level) + top_gain * channels**2)
    output: Levels = np.zeros(channels.shape[1:])
    for level in np.sort(alone, axis=0)[::-1]:
        reach = ceiling + level * (ceiling_slope + level * ceiling_curve)
        output += level * (1 - loading * output) / (1 + (output / reach) ** 6)
    return output


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("reference", type=Path)
    measured = measured_atari_mix(parser.parse_args().reference)
    tables = shared_tables(lib.PSG_YM, 48_000)
    channels = np.array([lib.psg_level(tables, volume) for volume in range(16)])[np.indices(measured.shape)]
    # Few of the readings have a silent channel, but music is full of them.
    weights = 3.0 ** (channels == 0).sum(axis=0) / np.sqrt(measured + QUIET)
    fit = least_squares(
        lambda parameters: ((mix(parameters, channels) - measured) * weights).ravel(),
        list(FIRST_GUESS.values()),
    )
    lines = [f".{name} = {value:.4f}f," for name, value in zip(FIRST_GUESS, fit.x, strict=True)]
    OUTPUT.write_text("\n".join(["/* Written by scripts/fit_atari_mix.py. */", *lines, ""]))


if __name__ == "__main__":
    main()
