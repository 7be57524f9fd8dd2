import numpy as np

from synth.hardware.asid import AsidChip
from tests.support.real_chips import CONTROLS, asid_writes


def settled():
    chip = AsidChip(0)
    chip.packets([])
    return chip


def writes_of(packets):
    return [write[1:] for packet in packets for write in asid_writes(packet)]


def test_the_first_packet_holds_every_register_and_later_ones_only_changes():
    chip = AsidChip(0)
    assert sorted(writes_of(chip.packets([]))) == [(register, 0) for register in range(25)]
    packets = chip.packets([(0x01, 0x1D), (0x18, 0x0F), (0x04, 0x81), (0x02, 0)])
    assert packets == [bytes.fromhex("F0 2D 4E 02 00 00 03 00 00 00 02 1D 0F 01 F7")]
    assert chip.packets([(0x01, 0x1D)]) == []


def test_further_chips_have_their_own_commands():
    assert [AsidChip(index).packets([])[0][2] for index in range(3)] == [0x4E, 0x50, 0x51]


def test_a_gate_that_closes_and_opens_again_does_both():
    chip = settled()
    chip.packets([(11, 0x41)])
    assert writes_of(chip.packets([(11, 0x40), (11, 0x08), (11, 0x21)])) == [(11, 0x08), (11, 0x21)]


def test_an_envelope_set_after_its_gate_reaches_the_chip_after_it():
    writes = writes_of(settled().packets([(4, 0x41), (5, 0x29), (6, 0x8A)]))
    assert writes == [(5, 0x20), (6, 0xF0), (4, 0x41), (5, 0x29), (6, 0x8A)]
    assert writes_of(settled().packets([(5, 0x29), (6, 0x8A), (4, 0x41)])) == [
        (5, 0x29),
        (6, 0x8A),
        (4, 0x41),
    ]


def test_any_writes_leave_the_receiver_as_the_chip_would_be_within_a_frames_bytes():
    generator, chip, wanted, received = np.random.default_rng(2), AsidChip(0), [0] * 25, [None] * 25
    for turn in range(500):
        writes = generator.integers(0, [25, 256], (generator.integers(0, 120), 2)).tolist()
        packets = chip.packets(writes)
        for register, value in writes:
            wanted[register] = value
        for register, value in writes_of(packets):
            received[register] = value
        assert received == wanted
        assert sum(map(len, packets)) <= 62
        for register, value in writes_of(chip.silence()) if turn % 7 == 0 else ():
            received[register] = value
        assert turn % 7 or not any(received[each] & 1 or received[each + 2] for each in CONTROLS)
