import random

import pytest

from synth.live.echo_filter import EchoFilter

ON, OFF = b"\x90\x3c\x64", b"\x80\x3c\x00"


def passed(arrivals):
    echoes = EchoFilter()
    return [message for now, virtual, message in arrivals if not echoes.is_echo(message, virtual, now)]


@pytest.mark.parametrize("seed", range(20))
def test_two_copies_of_a_stream_give_one_however_they_interleave(seed):
    dice = random.Random(seed)
    stream = [dice.choice([ON, OFF, b"\xf8"]) for _ in range(100)]
    routes = dice.sample([False, True] * len(stream), 2 * len(stream))
    copies = {False: iter(stream), True: iter(stream)}
    assert passed((0, virtual, next(copies[virtual])) for virtual in routes) == stream


def test_repeats_on_one_route_and_late_ones_on_the_other_pass():
    assert passed([(0, False, ON), (0, False, ON), (1, True, ON)]) == [ON, ON, ON]


def test_one_players_note_off_does_not_cancel_anothers():
    assert passed([(0, True, OFF), (0.01, False, ON), (0.02, False, OFF)]) == [OFF, ON, OFF]


def test_a_copy_is_known_among_a_programs_own_notes_and_in_the_other_form_of_note_off():
    own, silent_on = b"\x91\x30\x40", b"\x90\x3c\x00"
    arrivals = [(0, "a", ON), (0, "b", own), (0, "b", ON), (0, "a", b"\x80\x3c\x40"), (0, "b", silent_on)]
    assert passed(arrivals) == [ON, own, b"\x80\x3c\x40"]
