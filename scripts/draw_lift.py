"""Draws a tune of our own above the song that is lifted from it: python -m scripts.draw_lift"""

import tempfile
from pathlib import Path

import matplotlib.pyplot as plt

from scripts.spectrogram import draw_spectrogram
from synth import render
from synth.lift.folder import SONG, write_folder
from synth.lift.lifting import lift
from tests.support.made_tunes import sid_tune

RATE, SECONDS = 48_000, 6

if __name__ == "__main__":
    figure, rows = plt.subplots(2, figsize=(9, 4.8), sharex=True, layout="constrained")
    with tempfile.TemporaryDirectory() as name:
        tune = Path(name) / "tune.sid"
        tune.write_bytes(sid_tune())
        write_folder(lift(tune, seconds=15), tune.parent)
        for axes, path in zip(rows, (tune, tune.with_name(SONG)), strict=True):
            draw_spectrogram(axes, render(path, None, RATE, 2 * SECONDS)[: SECONDS * RATE], RATE)
            axes.set_title(path.name, loc="left", fontsize=10)
            axes.set_ylabel("Hz")
    rows[-1].set_xlabel("seconds")
    figure.savefig(Path(__file__).parent.parent / "docs/images/lift.jpg", dpi=100)
