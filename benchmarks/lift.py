"""How like each tune its lifted song is, beside its notes on a plain pulse; and how long a lift takes."""

import os
import sys
import tempfile
import warnings
from pathlib import Path

import mido
import numpy as np

from benchmarks.timing import print_table
from benchmarks.tunes import cpu_seconds
from synth import render
from synth.lift.folder import SONG, write_folder
from synth.lift.lifting import lift
from synth.limits import LIFT_SECONDS
from tests.support.tune_likeness import likeness

RATE, SECONDS = 48_000, 30
FAMILIES = {"C64 tunes": ["sid"], "PSG logs": ["ym", "vgm", "psg"]}
TIMED = ["Commando", "Andropolis", "Garage_Party_Jam_2SID", "286AT_Heist"]
PLAIN = "[envelope]\ndecay = 0\nsustain = 15\nrelease = 0\n\n[osc1]\nfiltered = false\n"


def notes_alone(song, path):
    """On channel 1, since a song with a preset still has drums on 10."""
    kept = mido.MidiFile(song)
    for track in kept.tracks:
        for place, message in enumerate(track):
            if message.type.startswith("note"):
                track[place] = message.copy(channel=0)
            elif not message.is_meta:
                track[place] = mido.MetaMessage("marker", time=message.time)
    kept.save(path)
    return path


def measured(tune):
    """The likeness, that of the plain pulse, and the number of presets."""
    with tempfile.TemporaryDirectory() as name, warnings.catch_warnings(action="ignore"):
        folder, lifted = Path(name), lift(tune)
        write_folder(lifted, folder)
        (folder / "plain.toml").write_text(PLAIN)
        original = render(tune, None, RATE, 2 * SECONDS)[: SECONDS * RATE]  # before it fades out
        song = render(folder / SONG, None, RATE, SECONDS)
        plain = render(notes_alone(folder / SONG, folder / "plain.mid"), folder / "plain.toml", RATE, SECONDS)
    return likeness(original, song, RATE), likeness(original, plain, RATE), len(lifted.presets)


def row(name, figures):
    return [name, f"{figures[0]:.2f}", f"{figures[1]:.2f}", f"{figures[2]:g}"]


def run():
    tunes = Path(os.environ.get("SIDSYNTH_REFERENCE", "")).resolve() / "tunes"
    if not (tunes / "sid").is_dir():
        print("\nThe lift benchmark needs SIDSYNTH_REFERENCE naming a folder with tunes/sid.")
        return
    for family, folders in FAMILIES.items():
        paths = sorted(path for folder in folders for path in (tunes / folder).rglob("*.*"))
        results = {path.stem: measured(path) for path in paths}
        rows = [
            *(row(*each) for each in results.items()),
            row("Median", np.median([*results.values()], axis=0)),
        ]
        good = sum(figures[0] >= 0.75 for figures in results.values())
        title = f"{family}: likeness over {SECONDS} s; {good} of {len(results)} reach 0.75"
        print_table(title, ["Tune", "Lifted", "Plain pulse", "Presets"], rows)

    def seconds(name, command, length):
        output = "out" if command == "lift" else "out.wav"
        return cpu_seconds(
            sys.executable,
            "-m",
            "synth",
            command,
            tunes / f"sid/{name}.sid",
            "-o",
            output,
            f"--seconds={length}",
        )

    runs = [("lift", LIFT_SECONDS), ("lift", 4 * LIFT_SECONDS), ("render", LIFT_SECONDS)]
    print_table(
        "CPU seconds, start-up included",
        ["Tune", *(f"{command} {length} s" for command, length in runs)],
        [[name, *(f"{seconds(name, *each):.1f}" for each in runs)] for name in TIMED],
    )
