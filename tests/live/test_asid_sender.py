"""The sender's pace, on a clock that the test sets."""

from pathlib import Path

import numpy as np
import pytest

from synth.engine.playback import load_song
from synth.hardware.score import song_score
from synth.live.asid_sender import AsidSender, Burst
from synth.live.asid_tune import AsidTune
from synth.tunes.sid import sid_file
from tests.support import sid_files
from tests.support.asid_receiver import attack_milliseconds, timed_writes
from tests.support.playing import TRIANGLE
from tests.support.real_chips import CONTROLS, ONE_SID, preset_of, song_file

ONE = ("8580",)


def sent(bursts, seconds, stalls=()):
    """Timed messages. The sender wakes every millisecond, but for the stalls: (start, end)."""
    messages, now = [], 0
    sender = AsidSender(lambda message: messages.append((now, message)))
    sender.add(bursts)
    for now in np.arange(0, seconds, 0.001):
        if not any(start < now < end for start, end in stalls):
            sender.send_due(now)
    return messages


def test_no_attack_is_late_on_a_cable_even_when_the_sender_is_held_up(tmp_path):
    sound = preset_of(
        tmp_path, TRIANGLE.replace("decay = 0", "decay = 9").replace("release = 0", "release = 10")
    )
    song = song_file(
        tmp_path / "song.mid", [(0.13 * i, 0.1, key + i, 100) for i in range(25) for key in (40, 55, 70)]
    )
    frames = song_score(load_song(song), ONE_SID, sound).frames
    bursts = [
        Burst(i / ONE_SID.frames_per_second, ONE, [enumerate(frame[0])]) for i, frame in enumerate(frames)
    ]
    writes = timed_writes(
        sent(bursts, 4, stalls=[(start, start + 0.025) for start in np.arange(0.1, 3, 0.37)])
    )
    attacks = [ms for control in CONTROLS for ms in attack_milliseconds(writes, control)]
    assert len(attacks) == 75
    assert max(attacks) < 2.5


def test_a_flood_is_merged_to_a_cables_rate_and_ends_up_right():
    values = np.random.default_rng(4).integers(0, 256, (1000, 25)).tolist()
    messages = sent([Burst(i / 500, ONE, [enumerate(each)]) for i, each in enumerate(values)], 2.2)
    for start, _ in messages:
        assert sum(len(message) for at, message in messages if start <= at < start + 1) <= 3125 + 70
    assert (
        list(dict(sorted(dict(write[1:] for write in timed_writes(messages)).items())).values()) == values[-1]
    )


def test_a_source_that_stalls_is_silenced_and_comes_back():
    gates = []
    sender = AsidSender(lambda message: gates.extend(w[2] for w in timed_writes([(0, message)]) if w[1] == 4))
    for now, bursts in [(0, [Burst(0, ONE, [[(4, 0x21)]])]), (0.5, []), (1, [Burst(1, ONE, [[]])])]:
        sender.add(bursts)
        sender.send_due(now)
    assert gates == [0x21, 0x20, 0x21]


def tune_of(play):
    source = (
        f"init: {sid_files.store(0xD418, 15)}; {sid_files.note()}; rts; play: inc $FB; lda $FB; {play}; rts"
    )
    tune = AsidTune(sid_file.read(Path("a.sid"), sid_files.make(source), None))
    tune.read_ahead(0)
    return tune


@pytest.mark.parametrize("block_seconds", [0.0013, 0.0213, 0.17])
def test_each_call_of_a_tunes_player_is_one_burst_in_any_block_size(block_seconds):
    tune = tune_of("sta $D400; sta $D402; sta $D416")
    bursts = [
        burst
        for place in np.arange(0.5, 2, block_seconds)
        for burst in tune.bursts(place, 100 + place, frozenset())
    ]
    assert len(bursts[0].writes[0]) == 25
    calls = [burst for burst in bursts[1:] if burst.writes[0]]
    assert {len(burst.writes[0]) for burst in calls} == {3}
    assert np.diff([burst.time for burst in calls]) == pytest.approx(0.01995, abs=2e-4)


def test_a_seek_sends_the_whole_state_and_a_muted_voice_has_no_gate():
    tune = tune_of("sta $D400")
    tune.bursts(0.5, 0, frozenset())
    state = dict(tune.bursts(5, 0, frozenset())[0].writes[0])
    assert (len(state), state[4]) == (25, 0x21)
    assert any(dict(burst.writes[0]).get(4) == 0 for burst in tune.bursts(5.05, 0, frozenset([0])))


def test_samples_are_left_out():
    tune = tune_of("ldx #14; again: stx $D418; dex; bne again")
    assert tune.has_samples
    assert {
        value
        for burst in tune.bursts(1, 0, frozenset()) + tune.bursts(1.2, 0, frozenset())
        for register, value in burst.writes[0]
        if register == 24
    } == {15}
