import contextlib
from types import SimpleNamespace

import pytest

from synth.engine.engine import Engine
from synth.live.notices import Notices
from synth.panel import learner as learner_module
from synth.panel.controller_guess import guess_controller
from synth.panel.learner import Learner
from synth.sound.controller_file import read_map, user_file
from tests.support.playing import RATE


@pytest.mark.parametrize(
    ("values", "encoding", "is_sure"),
    [
        ([1], "absolute", False),
        (range(1, 12), "absolute", True),
        (range(70, 58, -1), "absolute", True),
        ([60, 61, 62, 63, 64, 65, 66, 65, 64, 63], "absolute", False),
        ([127, 0] * 5, "absolute", False),
        ([40, 40, 40, 41], "absolute", False),
        ([1, 1, 1, 2], "twos-complement", False),
        ([1, 1, 1, 127], "twos-complement", True),
        ([127, 127, 127, 125], "twos-complement", True),
        ([65, 65, 65], "binary-offset", False),
        ([64, 65, 64, 65, 64, 65, 64, 63], "binary-offset", True),
        ([0, 63, 0, 63, 0, 63], "binary-offset", True),
        ([1, 1, 1, 3, 65, 66], "sign-magnitude", True),
    ],
)
def test_a_controller_is_known_by_its_values(values, encoding, is_sure):
    assert guess_controller([(21, value) for value in values]) == (21, encoding, is_sure)


def test_a_14_bit_pair_is_known_by_either_half():
    assert guess_controller([(16, 3), (48, 99)]) == (16, "14-bit", True)
    assert guess_controller([(48, 127), (16, 4), (48, 0)]) == (16, "14-bit", True)
    assert guess_controller([(80, 1), (16, 4), (48, 0)]).controller == 80


@pytest.fixture
def learn(monkeypatch):
    engine, clock = Engine(RATE), SimpleNamespace(now=0)
    monkeypatch.setattr(learner_module, "time", SimpleNamespace(monotonic=lambda: clock.now))
    session = SimpleNamespace(engine=lambda: contextlib.nullcontext(engine), notices=Notices())
    learner = Learner(session)

    def learn(target, *moves):
        """Half a second apart. Returns the stored map's encodings."""
        learner.learn(target)
        for move in [*moves, *[None] * 5]:
            session.midi_listener([bytes([0xB0, *move])] if move else [])
            clock.now += 0.5
            learner.follow()
        kept = read_map(user_file())
        assert kept == engine.mappings.keyboard_controllers
        return {each.controller: each.encoding for bindings in kept.values() for each in bindings}

    return learn


def test_it_waits_for_an_encoder_to_turn_back(learn):
    assert learn("voice.pan", *[(21, 1)] * 3, None, None, (21, 65)) == {21: "sign-magnitude"}
    assert learn("voice.pan", *[(22, 1)] * 3) == {22: "twos-complement"}


def test_a_pair_and_a_knob_on_its_fine_half_replace_each_other(learn):
    assert learn("voice.pan", (48, 30)) == {48: "absolute"}
    assert learn("filter.cutoff", (16, 30), (48, 5)) == {16: "14-bit"}
    assert learn("voice.pan", (48, 30)) == {48: "absolute"}
