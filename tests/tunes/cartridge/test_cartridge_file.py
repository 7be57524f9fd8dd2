"""Files of cartridge bytes: how they are read, told from other files, and timed."""

import gzip
import io
import random
import wave
from pathlib import Path

import numpy as np
import pytest

from synth import Cartridge
from synth.errors import InputError
from synth.tunes.cartridge import cartridge_file
from synth.tunes.cartridge.cartridge_file import MAX_BYTES, MAX_FILE_SIZE, read, recognises
from tests.support.cartridge import RATE, TONE_HZ, A, B, envelope_event, heard, listen, rest, tick, tone
from tests.support.measure import peak, pitch, rms
from tests.support.playing import between

TUNE = b"\x8f\x3c\x98" + tone(A, 40, 9) + tone(A, 30, 9) + rest(A) + b"\xff\xd8"
TUNE_SECONDS = 20 * tick(60)
DECIMAL = [str(byte) for byte in TUNE]
HEX = TUNE.hex(" ").upper().split()


def play(content, name="a.ssc"):
    assert recognises(Path(name), content)
    audio = np.concatenate([block.audio for block in read(Path(name), content).play(RATE)])
    assert audio.dtype == np.float32 and np.array_equal(audio[:, 0], audio[:, 1])
    return audio[:, 0]


def beep(period):
    return bytes([7, 0x3E, 0, period, 8, 15, 0xFF])


def period(audio, start, end):
    return round(TONE_HZ / pitch(between(audio, start, end), RATE))


