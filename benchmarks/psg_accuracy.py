"""The PSG's figures and plot in docs/reference/accuracy.md.

python -m benchmarks.psg_accuracy REFERENCE_FOLDER
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.timing import print_table
from synth import Psg
from tests.support.measure import decibels
from tests.support.psg_logs import atari_mix
from tests.support.psg_scenes import Ayumi, inharmonic_db, measured_atari_mix, measured_levels, volume_levels

PLOT = Path(__file__).parents[1] / "docs" / "images" / "psg-levels.png"


def compare_levels(shared):
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    rows, volumes = [], np.arange(1, 16)
    for axes, model in zip(figure.subplots(1, 2, sharey=True), ["ay-3-8910", "ym2149"], strict=True):
        ours = decibels(volume_levels(model)[1:])
        axes.plot(volumes, ours, color="black", label="sidsynth")
        chips = {
            name: levels for name, levels in measured_levels(shared).items() if name[:2].lower() == model[:2]
        }
        for marker, (name, levels) in zip("ox", chips.items(), strict=False):
            axes.plot(volumes, decibels(levels[1:]), marker, label=name)
            errors = np.abs(ours - decibels(levels[1:]))
            rows.append([name, f"{errors.mean():.1f}", f"{errors.max():.1f}"])
        axes.set(title=model.upper(), xlabel="volume", ylabel="dB below volume 15", xticks=volumes)
        axes.label_outer()
        axes.grid(alpha=0.3)
        axes.legend()
    PLOT.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(PLOT, dpi=100)
    print_table("Volumes 1 to 15 against real chips", ["chip", "mean error, dB", "largest, dB"], rows)


def compare_atari_mix(shared):
    measured, rows = measured_atari_mix(shared), []
    volumes, real = list(np.ndindex(measured.shape))[1:], measured.ravel()[1:]
    for name, clock in ("the ST's mixing", 2_000_000), ("channels added", 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            ours = atari_mix(Path(folder), volumes, clock)
        errors = np.abs(decibels(ours / real))
        of_full_scale = np.abs(ours - real) / real.max()
        rows.append([name, f"{errors.mean():.2f}", f"{errors.max():.1f}", f"{of_full_scale.max():.1%}"])
    print_table(
        "A YM file against a real Atari ST", ["mix", "mean error, dB", "largest, dB", "of full scale"], rows
    )


def compare_aliasing():
    rows = [
        [rate, *(f"{inharmonic_db(chip(sample_rate=rate), 61, rate):.0f}" for chip in (Psg, Ayumi))]
        for rate in (22_050, 44_100, 48_000, 96_000)
    ]
    print_table("Inharmonic energy of a tone of period 61", ["rate, Hz", "sidsynth, dB", "Ayumi, dB"], rows)


if __name__ == "__main__":
    compare_levels(Path(sys.argv[1]))
    compare_atari_mix(Path(sys.argv[1]))
    compare_aliasing()
