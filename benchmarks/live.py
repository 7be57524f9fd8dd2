"""Missed blocks on JACK at 128 frames with 16 notes, with and without a busy Python thread.

The peer is the same engine behind a Python callback. The cases take turns, so that a busy spell on the
machine meets them all.

Then the timing of MIDI at 1024 frames. The peer is the same session with its time stamps left out.
"""

import os
import random
import subprocess
import threading
import time
from contextlib import contextmanager

import numpy as np

from benchmarks.timing import print_table
from synth.engine.engine import Engine
from synth.live import portaudio
from synth.live.audio_output import AudioSettings
from synth.live.bridge import now
from synth.live.native_noise import native_noise_hidden
from synth.live.notices import Notices
from synth.live.session import Session, SessionSettings
from synth.sound.library import load_preset
from tests.support.jack import JackServer, environment

RATE, BLOCK = 48000, 128
ROUNDS, ROUND_SECONDS = 5, 2
TIMING_BLOCK, TIMING_EVENTS = 1024, 100
CHORD = [bytes([0x90, note, 100]) for note in range(40, 88, 3)]


@contextmanager
def session_playing():
    with Session(SessionSettings(load_preset("violin"), audio=AudioSettings("JACK")), Notices()) as session:
        session.start()
        session.send(CHORD)
        yield session


@contextmanager
def sidsynth_playing():
    """Yields a function that counts the blocks played so far."""
    with session_playing() as session:
        yield lambda: session.status().blocks


@contextmanager
def python_callback_playing():
    import sounddevice

    engine, blocks = Engine(RATE, load_preset("violin")), 0
    for message in CHORD:
        engine.send(message)

    def callback(output, frames, *_):
        nonlocal blocks
        output[:] = engine.render(frames)
        blocks += 1

    [device] = portaudio.choose_devices(portaudio.output_devices(), "JACK")
    with sounddevice.OutputStream(device=device.index, channels=2, latency="low", callback=callback):
        yield lambda: blocks
    portaudio.shut_down()


def count_blocks(blocks_played, is_busy):
    """The blocks that were due in a round, and those played."""
    done = threading.Event()

    def spin():
        while is_busy and not done.is_set():
            sum(range(1000))

    thread = threading.Thread(target=spin)
    start_blocks, start = blocks_played(), time.monotonic()
    thread.start()
    time.sleep(ROUND_SECONDS)
    done.set()
    thread.join()
    return (time.monotonic() - start) * RATE / BLOCK, blocks_played() - start_blocks


def one_round(playing):
    with playing() as blocks_played:
        time.sleep(0.5)
        return [count_blocks(blocks_played, is_busy) for is_busy in (False, True)]


def summary(name, rounds):
    row = [name]
    for case in zip(*rounds, strict=True):
        due, played = map(sum, zip(*case, strict=True))
        missed = max(round(due - played), 0)
        row.append(f"{missed} ({missed / due:.1%})")
    return row


def spacing_errors(session, send):
    """In ms, between the events' frames and the moments at which they were sent."""
    dice, sent, frames = random.Random(1), [], []
    read_obeyed = session._bridge.read_obeyed
    session._bridge.read_obeyed = lambda: frames.extend(frame for frame, _ in read_obeyed()) or []
    for _ in range(TIMING_EVENTS):
        time.sleep(dice.uniform(0.005, 0.06))
        sent.append(now())
        send(bytes([0xB0, 20, 0]))
    time.sleep(0.5)
    session._bridge.read_obeyed = read_obeyed
    return 1000 * np.abs(np.diff(frames) / RATE - np.diff(sent))


def midi_timing():
    def unstamped(message):
        with session.engine() as engine:
            engine.send(message)

    with JackServer(TIMING_BLOCK, RATE, synchronous=False, realtime=True) as server, native_noise_hidden():
        os.environ.update(environment(server.name))
        with session_playing() as session:
            time.sleep(1)
            cases = {"Stamped": lambda message: session.send([message]), "At the next block": unstamped}
            rounds = [[spacing_errors(session, send) for send in cases.values()] for _ in range(3)]
    rows = [
        [name, *(f"{error:.2f} ms" for error in np.percentile(np.concatenate(errors), [50, 95, 100]))]
        for name, errors in zip(cases, zip(*rounds, strict=True), strict=True)
    ]
    title = f"Error in the spacing of {3 * TIMING_EVENTS} MIDI events: JACK, {TIMING_BLOCK} frames, {RATE} Hz"
    print_table(title, ["Events", "Median", "95th percentile", "Worst"], rows)


def run():
    missed_blocks()
    midi_timing()


def missed_blocks():
    with JackServer(BLOCK, RATE, synchronous=False, realtime=True) as server, native_noise_hidden():
        os.environ.update(environment(server.name))
        rounds = [[one_round(sidsynth_playing), one_round(python_callback_playing)] for _ in range(ROUNDS)]
    rows = [*map(summary, ["sidsynth", "Python callback"], zip(*rounds, strict=True))]
    may_be_realtime = subprocess.run(["chrt", "--fifo", "10", "true"], capture_output=True).returncode == 0
    priority = "real-time priority" if may_be_realtime else "no real-time priority (not permitted here)"
    blocks = ROUNDS * ROUND_SECONDS * RATE // BLOCK
    title = f"Missed blocks of {blocks}: JACK, {BLOCK} frames, {RATE} Hz, {len(CHORD)} notes, {priority}"
    print_table(title, ["Callback", "Alone", "Beside a busy Python thread"], rows)
