"""GS, XG and the MIDI Tuning Standard."""

import numpy as np
import pytest

from tests.support.measure import decibels, rms
from tests.support.playing import TRIANGLE, Player

GM, GM2, GS, XG = "7E 7F 09 01", "7E 7F 09 03", "41 10 42 12 40 00 7F 00 41", "43 10 4C 00 00 7E 00"
NAME = " 20" * 16


def gs(text):
    return f"41 10 42 12 {text} {-sum(bytes.fromhex(text)) % 128:02x}"


def xg(text):
    return f"43 10 4C {text}"


def plays_drums(player, channel=0):
    """Key 36 is a kick or a C2, and only the piano lasts."""
    return player.on(36, channel=channel).falls_silent(within=0.7)


@pytest.mark.parametrize(
    ("resets", "bank", "drums"),
    [
        *(([], bank, False) for bank in (126, 127)),
        ([], 120, True),
        ([GM], 120, False),
        *(([XG, GS], bank, False) for bank in (120, 126, 127)),
        *(([GS, XG], bank, True) for bank in (126, 127)),
        ([XG, GM], 127, False),
        ([XG], 0, False),
        ([GM2], 120, True),
        ([GM2], 127, False),
    ],
)
def test_the_last_reset_decides_what_a_bank_means(resets, bank, drums):
    player = Player("general-midi")
    for reset in resets:
        player.sysex(reset)
    assert plays_drums(player.cc(0, bank).send("program_change", program=0)) == drums


@pytest.mark.parametrize(
    ("message", "channel", "drums"),
    [
        (gs("40 1A 15 02"), 10, True),
        (gs("40 10 15 00"), 9, False),
        (xg("08 03 07 01"), 3, True),
        (xg("08 09 07 00"), 9, False),
    ],
)
def test_drum_parts(message, channel, drums):
    assert plays_drums(Player("general-midi").sysex(message), channel) == drums


@pytest.mark.parametrize(
    ("message", "heard"),
    [
        (gs("40 11 16 3B"), 64),
        (gs("40 12 16 3B"), 69),
        (gs("40 00 05 43"), 72),
        (gs("40 00 00 00 05 0F 04"), 69.5),
        (gs("40 00 00 00 02 00 0C 7F 42"), 70.5),
        (gs("40 11 17 0E 04"), 69 + 12 * np.log2(450 / 440)),
        (xg("08 00 08 4C"), 81),
        (xg("00 00 06 3E"), 67),
        (xg("00 00 00 00 02 00 0C"), 68.5),
        (xg("08 00 09 01 0C"), 69 + 12 * np.log2(430 / 440)),
        (xg("08 00 4A 5E"), 69.3),
    ],
)
def test_key_shift_and_tuning_last_until_a_reset(play, message, heard):
    player = play(TRIANGLE).sysex(message)
    assert player.on(69).note_heard() == pytest.approx(heard, abs=0.01)
    assert player.sysex(GS).on(69).note_heard() == pytest.approx(69, abs=0.01)


@pytest.mark.parametrize("message", [gs("40 21 10 4C"), xg("08 00 23 4C")])
def test_bend_range(play, message):
    assert play(TRIANGLE).sysex(message).on(60).bend(1).note_heard() == pytest.approx(72, abs=0.01)


@pytest.mark.parametrize(
    ("message", "gain"),
    [
        (gs("40 00 04 40"), 64 / 127),
        (xg("00 00 04 40"), 64 / 127),
        (gs("40 11 19 32"), 0.5),
        (xg("08 00 0B 32"), 0.5),
    ],
)
def test_volume(play, message, gain):
    full, lowered = (
        rms(play(TRIANGLE).on(60).listen(0.2)),
        rms(play(TRIANGLE).sysex(message).on(60).listen(0.2)),
    )
    assert decibels(lowered / full) == pytest.approx(2 * decibels(gain), abs=0.15)


@pytest.mark.parametrize("message", [gs("40 11 1C 7F"), xg("08 00 0E 7F")])
def test_pan(play, message):
    left, right = play(TRIANGLE).sysex(message).on(60).listen(0.1).T
    assert rms(left) == 0 < rms(right)


@pytest.mark.parametrize(
    "message",
    [
        "7F 7F 04 03 00 60",
        "7F 7F 04 04 00 47",
        gs("40 00 05 47"),
        gs("40 10 16 47"),
        xg("00 00 00 00 05 0F 04"),
    ],
)
def test_master_tuning_leaves_drums_alone(message):
    tuned, plain = Player("general-midi").sysex(message), Player("general-midi")
    assert np.array_equal(tuned.on(45, 56, channel=9).listen(0.2), plain.on(45, 56, channel=9).listen(0.2))


@pytest.mark.parametrize("chip", ["8580", "ym2149"])
@pytest.mark.parametrize(
    ("message", "moves_sounding_notes"),
    [("7F 7F 08 02 00", True), ("7F 7F 08 07 00 00", True), ("7E 7F 08 07 00 00", False)],
)
def test_single_note_tuning(play, chip, message, moves_sounding_notes):
    player = play(f'chip = "{chip}"\npsg.exact_tuning = true\nenvelope.release = 0').on(69)
    player.sysex(message + " 03 45 45 40 00 3C 7F 7F 7F 3E 30 00 00")
    assert player.note_heard() == pytest.approx(69 + 0.5 * moves_sounding_notes, abs=0.01)
    heard = [player.cc(123, 0).on(key).note_heard() for key in (69, 60, 62, 64)]
    assert heard == pytest.approx([69.5, 60, 48, 64], abs=0.02)


QUARTER_TONES = "".join(f" {30 + key // 2:02x} {key % 2 * 0x40:02x} 00" for key in range(128))


@pytest.mark.parametrize(
    ("message", "bank", "heard"),
    [
        (f"7E 7F 08 01 05{NAME}{QUARTER_TONES} 00", 0, 64.5),
        (f"7E 7F 08 04 02 05{NAME}{QUARTER_TONES} 00", 2, 64.5),
        (f"7E 7F 08 05 02 05{NAME}{' 54' * 12} 00", 2, 69.2),
        (f"7E 7F 08 06 02 05{NAME}{' 20 00' * 12} 00", 2, 68.5),
        (f"7E 7F 08 01 05{NAME}{QUARTER_TONES[:900]}", 0, 69),
    ],
    ids=["keys", "keys in a bank", "cents", "14 bits", "cut short"],
)
def test_a_dump_tunes_the_parts_that_select_it(play, message, bank, heard):
    player = play(TRIANGLE).sysex(message).rpn(4, bank, channel=1).rpn(3, 5, channel=1)
    assert player.on(69).note_heard() == pytest.approx(69, abs=0.01)
    assert player.off(69).on(69, channel=1).note_heard() == pytest.approx(heard, abs=0.01)
