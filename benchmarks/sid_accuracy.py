"""The SID's figures and plots in docs/reference/accuracy.md.

python -m benchmarks.sid_accuracy REFERENCE_FOLDER
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.timing import print_table
from synth import Sid
from tests.support.sid_circuit import Circuit, high_pass_db
from tests.support.sid_hardware import (
    COMBINATIONS,
    MEASURED_CHIPS,
    combined_dumps,
    cutoff_curve,
    misread,
    sample_combined,
)
from tests.support.sid_scenes import MODELS, Residfp
from tests.support.sid_sound import (
    SCENES,
    cutoff_errors,
    cutoff_hz,
    inharmonic_db,
    matching_fc,
    scene_distances_db,
)

IMAGES = Path(__file__).parents[1] / "docs" / "images"
PEER_FCS = 384, 600, 1200  # in reSIDfp's 6581, about 1, 3 and 11 kHz
PLOTTED_FCS = sorted([*range(32, 2048, 32), 1023])
PHASES_A_POINT = 16


def compare_traces(hardware):
    def count(chip, model):
        traces = [*hardware.glob(f"sid-traces/{model}_*.csv"), *hardware.glob("sid-traces/both_*.csv")]
        return sum(len(misread(chip(model), trace)) for trace in traces)

    rows = [[model, count(Sid, model), count(Residfp, model)] for model in MODELS]
    print_table("Reads of the traces that differ", ["model", "sidsynth", "reSIDfp"], rows)


def compare_cutoffs(hardware):
    figure, rows = Figure(figsize=(9, 3.6), layout="constrained"), []
    for axes, model in zip(figure.subplots(1, 2, sharey=True), MODELS, strict=True):
        curve = cutoff_curve(hardware, MEASURED_CHIPS[model])
        axes.plot(*curve, ".", label=MEASURED_CHIPS[model].replace("_", " "))
        axes.plot(*cutoff_curve(hardware, f"{model}_lem"), "x", label="Dag Lem's chip")
        lines = {0.5: ("-", "sidsynth")}
        if model == "6581":
            lines |= {0: (":", "brightness 0"), 1: ("--", "brightness 1")}
        for brightness, (style, label) in lines.items():
            ours = [cutoff_hz(partial(Sid, model, brightness=brightness), fc) for fc in PLOTTED_FCS]
            axes.plot(PLOTTED_FCS, ours, style, color="black", linewidth=1, label=label)
        axes.set(title=model, xlabel="cutoff register", ylabel="Hz", yscale="log")
        axes.label_outer()
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
        errors = (np.median(cutoff_errors(model, curve, sustain)) for sustain in (1, 4, 15))
        rows.append([model, *(f"{error:.1%}" for error in errors)])
    figure.savefig(IMAGES / "sid-cutoff.png", dpi=100)
    print_table("Median error of the cutoff", ["model", "sustain 1", "sustain 4", "sustain 15"], rows)


def compare_combined(hardware):
    def smoothed(readings):
        return readings.reshape(*readings.shape[:-1], -1, PHASES_A_POINT).mean(axis=-1)

    figure, rows = Figure(figsize=(11, 4.4), layout="constrained"), []
    for row, model in zip(figure.subplots(2, 4, sharex=True, sharey=True), MODELS, strict=True):
        real = np.array(list(combined_dumps(hardware, model).values()))
        ours, theirs = (sample_combined(chip(model)) for chip in (Sid, Residfp))
        for index, (axes, name) in enumerate(zip(row, COMBINATIONS.values(), strict=True)):
            chips = smoothed(real[:, index])
            phases = np.arange(chips.shape[1]) * PHASES_A_POINT
            axes.fill_between(phases, chips.min(0), chips.max(0), color="orange", label="real chips' range")
            axes.plot(phases, smoothed(ours[index]), color="black", linewidth=0.6, label="sidsynth")
            axes.set(title=f"{model}, {name}", xlabel="phase", ylabel="OSC3")
            axes.label_outer()
        errors = (f"{np.abs(readings - real).mean():.2f}" for readings in (ours, theirs))
        rows.append([model, *errors, *(f"{np.mean(readings == real):.1%}" for readings in (ours, theirs))])
    figure.axes[0].legend(fontsize="small")
    figure.savefig(IMAGES / "sid-combined.png", dpi=100)
    print_table("Combined waveforms", ["model", "mean error", "reSIDfp's", "bytes equal", "reSIDfp's"], rows)


def compare_with_residfp():
    distances = [scene_distances_db(model, PEER_FCS) for model in MODELS]
    rows = [[name, *(f"{by_scene[name]:.1f}" for by_scene in distances)] for name in SCENES]
    print_table("Mean gap to reSIDfp in third octaves, dB", ["scene", *MODELS], rows)
    rows = [[model, *(f"{inharmonic_db(chip(model)):.1f}" for chip in (Sid, Residfp))] for model in MODELS]
    print_table("Inharmonic energy of a sawtooth at 30001, dB", ["model", "sidsynth", "reSIDfp"], rows)


def compare_with_circuit(shared):
    circuit, rows = Circuit(shared), []
    for peer_fc in PEER_FCS:
        hz = cutoff_hz(Residfp, peer_fc)
        modelled = circuit.high_pass_db(hz)
        chips = high_pass_db(Sid, matching_fc("6581", peer_fc)), high_pass_db(Residfp, peer_fc)
        bass = (f"{gains[0]:.1f}" for gains in (modelled, *chips))
        rows.append([f"{hz:.0f} Hz", *bass, *(f"{np.abs(gains - modelled).mean():.1f}" for gains in chips)])
    print_table(
        f"A loud 6581 high-pass, beside a circuit whose amplifiers have a gain of {circuit.gain:.1f}, dB",
        ["cutoff", "circuit's bass", "sidsynth's", "reSIDfp's", "sidsynth's mean gap", "reSIDfp's"],
        rows,
    )


if __name__ == "__main__":
    for compare in compare_traces, compare_cutoffs, compare_combined:
        compare(Path(sys.argv[1]) / "reference/hardware")
    compare_with_residfp()
    compare_with_circuit(Path(sys.argv[1]))
