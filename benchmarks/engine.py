"""The cost of notes, the slowest blocks, the time to start, and memory in a long render."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import mido
import numpy as np

from benchmarks import sid
from benchmarks.timing import cpu_seconds, print_table
from synth._native import ffi, lib
from synth.engine.engine import Engine
from synth.sound.preset_file import preset_from_document
from tests.support.sid_scenes import Residfp

RATE, BLOCK = 48_000, 64
BLOCKS = 2 * RATE // BLOCK
THREE_FILTERED_OSCILLATORS = {
    "chip": "6581",
    "voice": {"polyphony": 128},
    "envelope": {"sustain": 15},
    "osc1": {"waveform": "saw"},
    "osc2": {"waveform": "pulse", "detune": 7},
    "osc3": {"waveform": "triangle", "interval": -12},
    "filter": {"cutoff": 1500, "resonance": 8},
    "routes": [{"source": "lfo1", "target": "cutoff", "amount": 1}],
}
EFFECTS = {"chorus": {"mix": 30}, "delay": {"mix": 25, "ping_pong": True}, "reverb": {"mix": 20}}
COMMAND = [sys.executable, "-m", "synth"]


def block_renderer(notes, effects=()):
    """Calls C directly, as the audio callback does, so that making an array is not counted."""
    content = THREE_FILTERED_OSCILLATORS | {name: EFFECTS[name] for name in effects}
    engine = Engine(RATE, preset_from_document(content, "benchmark"))
    for note in range(notes):
        engine.send(bytes([0x90 | note // 32, 48 + note % 32, 100]))
    return partial(lib.engine_process, engine.handle, ffi.NULL, ffi.new("float[]", 2 * BLOCK), BLOCK)


def render_blocks(render):
    for _ in range(BLOCKS):
        render()


def block_times(render):
    times = np.empty(10 * BLOCKS)
    for index in range(len(times)):
        start = time.perf_counter()
        render()
        times[index] = time.perf_counter() - start
    return times


def notes_table():
    counts = (0, 1, 16, 32, 128)
    renderers = [block_renderer(count) for count in counts]
    scene = sid.Scene()
    peer = partial(scene.play, scene.set_up(Residfp()))
    *seconds, peer_seconds = cpu_seconds(*(partial(render_blocks, render) for render in renderers), peer)
    peer_load = 100 * peer_seconds / sid.SECONDS
    loads = [100 * spent * RATE / (BLOCKS * BLOCK) for spent in seconds]
    rows = [
        [
            f"{count} notes",
            f"{load:.2f}",
            f"{peer_load * count / load:.0f}" if count else "",
            *(f"{micros:.0f}" for micros in 1e6 * np.percentile(block_times(render), [50, 99.9])),
        ]
        for count, load, render in zip(counts, loads, renderers, strict=True)
    ]
    print_table(
        f"Three filtered 6581 oscillators a note, in blocks of {BLOCK} frames ({1e6 * BLOCK / RATE:.0f} us)",
        ["", "% of a core", "chips for one reSIDfp", "median us", "99.9th percentile us"],
        rows,
    )


def effects_table():
    """A note's cost is taken from a chord of 32, where it is lowest."""
    choices = {name: [name] for name in EFFECTS} | {"all three": list(EFFECTS)}
    renderers = [block_renderer(0), block_renderer(32), block_renderer(1)]
    renderers += [block_renderer(1, effects) for effects in choices.values()]
    idle, chord, dry, *wet = cpu_seconds(*(partial(render_blocks, render) for render in renderers))
    note = (chord - idle) / 32
    print_table(
        "What effects add to one such note",
        ["", "% of a core", "notes"],
        [
            [name, f"{100 * (spent - dry) * RATE / (BLOCKS * BLOCK):.2f}", f"{(spent - dry) / note:.1f}"]
            for name, spent in zip(choices, wet, strict=True)
        ],
    )


def write_song(path, seconds):
    track = mido.MidiTrack()
    for step in range(round(seconds * 4)):
        note = 48 + step * 7 % 24
        track += [mido.Message("note_on", note=note), mido.Message("note_off", note=note, time=240)]
    mido.MidiFile(tracks=[track]).save(path)


def measure(*command):
    """Wall seconds and peak resident megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    with Path(f"/proc/{process.pid}/status").open() as status:
        kilobytes = 0
        # The kernel's figure for a finished child starts from its parent's size, so it is read on the way.
        while os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None:
            status.seek(0)
            kilobytes = next((int(line.split()[1]) for line in status if line.startswith("VmHWM")), kilobytes)
            time.sleep(0.002)
    if process.wait():
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, kilobytes / 1000


def commands_table():
    with tempfile.TemporaryDirectory() as folder:
        song, wav = Path(folder, "song.mid"), Path(folder, "song.wav")
        rows = []
        for name, seconds, rounds in (
            ("a quarter second", 0.25, 5),
            ("3 minutes", 180, 1),
            ("30 minutes", 1800, 1),
        ):
            write_song(song, seconds)
            rows.append(
                [f"render {name}", *min(measure(*COMMAND, "render", song, "-o", wav) for _ in range(rounds))]
            )
    rows.append(
        ["Python importing numpy", *min(measure(sys.executable, "-c", "import numpy") for _ in range(5))]
    )
    print_table(
        "Whole commands",
        ["", "seconds", "peak MB"],
        [[name, f"{s:.2f}", f"{mb:.0f}"] for name, s, mb in rows],
    )


def run():
    notes_table()
    effects_table()
    commands_table()
