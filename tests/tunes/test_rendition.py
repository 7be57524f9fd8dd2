import itertools

import numpy as np
import pytest

from synth.errors import InputError
from synth.tunes.rendition import USUAL_SECONDS, Rendition
from synth.tunes.tune import Block, Tune
from tests.support.measure import peak

RATE = 22050


def tone(level=0.5, for_seconds=None, then_fails=False, **facts):
    """Silent after `for_seconds`."""

    def play(rate):
        block = np.tile(np.float32([[level], [-level]]), (rate // 2, 2))
        for second in itertools.count():
            is_over = for_seconds is not None and second >= for_seconds
            if is_over and then_fails:
                raise InputError("it hangs")
            yield Block(block * np.float32(not is_over), ())

    return Tune(play, "test", **facts)


def heard(rendition):
    return np.concatenate(list(rendition.audio()))


@pytest.mark.parametrize(
    ("facts", "wanted", "seconds", "fade"),
    [
        ({"is_endless": True}, None, USUAL_SECONDS, 5),
        ({"is_endless": True}, 30, 30, 0.9),
        ({"is_endless": True, "seconds": 40.5}, None, 40.5, 0.5),
        ({"is_endless": True, "seconds": 40.5}, 100, 100, 3),
        ({"seconds": 2.5}, None, 2.5, 0.005),
        ({"seconds": 2.5}, 9, 2.5, 0.005),
        ({}, 1.2, 1.2, 0.005),
    ],
)
def test_length_and_fade(facts, wanted, seconds, fade):
    audio = heard(Rendition(tone(**facts), RATE, wanted))
    assert len(audio) == round(seconds * RATE)
    assert np.sum(np.abs(audio[:, 0]) < 0.5) == pytest.approx(fade * RATE, abs=2)
    assert peak(audio[-1:]) == 0


def test_a_program_that_falls_silent_ends_unless_a_length_was_asked_for():
    jingle = tone(for_seconds=2, is_endless=True, title="Jingle")
    ended, asked = Rendition(jingle, RATE), Rendition(jingle, RATE, 20)
    assert (len(heard(ended)), len(heard(asked))) == (11 * RATE, 20 * RATE)
    assert ended.warnings == ["Jingle was ended after 8 s of silence; give --seconds to play on"]
    assert not asked.warnings


def test_a_fault_keeps_what_was_heard_and_is_an_error_before_any_sound():
    rendition = Rendition(tone(for_seconds=2, then_fails=True, is_endless=True), RATE)
    assert (len(heard(rendition)), rendition.warnings) == (2 * RATE, ["it hangs"])
    with pytest.raises(InputError, match="hangs"):
        heard(Rendition(tone(0, for_seconds=2, then_fails=True), RATE))


def test_a_loud_tune_never_clips():
    assert 0.8 < peak(heard(Rendition(tone(3), RATE, 1))) < 1
