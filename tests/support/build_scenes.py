"""A program for any build's own Python, so it needs only what a wheel brings.

    build_scenes.py FILE.npz SECONDS

saves each scene's last second in the file, and prints as JSON the vector path and each scene's CPU time.
"""

import json
import sys
import time

import mido
import numpy as np

import synth
from synth._native import lib

RATE = 48_000
# A preset, and the notes in its chord.
SCENES = {
    "6581": ("pwm-pad", 8),
    "8580": ("glass-pad", 8),
    "PSG": ("buzzer-pad", 4),
    "Effects": ("cloud-pad", 1),
}


def second_of_chord(instrument, notes):
    for kind, frames in (("note_on", RATE * 3 // 4), ("note_off", RATE // 4)):
        for note in range(notes):
            instrument.send(mido.Message(kind, note=40 + 3 * note, velocity=90))
        yield instrument.render(frames)


def main(path, seconds):
    samples, cpu_seconds = {}, {}
    for name, (preset, notes) in SCENES.items():
        instrument = synth.Synth(preset, sample_rate=RATE)
        start = time.process_time()
        for _ in range(int(seconds)):
            samples[name] = np.concatenate(list(second_of_chord(instrument, notes)))
        cpu_seconds[name] = time.process_time() - start
    np.savez(path, **samples)
    print(
        json.dumps(
            {"package": synth.__file__, "vector_path": lib.cpu_best_path(), "cpu_seconds": cpu_seconds}
        )
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
