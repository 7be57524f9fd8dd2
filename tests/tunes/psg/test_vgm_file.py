import gzip
import struct

import numpy as np
import pytest

from synth.tunes.psg.vgm_file import MAX_UNPACKED_BYTES
from tests.support.measure import level_at, peak, pitch, rms
from tests.support.psg_logs import (
    AY_CLOCK,
    AY_TYPE,
    CLOCK,
    PAIR,
    RATE,
    STEADY,
    TONE,
    assert_refused,
    opened,
    part,
    sound,
    vgm,
    wait,
    writes,
)

NOTE = writes(TONE) + wait(8820)
OCTAVE = writes({0: 125}) + wait(8820)


def hz(value):
    return pytest.approx(value, rel=0.002)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: gzip.compress(data) + b"\x1a" * 9])
@pytest.mark.parametrize("rate", [22_050, 48_000, 192_000])
def test_plays_at_the_length_and_clock_of_its_header(tmp_path, pack, rate):
    tune = opened(tmp_path, pack(vgm(NOTE, 8820)))
    audio = sound(tune, rate=rate)
    assert (tune.kind, tune.is_endless, tune.warnings) == ("VGM, AY-3-8910", False, [])
    assert len(audio) == rate // 5
    assert pitch(audio, rate) == hz(500)
    assert next(tune.play(rate)).chips == [("ay-3-8910", bytes(TONE.get(reg, 0) for reg in range(16)))]


@pytest.mark.parametrize(
    ("kind", "flags", "model", "expected"),
    [(0x10, 1, "ym2149", 500), (0x10, 0x11, "ym2149", 250), (1, 0x11, "ay-3-8910", 500)],
)
def test_only_a_yamaha_chip_has_the_divider_pin(tmp_path, kind, flags, model, expected):
    tune = opened(tmp_path, vgm(NOTE, 8820, {AY_TYPE: kind | flags << 8}))
    assert pitch(sound(tune), RATE) == hz(expected)
    assert next(tune.play(RATE)).chips[0].model == model


def test_commands_are_not_taken_for_fields_of_a_short_header(tmp_path):
    tune = opened(tmp_path, vgm(NOTE, 8820, version=0x151, size=0x78))
    assert (tune.kind, tune.warnings) == ("VGM, AY-3-8910", [])
    assert pitch(sound(tune), RATE) == hz(500)


