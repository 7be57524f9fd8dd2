"""One SID beside reSIDfp (pyresidfp, in its RESAMPLE mode)."""

from dataclasses import dataclass
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import numpy as np

from benchmarks.timing import PATHS, cpu_seconds, print_table
from synth import Sid
from tests.support.c_programs import OPTIMISED
from tests.support.sid_scenes import (
    CLOCK,
    FC_HI,
    GATE,
    LOWPASS,
    MODE_VOL,
    NOISE,
    PULSE,
    RATE,
    RING,
    SAWTOOTH,
    SYNC,
    TRIANGLE,
    Residfp,
    set_filter,
    set_voice,
)

SECONDS, ROUNDS = 1, 5
CHORD, HIGHEST = (7493, 9441, 11227), (65535, 60001, 55003)
PLAIN = (SAWTOOTH, PULSE, TRIANGLE)


@dataclass
class Scene:
    """Three filtered voices, and one register that is written `write_hz` times a second."""

    waveforms: tuple[int, ...] = PLAIN
    frequencies: tuple[int, ...] = CHORD
    model: str = "6581"
    register: int = FC_HI
    values: range = range(64, 192)
    write_hz: int = 50

    def set_up(self, chip):
        set_filter(chip, fc=1024, resonance=10, routing=7, mode=LOWPASS)
        for voice, (frequency, waveform) in enumerate(zip(self.frequencies, self.waveforms, strict=True)):
            set_voice(chip, voice, frequency, waveform | GATE, attack_decay=0x09, sustain_release=0xA9)
        return chip

    def play(self, chip):
        register, cycles = self.register, CLOCK // self.write_hz
        for value in islice(cycle(self.values), SECONDS * self.write_hz):
            chip.write(register, value)
            chip.clock(cycles)

    def timed_writes(self):
        """What `play` does, as the arguments of Sid.play."""
        count, cycles = SECONDS * self.write_hz, CLOCK // self.write_hz
        columns = np.arange(count) * cycles, np.full(count, self.register), np.resize(self.values, count)
        return np.column_stack(columns), count * cycles


SCENES = {
    "6581, saw, pulse and triangle": Scene(),
    "8580, the same": Scene(model="8580"),
    "sync": Scene((SAWTOOTH | SYNC,) * 3),
    "sync, highest notes": Scene((SAWTOOTH | SYNC,) * 3, HIGHEST),
    "ring": Scene((TRIANGLE | RING,) * 3),
    "noise, fastest": Scene((NOISE,) * 3, HIGHEST),
    "combined waveforms": Scene((SAWTOOTH | TRIANGLE, PULSE | TRIANGLE, PULSE | SAWTOOTH)),
    "8 kHz volume writes": Scene(register=MODE_VOL, values=range(LOWPASS, LOWPASS + 16), write_hz=8000),
}


class Recorder(bytearray):
    def write(self, register, value):
        self.extend((register, value))


def seconds_in_c(scene, path):
    program, writes = Path(__file__).with_name("sid_speed.c"), bytes(scene.set_up(Recorder()))
    changes = CLOCK // scene.write_hz, scene.register, scene.values.start, len(scene.values)
    runs = (OPTIMISED.run(program, path, scene.model, SECONDS, *changes, stdin=writes) for _ in range(ROUNDS))
    return min(map(float, runs))


def row(name, scene):
    jobs = [partial(scene.play, scene.set_up(chip(scene.model))) for chip in (Sid, Residfp)]
    in_one_call = partial(scene.set_up(Sid(scene.model)).play, *scene.timed_writes())
    ours, theirs, played = cpu_seconds(*jobs, in_one_call, rounds=ROUNDS)
    by_path = [seconds_in_c(scene, path) for path in range(len(PATHS))]
    ratios = [f"{theirs / seconds:.1f}" for seconds in (ours, played, *by_path)]
    return [name, f"{SECONDS / ours:.0f}", f"{SECONDS / theirs:.1f}", *ratios]


def run():
    print_table(
        f"One SID at {RATE} Hz, three filtered voices: times real time, "
        "then the ratio to pyresidfp from a Python loop, from one call of play(), and from C on each path",
        ["scene", "sidsynth", "pyresidfp", "loop", "play()", *PATHS],
        [row(*named) for named in SCENES.items()],
    )
