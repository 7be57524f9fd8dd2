from collections import Counter

import numpy as np

from synth.demo import demo_song
from synth.engine.playback import render_song
from tests.support import measure
from tests.support.smf import starts_note


def test_the_demo_ends_each_note_that_it_starts():
    song = demo_song()
    started = Counter((message[0] & 0xF, message[1]) for _, message in song.events if starts_note(message))
    ended = Counter((message[0] & 0xF, message[1]) for _, message in song.events if message[0] >> 4 == 8)
    assert started == ended
    assert song.events[-1][0] <= song.seconds


def test_the_demo_sounds_throughout_and_dies_away():
    audio = np.concatenate(list(render_song(demo_song(), 48_000)))
    assert 12 <= len(audio) / 48_000 < 14
    assert min(measure.rms(second) for second in np.split(audio[: 11 * 48_000], 11)) > 0.02
    assert measure.peak(audio) < 1
    assert measure.peak(audio[-100:]) < 0.001
