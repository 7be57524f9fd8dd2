"""Draws a contact sheet of spectrograms for each category of factory presets, or for those named.

python -m scripts.draw_presets FOLDER [CATEGORY|PRESET ...]
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from scripts.spectrogram import draw_spectrogram
from synth.sound.preset import CATEGORIES
from tests.support.bank import KITS, SOUNDS, ZONED, Audition, usual_notes
from tests.support.measure import mono
from tests.support.playing import RATE

COLUMNS = 6


def example(preset):
    """One note; for a kit its first keys, and for other zones a soft low note and a hard high one."""
    audition, note = Audition(), usual_notes(preset)[0]
    if preset.key in KITS:
        return np.concatenate([audition.note(preset, key, 0.3) for key in range(35, 52)])
    if preset.zones:
        notes = (note - 12 * (note > 48), 45), (note + 12, 120)
        return np.concatenate([audition.note(preset, key, 1, 0.6, velocity=hard) for key, hard in notes])
    if preset.category == "drums":
        return audition.note(preset, note, 0.2, 0.4)
    return audition.note(preset, note, 1.5, 1.5 if preset["delay.mix"] or preset["reverb.mix"] else 0.6)


def draw_preset(axes, preset):
    """With its waveform along the bottom."""
    audio = example(preset)
    draw_spectrogram(axes, audio, RATE, 512 if preset.category == "drums" else 2048)
    axes.set_title(f"{preset.key} ({preset.chip})")
    strip = axes.inset_axes((0, -0.32, 1, 0.3), xlim=(0, len(audio)), ylim=(-0.5, 0.5), xticks=[], yticks=[0])
    strip.plot(mono(audio), linewidth=0.3)
    axes.set_xticks([])


def draw_sheet(presets, path):
    rows = -(-len(presets) // COLUMNS)
    figure = Figure((3.3 * COLUMNS, 3 * rows))
    figure.subplots_adjust(0.02, 0.3 / rows, 0.99, 1 - 0.1 / rows, 0.14, 0.5)
    for place, preset in enumerate(presets, 1):
        draw_preset(figure.add_subplot(rows, COLUMNS, place), preset)
    figure.savefig(path)


if __name__ == "__main__":
    folder, *names = sys.argv[1:]
    Path(folder).mkdir(parents=True, exist_ok=True)
    presets = SOUNDS | ZONED | KITS
    for category in CATEGORIES:
        chosen = [
            preset
            for preset in presets.values()
            if preset.category == category and (not names or category in names or preset.key in names)
        ]
        if chosen:
            draw_sheet(chosen, Path(folder) / f"{category}.png")