def test_a_file_sounds_as_its_bytes_do_and_ends():
    cartridge = Cartridge()
    cartridge.write(TUNE + b"HI\r")
    audio = play(TUNE + b"HI\r", "no-suffix")
    assert np.array_equal(audio[: RATE // 2], listen(cartridge, 0.5))
    assert len(play(TUNE)) / RATE == pytest.approx(TUNE_SECONDS + 0.12, abs=0.03)


def test_it_plays_again_and_shows_the_registers():
    tune = read(Path("a.ssc"), TUNE)
    assert not tune.is_endless and not tune.warnings
    for _ in range(2):
        (chip,) = next(tune.play(RATE)).chips
        assert (chip.model, chip.registers[0], chip.registers[8]) == ("ay-3-8910", 40, 15)


LISTINGS = [
    " ".join(HEX),
    TUNE.hex(),
    "0x" + TUNE.hex(),
    ",".join(DECIMAL),
    "\r\n".join(DECIMAL) + "\r\n\x1a",
    "\r".join(DECIMAL),
    ";".join(DECIMAL),
    "; ".join(DECIMAL),
    ",".join(f"{byte}.0" for byte in TUNE) + ",,\n,,,",
    "\t".join(f'"{number}"' for number in DECIMAL),
    " ".join(f"{byte:03}" for byte in TUNE),
    " ".join(f"{byte:x}" for byte in TUNE),
    str([*TUNE]),
    str([hex(byte) for byte in TUNE]),
    "".join(f"\\x{digits}" for digits in HEX),
    *(", ".join(form.format(digits) for digits in HEX) for form in ("0x{}", "${}", "&H{}", "&h{}", "0{}h")),
    "$8F, 60, " + ", ".join(DECIMAL[2:]),
    "# a café tune\n8F 3C ; base 60\n98; load it\n// 12 bytes\n' of events\n" + " ".join(HEX[3:]) + " # 1 2",
    f"10 REM A TUNE, 1984\n20 DATA &H8F,60:REM BASE\n25 ' 3\n30data{DECIMAL[2]}:DATA "
    + ",".join(DECIMAL[3:]),
    "100 DATA " + ",".join(HEX),
]


@pytest.mark.parametrize("text", LISTINGS)
def test_every_way_to_write_the_bytes(text):
    expected = play(TUNE)
    for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252":
        assert np.array_equal(play(text.encode(encoding), "a.txt"), expected)


def test_digits_alone_are_decimal_unless_the_name_says_hex():
    expected = play(b"HI ")
    assert np.array_equal(play(b"72 73 32", "a.txt"), expected)
    assert np.array_equal(play(b"48 49 20", "a.HEX"), expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("98 0F\n00 ZZ 09\nFF D8", "line 2: 'ZZ' is not a byte"),
        ("152 15\r\n\r\n0 256 9", "line 3: '256' is not a byte"),
        ("152 15 -1 9", "line 1: '-1' is not a byte"),
        ("152 15\n0 1A 9", r"line 1: '152' is not a byte \('1A' on line 2 makes the file hex\)"),
        ("1,2\n3,,4", r"line 2: '\(empty\)' is not a byte"),
        ("1,2\n#DIV/0!,4", "line 2: '#DIV/0!' is not a byte"),
        ("1 2 #$98 4", r"'#\$98' is not a byte"),
        ("1 2 0x100", "'0x100' is not a byte"),
        ("1 2 " + "9" * 9000, r"'9{20}\.\.\.' is not a byte"),
        ("1 2 \x1b[2J 3 4", r"'\\x1b' is not a byte"),
        ("98 0F 00 28 09 FF", "nothing to play: no command runs"),
        ("98 0F 00 28 09 D8", "nothing to play: a load lacks its end mark"),
    ],
    ids=lambda value: value[:20],
)
def test_a_slip_is_named(text, message):
    assert recognises(Path("a.txt"), text.encode())
    with pytest.raises(InputError, match=message):
        read(Path("a.txt"), text.encode())


def test_a_last_load_without_an_end_is_a_warning():
    assert "end mark" in read(Path("a.ssc"), TUNE + b"\x99\1\2").warnings[0]


def wav():
    with io.BytesIO() as content:
        with wave.open(content, "wb") as file:
            file.setparams((1, 2, 8000, 0, "NONE", ""))
            file.writeframes(TUNE * 20)
        return content.getvalue()


PROSE = "A bad face, in 1984.\r\nNaïve cafés.\nДля жизни.\n"
FOREIGN = [b"", b" \n", bytes(500), b"\xff" * 500, wav(), b"\x89PNG\r\n\x1a\n" + TUNE, gzip.compress(TUNE)]
FOREIGN += [b"7#\x02\x93\x11", b"a bad face", b"MThd\0\0\0\6", PROSE.encode(), PROSE.encode("utf-16")]


@pytest.mark.parametrize("name", ["x", "x.mid", "x.txt", "x.bin", "x.raw"])
def test_other_files_are_not_taken(name):
    generator = random.Random(1)
    garbage = [generator.randbytes(size) for size in (100, 300, 1000, 5000) for _ in range(10)]
    assert [each for each in [*FOREIGN, *garbage, b"not a tune\n"] if recognises(Path(name), each)] == []


@pytest.mark.parametrize("suffix", [".mid", ".MID", ".kar", ".rmi", ".sid", ".vgm", ".vgz", ".ym", ".psg"])
def test_the_name_of_another_format_wins(suffix):
    assert not recognises(Path("a" + suffix), TUNE)
    assert not recognises(Path("a" + suffix), TUNE.hex().encode())


def test_a_raw_name_admits_plain_speech_and_an_overflow():
    for content in b"I CAN TALK \r", b"\x98" + tone(A, 99, 0) * 16 + b"\xff\xd8":
        assert recognises(Path("a.BIN"), content)
        assert not recognises(Path("a.txt"), content)


@pytest.mark.parametrize(
    "stop", [b"\xcf", b"\x00", b"\x8f\x01", b"\xaf\x08\x00\xff", b"\xb9\x08\x00\xff\xf9"]
)
def test_a_tune_finishes_before_what_would_disturb_it(stop):
    assert heard(play(TUNE + stop)) == [pytest.approx((0, TUNE_SECONDS), abs=0.001)]


@pytest.mark.parametrize("ending", [b" \xc7", b" \x00", b""])
def test_speech_finishes(ending):
    expected = play(b"GOOD MORNING ")[: -RATE // 10]
    assert np.array_equal(play(b"GOOD MORNING" + ending)[: len(expected)], expected)


def test_runs_for_other_lanes_start_together():
    audio = play(TUNE + b"\x99" + tone(B, 70, 19) + rest(B) + b"\xff\xd9")
    assert heard(audio) == [pytest.approx((0, TUNE_SECONDS), abs=0.001)]


def test_register_strings_are_held_for_a_second_each():
    audio = play(b"\xb8" + beep(100) + b"\xf8\xaf" + beep(150) + b"\xf8" + TUNE)
    assert [period(audio, start, start + 0.9) for start in (0.05, 1.05, 2.05)] == [100, 150, 100]
    assert period(audio, 3.01, 3.1) == 40


def test_a_sweep_in_direct_mode_takes_20_ms_a_step():
    audio = play(b"\xaf" + beep(20)[:-1] + bytes([0, 25, 0, 30, 0, 35, 8, 0, 0xFF]))
    assert [period(audio, 0.02 * step + 0.001, 0.02 * step + 0.02) for step in range(4)] == [20, 25, 30, 35]


def test_an_endless_note_rings_and_fades():
    audio = play(b"\x98" + tone(A, 100, 9) + b"\xff\xd8")
    assert len(audio) / RATE == pytest.approx(10 * tick(255) + 1.5, abs=0.03)
    assert rms(between(audio, 1.5, 1.7)) == pytest.approx(rms(between(audio, 0.3, 0.5)), rel=0.02)
    assert peak(audio[-100:]) < 1e-4


@pytest.mark.parametrize("ending", [b"", b"\xcf"])
def test_a_decay_plays_out(ending):
    audio = play(b"\x98" + tone(A, 100, 0, level=16) + envelope_event(0, 21000, 0) + b"\xff\xd8" + ending)
    assert len(audio) / RATE == pytest.approx(21000 / 6991.3 + 0.1, abs=0.03)


def test_speech_without_a_closing_pause_ends():
    audio = play(b"\xb0\x18\xff\xf0")
    assert peak(audio) > 0.05 and len(audio) < RATE and peak(audio[-100:]) < 1e-4


def test_more_than_the_queue_holds_is_all_played():
    audio = play(b"\x8f\x00\x88" + tone(A, 20, 0) * 99 + rest(A) + b"\xff" + b"\xc8" * 200)
    assert heard(audio) == [pytest.approx((0, 20_000 * tick(0)), abs=0.002)]


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="over the limit of 1 MiB"):
        read(Path("a.ssc"), b" " * (MAX_FILE_SIZE + 1))
    with pytest.raises(InputError, match="more than 65,536 cartridge bytes"):
        read(Path("a.ssc"), TUNE + b"\xd8" * MAX_BYTES)
    monkeypatch.setattr(cartridge_file, "MAX_MINUTES", 0.1)
    with pytest.raises(InputError, match="plays for more than"):
        play(TUNE + b"\xd8" * 100)


@pytest.mark.parametrize("seed", range(10))
def test_damaged_files_play_or_are_refused(seed):
    generator = random.Random(seed)
    for source in TUNE + b"\xaf" + beep(99) + b"HI\r", generator.choice(LISTINGS).encode():
        content = bytearray(source)
        content[generator.randrange(len(content))] = generator.randrange(256)
        try:
            blocks = read(Path("a.ssc"), bytes(content)).play(22050)
        except InputError as error:
            assert str(error).isprintable()
        else:
            assert all(peak(block.audio) < 1 for block in blocks)
