import random
from types import SimpleNamespace

import pytest

from synth.live.pace import Pace

RATE = 48000


def starves(speed=1.0, buffer=512, dropouts_a_second=0, load=0.1, pause=0, seed=0, in_stillness=True):
    """Whether a minute of a stream that takes a buffer at a time, looked at unevenly, is called starving."""

    def status():
        blocks = int(played * speed * RATE / buffer)
        dropouts = int(played * dropouts_a_second)
        return SimpleNamespace(
            frames=blocks * buffer, blocks=blocks, dropouts=dropouts, load=load, has_ended=False
        )

    dice = random.Random(seed)
    now = played = 0.0
    pace = Pace(status(), now, RATE, buffer / RATE, in_stillness)
    for look in range(600):
        step = dice.choice([0.1, 0.1, 0.11, dice.uniform(0.1, 0.5)])
        played += step
        now += step + (pause if look % 100 == 50 else 0)
        pace.look(status(), now)
        if pace.is_starving:
            return True
    return False


@pytest.mark.parametrize("buffer", [32, 512, 8192, 16384])
def test_a_stream_at_full_speed_never_starves(buffer):
    assert not any(starves(buffer=buffer, seed=seed) for seed in range(20))


@pytest.mark.parametrize("speed", [0, 0.07, 0.5])
def test_a_slow_stream_starves(speed):
    assert starves(speed)


def test_a_device_that_may_be_waking_up_starves_only_once_it_moves():
    assert not starves(0, in_stillness=False)
    assert starves(0.07, buffer=104, in_stillness=False)


def test_frequent_dropouts_starve_a_stream_but_rare_ones_do_not():
    assert starves(dropouts_a_second=30)
    assert not starves(dropouts_a_second=1)


def test_a_suspended_program_and_a_slow_engine_are_no_fault_of_the_buffer():
    assert not starves(pause=30)
    assert not starves(speed=0.5, load=2)