@pytest.mark.parametrize(
    ("extra", "second_hz"), [(b"", 800), (struct.pack("<IIBBI", 8, 4, 1, 0x12, CLOCK * 3 // 2), 1200)]
)
def test_two_chips(tmp_path, extra, second_hz):
    commands = writes({**TONE, 0: 156}, first_address=0x80) + NOTE
    tune = opened(tmp_path, vgm(commands, 8820, {AY_CLOCK: CLOCK | PAIR}, size=0xC0, extra=extra))
    audio = sound(tune)
    assert (tune.kind, tune.warnings) == ("VGM, 2 x AY-3-8910", [])
    assert level_at(audio, RATE, second_hz) == pytest.approx(level_at(audio, RATE, 500), rel=0.05)
    assert [chip.registers[0] for chip in next(tune.play(RATE)).chips] == [250, 156]


@pytest.mark.parametrize(
    ("place", "clock", "command", "prescaler", "expected"),
    [
        (0x44, 4_000_000, 0x55, [], 500),
        (0x44, 4_000_000 | PAIR, 0xA5, [0x2D, 0x2E], 1000),
        (0x48, 8_000_000, 0x56, [0x2F], 2000),
        (0x4C, 8_000_000 | 1 << 31, 0x58, [0x2F], 500),
    ],
)
def test_the_ssg_of_an_fm_chip(tmp_path, place, clock, command, prescaler, expected):
    commands = writes(TONE | dict.fromkeys([*prescaler, 0x28, 0x88], 0), command) + wait(8820)
    tune = opened(tmp_path, vgm(commands, 8820, {AY_CLOCK: 0, place: clock}))
    assert pitch(sound(tune), RATE) == hz(expected)
    assert "FM" in tune.warnings[0]


@pytest.mark.parametrize(("version", "reserved"), [(0x160, 1), (0x172, 2)])
def test_other_chips_are_skipped_with_one_warning(tmp_path, version, reserved):
    operands = {
        0x30: 1,
        0x3F: 1,
        0x40: reserved,
        0x4E: reserved,
        0x4F: 1,
        0x50: 1,
        0x51: 2,
        0x5F: 2,
        0x68: 11,
    }
    operands |= {0x80: 0, 0x90: 4, 0x91: 4, 0x92: 5, 0x93: 10, 0x94: 1, 0x95: 4, 0xA1: 2, 0xBF: 2, 0xC0: 3}
    operands |= {0xDF: 3, 0xE0: 4, 0xFF: 4}
    # Too short a step meets an end mark, and too long a one misses a wait.
    others = b"".join(bytes([command, *[0x66] * count, 0x70]) for command, count in operands.items())
    others += b"\x67\x66\x00" + struct.pack("<I", 5 | 1 << 31) + b"\x66" * 5
    tune = opened(tmp_path, vgm(others + NOTE, 0, {0x10: 3_579_545, 0x9C: 1_500_000}, version=version))
    alone = opened(tmp_path, vgm(wait(len(operands)) + NOTE, 0))
    assert np.array_equal(sound(tune), sound(alone))
    (warning,) = tune.warnings
    assert "tune.dat also uses YM2413, Konami SCC" in warning


@pytest.mark.parametrize(
    ("commands", "kind", "named"),
    [(b"\x90\x00\x12\x00\x08", 0, "samples streamed"), (writes({13: 0xA0}), 3, "expanded mode")],
)
def test_what_the_psg_cannot_do_is_named(tmp_path, commands, kind, named):
    assert named in opened(tmp_path, vgm(commands + NOTE, 8820, {AY_TYPE: kind})).warnings[0]


@pytest.mark.parametrize(
    ("pause", "samples"), [(b"\x62", 735), (b"\x63", 882), (b"\x7f", 16), (b"\x8f", 15), (wait(1001), 1001)]
)
def test_a_write_lands_on_its_sample(tmp_path, pause, samples):
    def edge(commands):
        audio = sound(opened(tmp_path, vgm(writes(STEADY) + commands + writes({8: 15}) + wait(2000), 0)))
        return np.argmax(np.diff(audio))

    assert edge(wait(100) + pause) - edge(wait(100)) == samples


def test_a_steady_level_at_the_start_makes_no_thump(tmp_path):
    assert peak(sound(opened(tmp_path, vgm(writes({**STEADY, 8: 15, 9: 12}) + wait(4410), 0)))) < 1e-4


def test_it_goes_on_through_the_loop_point(tmp_path):
    fifth = writes({0: 167}) + wait(8820)
    tune = opened(tmp_path, vgm(NOTE + OCTAVE + fifth, 26460, loop=(len(NOTE), 17640)))
    audio = sound(tune, 1.4)
    assert tune.is_endless
    assert len(sound(tune)) == 26460
    heard = [pitch(part(audio, step / 5 + 0.01, step / 5 + 0.19), RATE) for step in range(7)]
    assert heard == hz([500, *[1000, 748.5] * 3])


def test_a_loop_without_writes_holds_the_note(tmp_path):
    tune = opened(tmp_path, vgm(NOTE + wait(1), 8821, loop=(len(NOTE), 1)))
    assert rms(part(sound(tune, 1), 0.8, 0.9)) > 0.05


@pytest.mark.parametrize("loop", [(len(NOTE), 100), (10**6, 100), (-50, 100), (0, 0)])
def test_a_loop_of_no_length_is_no_loop(tmp_path, loop):
    tune = opened(tmp_path, vgm(NOTE + writes({8: 0}), 8820, loop=loop))
    assert not tune.is_endless
    assert len(sound(tune, 5)) == 8820


@pytest.mark.parametrize(("samples", "is_told"), [(4410, True), (60_000, False), (70_000, False)])
def test_the_header_has_the_last_word_on_length(tmp_path, samples, is_told):
    tune = opened(tmp_path, vgm(writes(TONE) + wait(65_000), samples))
    assert len(sound(tune)) == samples
    assert any("its header gives" in warning for warning in tune.warnings) == is_told


def test_tags_fall_back_on_japanese(tmp_path):
    tune = opened(
        tmp_path, vgm(NOTE, 8820, tags=["Stage\n1", "面", "Game", "", "MSX", "", "", "作者", "", "", ""])
    )
    assert (tune.title, tune.author) == ("Game - Stage 1", "作者")


@pytest.mark.parametrize("fields", [{0x04: 10**6}, {0x04: 0}, {0x14: 10**6}, {0x14: 8}])
def test_wrong_offsets_that_lose_nothing_are_let_pass(tmp_path, fields):
    assert pitch(sound(opened(tmp_path, vgm(NOTE, 8820, fields))), RATE) == hz(500)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_every_cut_is_refused(tmp_path, pack):
    content = pack(vgm(NOTE, 8820, tags=["Title"], size=0x80))
    for size in range(4, len(content)):
        assert_refused(tmp_path, content[:size], "cut off")


REFUSED = {
    "is for SN76489, YM2413; only": vgm(b"\x50\x80\x62", 735, {0x0C: 1, 0x10: 1}, version=0x100, size=0x40),
    "is for YM2612; only": vgm(b"\x62", 735, {0x2C: 7_670_454}),
    "is for YM2203 FM; only": vgm(
        writes({7: 0x3F, 8: 0}, 0x55) + b"\x62", 735, {AY_CLOCK: 0, 0x44: 4_000_000}
    ),
    "names no chip": vgm(NOTE, 8820, {AY_CLOCK: 0}),
    "clock is 1,000,000,000 Hz": vgm(NOTE, 8820, {AY_CLOCK: 10**9}),
    "clock is 5 Hz": vgm(NOTE, 8820, {AY_CLOCK: 5}),
    "claims 97,392 seconds": vgm(NOTE, 2**32 - 1),
    "would last 41 hours": vgm(NOTE + wait(65535) * 100_000, 8820),
    "would last 8.3 hours": vgm(NOTE + wait(65535) * 20_000, 0),
    "nothing to play": vgm(writes(TONE), 0),
    "is 20, which is no VGM command": vgm(NOTE + b"\x20", 8820),
    "writes a second": vgm(writes(TONE) * 10 + wait(1), 1, loop=(0, 1)),
    "does not unpack": gzip.compress(vgm(NOTE, 8820))[:-8] + bytes(8),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_their_cause(tmp_path, cause):
    assert_refused(tmp_path, REFUSED[cause], cause)


def test_an_over_compressed_file_is_refused(tmp_path):
    assert_refused(tmp_path, gzip.compress(vgm(bytes(MAX_UNPACKED_BYTES), 0), 1), "limit of 32 MiB")
