"""Stamped events against a stand-in source and a stand-in sound card, on a clock of the test's own."""

import random
from itertools import count

import mido
import numpy as np
import pytest
import soundfile

from synth.engine.commands import keyboard_midi
from synth.engine.engine import Engine
from synth.live.bridge import Bridge
from synth.live.notices import Notices
from synth.live.performance import Performance
from synth.live.recorder import Recorder
from synth.sound.library import load_preset
from tests.support.midi_rig import MidiRig

RATE, BLOCK = 48000, 1024
PERIOD = BLOCK / RATE
START = 5000.0
KNOB = "b01400"


# Each card yields the time of a call and the frames that it asks for.
def steady(dice, speed=1.0):
    return ((n * PERIOD / speed, BLOCK) for n in count())


def late(dice):
    return ((n * PERIOD + dice.uniform(0, 0.008), BLOCK) for n in count())


def fast(dice):
    return steady(dice, 1.0005)


def slow(dice):
    return steady(dice, 0.9995)


def bursts(dice):
    return ((n // 4 * 4 * PERIOD + n % 4 * 0.001, BLOCK) for n in count())


def long_bursts(dice):
    return ((n // 10 * 10 * PERIOD + n % 10 * 0.001, BLOCK) for n in count())


def mismatched(dice):
    """A server with a period of 940 frames."""
    return ((n * BLOCK // 940 * 940 / RATE, BLOCK) for n in count())


def varying(dice):
    frame = 0
    while True:
        size = dice.choice([64, 300, 512, BLOCK])
        yield frame / RATE, size
        frame += size


def play(bridge, calls, script):
    """`script` has times and messages. They are polled every millisecond, as a session does."""
    rig = MidiRig("keys")
    waiting = list(script)
    for at, frames in calls:
        while waiting and waiting[0][0] <= at - 0.001:
            arrival, message = waiting.pop(0)
            rig.now = START + arrival
            rig.send("keys", message)
        for arrival, message, _ in rig.inputs.read():
            bridge.keyboard.add_stamped(keyboard_midi(message), arrival)
        bridge.keyboard.flush()
        bridge.render(frames, START + at)
        if at > script[-1][0] + 0.5:
            return


def delays(calls, times):
    """From each arrival to the place of its frame in the stream."""
    bridge = Bridge(Engine(RATE))
    play(bridge, calls, [(time, KNOB) for time in times])
    return np.array([frame for frame, _ in bridge.read_obeyed()]) / RATE - times


@pytest.mark.parametrize("card", [steady, late, fast, slow, bursts, long_bursts, mismatched, varying])
@pytest.mark.parametrize("seed", range(2))
def test_events_keep_their_spacing_however_the_card_calls(card, seed):
    dice = random.Random(seed)
    times = sorted(dice.uniform(1, 7) for _ in range(150))
    assert np.abs(np.diff(delays(card(dice), times))).max() < 0.002


def test_the_delay_is_one_block_and_two_milliseconds():
    assert delays(steady(None), np.arange(0.1, 1, 0.013)) == pytest.approx(PERIOD + 0.002, abs=1 / RATE)


@pytest.mark.parametrize(("gap", "recovery"), [(PERIOD, 2.1), (0.1, 0.05), (3, 0.05)])
def test_time_that_a_dropout_lost_does_not_stay_as_delay(gap, recovery):
    calls = ((at + gap * (at > 1), frames) for at, frames in steady(None))
    times = 1 + gap + recovery + np.arange(0, 0.3, 0.013)
    assert delays(calls, times) + gap == pytest.approx(PERIOD + 0.002, abs=1e-4)


def test_notes_and_the_transport_have_their_true_spacing_in_the_audio_and_the_midi_take(tmp_path):
    engine = Engine(RATE, load_preset("organ"))
    bridge = Bridge(engine)
    recorder = Recorder(bridge, Notices(), Performance(engine))
    recorder.start(tmp_path / "take.wav")
    starts = np.array([0.3, 0.911, 1.507, 2.135, 2.74])
    script = [(0.1, "f20400"), (0.11, "fb"), (0.12, "fc"), (0.13, "fa")]
    script += [each for at in starts for each in ((at, "904564"), (at + 0.05, "804500"))]
    play(bridge, late(random.Random(1)), script)
    recorder.stop()

    loud = np.flatnonzero(np.abs(soundfile.read(tmp_path / "take.wav")[0][:, 0]) > 0.01)
    onsets = loud[np.diff(loud, prepend=-RATE) > RATE // 10] / RATE
    assert np.diff(onsets) == pytest.approx(np.diff(starts), abs=0.002)
    take = list(mido.MidiFile(tmp_path / "take.mid"))
    times = np.cumsum([message.time for message in take])
    assert np.diff(times[[each.type == "note_on" for each in take]]) == pytest.approx(
        np.diff(starts), abs=0.002
    )
    cues = b"".join(bytes(each.data) for each in take if each.type == "sysex")
    assert all(b'"system":[%s]' % each in cues for each in (b"242,4,0", b"251", b"252", b"250"))
