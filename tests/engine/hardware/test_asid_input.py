import mido
import numpy as np
import pytest

from synth import Synth, render
from tests.support.measure import cents, level_at, peak, pitch
from tests.support.real_chips import RATE, asid_packet, timed_file

A4 = 7493
NOTE = {0: A4 & 255, 1: A4 >> 8, 4: 0x00, 5: 0xF9, 21: 0x0F, 22: 0x11}


def send(synth, message):
    synth.send(mido.Message.from_bytes(message))


def test_registers_play_on_a_sid_of_their_own_beside_the_keys():
    synth = Synth("flute")
    send(synth, asid_packet(NOTE))
    assert cents(pitch(synth.render(RATE)[RATE // 4 :], RATE), 440) == pytest.approx(0, abs=1)
    send(synth, asid_packet({**NOTE, 0: 0, 1: 0x2C}, command=0x50))
    send(synth, [0x90, 60, 100])
    audio = synth.render(RATE)[RATE // 4 :]
    assert all(level_at(audio, RATE, hz) > 0.02 for hz in (440, 661.5, 261.6))


def test_a_control_register_may_change_twice_in_a_packet():
    synth = Synth("flute")
    send(synth, asid_packet({**NOTE, 4: 0x03, 5: 0x00}))
    assert peak(synth.render(RATE)[-4800:]) < 1e-3
    send(synth, asid_packet({22: 0x10, 25: 0x11}))
    assert peak(synth.render(RATE // 4)) > 0.05


def test_the_model_can_be_chosen():
    def combined_waveform(model):
        synth = Synth("flute")
        send(synth, asid_packet({**NOTE, 22: 0x31}))
        send(synth, [0xF0, 0x2D, 0x32, 0, model, 0xF7])
        return level_at(synth.render(RATE)[RATE // 2 :], RATE, 440)

    assert combined_waveform(1) > 2 * combined_waveform(0)


@pytest.mark.parametrize("ending", [[0xF0, 0x2D, 0x4D, 0xF7], [0xB0, 120, 0]], ids=["stop", "all sound off"])
def test_it_can_be_stopped(ending):
    synth = Synth("flute")
    send(synth, asid_packet(NOTE))
    synth.render(RATE // 4)
    send(synth, ending)
    assert peak(synth.render(RATE // 2)[-4800:]) < 1e-3


def test_in_a_file_it_rings_out_after_the_end(tmp_path):
    events = [(0, mido.Message.from_bytes(asid_packet(NOTE))), (1, mido.Message("control_change", control=1))]
    with pytest.warns(UserWarning, match="no notes"):
        audio = render(timed_file(tmp_path / "asid.mid", events))
    assert peak(audio[RATE : RATE + 4800]) > 0.05
    assert 1.5 < len(audio) / RATE < 2.5
    assert peak(audio[-100:]) < 1e-3


def test_a_packet_of_the_wrong_length_is_ignored():
    synth, whole = Synth("flute"), asid_packet(NOTE)
    for broken in [whole[:cut] + b"\xf7" for cut in range(1, len(whole) - 1)] + [whole[:-1] + b"\0\xf7"]:
        send(synth, broken)
    assert peak(synth.render(RATE // 4)) == 0


def test_a_flood_of_random_packets_is_harmless():
    generator, synth = np.random.default_rng(7), Synth("flute")
    for turn in range(2000):
        slots = generator.choice(28, generator.integers(0, 29), replace=False)
        packet = bytearray(
            asid_packet(
                {int(slot): int(generator.integers(256)) for slot in slots},
                int(generator.choice([0x32, 0x4E, 0x50, 0x51, 0x5F])),
            )
        )
        packet[generator.integers(2, len(packet) - 1)] = generator.integers(128)
        send(synth, packet)
        assert turn % 50 or peak(synth.render(300)) <= 1
    send(synth, [0xB0, 120, 0])
    assert peak(synth.render(RATE)[-4800:]) < 0.01
