"""One YM2149 beside Ayumi (pyayay). The YM's envelope has twice the AY's steps, so it is the harder chip."""

from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import PATHS, cpu_seconds, print_table
from synth import Psg
from tests.support.c_programs import OPTIMISED
from tests.support.psg_scenes import CLOCK, FROM_ENVELOPE, LEVEL, Ayumi, scene, set_up

RATE, SECONDS, ROUNDS = 48_000, 2, 7
WRITE_HZ = 8000
MUSIC = scene([254, 339, 427], noise=8, envelope=(300, 14), levels=(15, 13, FROM_ENVELOPE))
SCENES = {
    "three tones, noise and envelope": MUSIC,
    "three tones of period 0 and 1": scene([0, 1, 1], levels=(15, 15, 15)),
    "fastest noise": scene(noise=1),
    "fastest envelope": scene(envelope=(1, 14), levels=(FROM_ENVELOPE, 0, 0)),
    "fastest everything": scene([1, 2, 3], noise=1, envelope=(1, 14), levels=(FROM_ENVELOPE,) * 3),
}


def seconds_in_c(registers, path, rate=RATE, piece=4096, write_volume=False):
    program = Path(__file__).with_name("psg_speed.c")
    arguments = path, rate, CLOCK, SECONDS, piece, int(write_volume)
    pairs = bytes(byte for pair in registers.items() for byte in pair)
    return min(float(OPTIMISED.run(program, *arguments, stdin=pairs)) for _ in range(ROUNDS))


def chips(registers):
    return [set_up(chip("ym2149", sample_rate=RATE), registers) for chip in (Psg, Ayumi)]


def row(name, ours, theirs, by_path):
    ratios = [f"{theirs / seconds:.1f}" for seconds in (ours, *by_path)]
    return [name, f"{SECONDS / ours:.0f}", f"{SECONDS / theirs:.0f}", *ratios]


def steady_row(name, registers):
    jobs = [partial(chip.render, SECONDS * RATE) for chip in chips(registers)]
    by_path = [seconds_in_c(registers, path) for path in range(len(PATHS))]
    return row(name, *cpu_seconds(*jobs, rounds=ROUNDS), by_path)


def volume_write_rows():
    """From Python the calls cost more than either chip, so each also takes all the writes in one call."""
    writes, piece = SECONDS * WRITE_HZ, RATE // WRITE_HZ
    ours, ayumi = chips(scene())

    def from_python(chip):
        for index in range(writes):
            chip.write(LEVEL, index % 16)
            chip.render(piece)

    values, skipped = np.zeros((writes, 14), np.uint8), np.ones((writes, 14), bool)
    values[:, LEVEL], skipped[:, LEVEL] = np.arange(writes) % 16, False
    out = np.empty((2, SECONDS * RATE), np.float32)
    timed = np.column_stack([np.arange(writes) * CLOCK // WRITE_HZ, np.full(writes, LEVEL), values[:, LEVEL]])
    *called, played, compiled = cpu_seconds(
        partial(from_python, ours),
        partial(from_python, ayumi),
        partial(ours.play, timed, SECONDS * CLOCK),
        partial(ayumi.chip.render_psg, values, skipped, *out, WRITE_HZ),
        rounds=ROUNDS,
    )
    by_path = [seconds_in_c(scene(), path, piece=piece, write_volume=True) for path in range(len(PATHS))]
    return [
        row("8 kHz volume writes, one call of play()", played, compiled, []) + [""] * len(PATHS),
        row("8 kHz volume writes, compiled loop", by_path[-1], compiled, by_path),
        row("8 kHz volume writes, Python loop", *called, []) + [""] * len(PATHS),
    ]


def run():
    print_table(
        f"One PSG at {RATE} Hz: times real time, then the ratio to pyayay as installed and on each path",
        ["scene", "sidsynth", "pyayay", "ratio", *PATHS],
        [*(steady_row(*named) for named in SCENES.items()), *volume_write_rows()],
    )
