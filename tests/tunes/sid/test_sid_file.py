"""PSID and RSID files: the header, the driver, what is refused, and likeness to sidplayfp."""

import random
import shutil
from pathlib import Path

import numpy as np
import pytest

from synth.errors import InputError
from synth.tunes.formats import open_tune
from synth.tunes.rendition import Rendition
from synth.tunes.sid.sid_file import read, recognises
from tests.support.measure import level_at, peak, pitch, rms
from tests.support.sid_files import (
    NTSC_HZ,
    PAL_HZ,
    RATE,
    assemble,
    make,
    note,
    play,
    play_in_sidplayfp,
    point,
    store,
)
from tests.support.tune_likeness import likeness

PATH = Path("a.sid")
NTSC, IS_8580 = 0x08, 0x20
COUNT = "inc <$F0; lda <$F0; sta $D402"
TONE = f"init: sta $D403; {note()}; rts; play: {COUNT}; rts"
DIGI = f"""{note()}; {point(0x0318, "nmi")}; {point(0x0314, "irq")}; {store(0xDD04, 200, 0)}
    {store(0xDD0D, 0x81, 0x11)}; {store(0xD019, 1, 1)}; w: jmp w
    nmi: pha; inc <$F1; lda <$F1; sta $D418; bit $DD0D; pla; rti; irq: inc $D019; {COUNT}; jmp $EA31"""


def calls_in_two_seconds(content, song=None):
    return play(content, 2, song)[1][0].registers[2]


@pytest.mark.parametrize("version", [1, 2, 3, 4])
@pytest.mark.parametrize("load", [0, 0x1000])
def test_every_version_plays_in_tune_with_either_kind_of_load_address(version, load):
    audio, chips = play(make(TONE, version=version, load=load, init=0), 0.3)
    assert pitch(audio[:, 0], RATE) == pytest.approx(440, abs=0.2)
    assert audio.dtype == np.float32 and np.array_equal(audio[:, 0], audio[:, 1])
    assert [(chip.model, len(chip.registers), chip.registers[24]) for chip in chips] == [("6581", 25, 15)]


@pytest.mark.parametrize("rate", [22_050, 192_000])
def test_an_ntsc_tune_has_the_faster_clock_at_any_sample_rate(rate):
    audio = play(make(TONE, flags=NTSC), 0.3, rate=rate)[0]
    assert pitch(audio[:, 0], rate) == pytest.approx(440 * NTSC_HZ / PAL_HZ, abs=0.2)


def test_the_heading_comes_from_the_header():
    content = make(
        TONE, flags=NTSC | IS_8580, title=b"\x80" + b"x" * 31, author=b"S\xf8ren\0junk", songs=3, first=2
    )
    assert read(PATH, content, None).heading == f"€{'x' * 31} by Søren (PSID, 8580, NTSC; song 2 of 3)"
    assert read(PATH, make(TONE, flags=0x3C, author=b"<?>", songs=0, first=9), None).heading == (
        "Test (PSID, 6581, PAL)"
    )


def test_it_is_known_by_its_content(tmp_path):
    (tmp_path / "song.mid").write_bytes(make(TONE))
    assert open_tune(tmp_path / "song.mid").kind == "PSID, 6581, PAL"
    assert not recognises(b"PSID is a format")


def test_init_is_given_the_song():
    content = make(TONE, songs=256, first=3)
    assert [play(content, 0.05, song)[1][0].registers[3] for song in (None, 1, 256)] == [2, 0, 255]
    with pytest.raises(InputError, match="no song 257; give --song 1 to 256"):
        read(PATH, content, 257)


@pytest.mark.parametrize(
    ("header", "song", "hz"),
    [
        ({"speeds": 2}, 1, 50),
        ({"speeds": 2}, 2, 60),
        ({"flags": NTSC}, 1, 60),
        ({"speeds": 1 << 31}, 34, 60),
        ({"speeds": 2}, 34, 50),
        ({"speeds": 2, "version": 1}, 34, 60),
        ({"speeds": 2, "flags": 2}, 34, 60),
    ],
)
def test_the_speed_bits_choose_what_calls_play(header, song, hz):
    assert calls_in_two_seconds(make(TONE, songs=40, **header), song) == pytest.approx(2 * hz, abs=1)


@pytest.mark.parametrize(
    ("init", "leave", "speeds", "hz"),
    [
        (f"{store(0xDC04, 0x63, 0x26)}; rts", "rts", 1, 100),
        ("w: jmp w", "rts", 0, 50),
        ("cli; w: inc $D020; jmp w", "rts", 0, 50),
        (f"{store(0xD01A, 0)}; {store(0xDC0D, 0x7F, 0)}; rts", "rts", 1, 60),
        (f"{store(0x0314, 0, 0)}; {store(1, 0x34)}; rts", "cli; rts", 0, 50),
        ("rts", "jmp $EA31", 0, 50),
    ],
    ids=["double speed", "idle init", "busy init", "interrupts off", "vectors lost", "play is a handler"],
)
def test_play_is_called_whatever_the_tune_does(init, leave, speeds, hz):
    content = make(f"{note()}; {init}; play: {COUNT}; {leave}", speeds=speeds)
    assert calls_in_two_seconds(content) == pytest.approx(2 * hz, abs=1.5)


OWN_TIMER = f"{store(0xDC04, 0x0F, 0x27)}; {store(0xDC0D, 0x81, 0x11)}"  # every 10,000 cycles


@pytest.mark.parametrize(
    ("init", "acknowledge", "fields", "hz"),
    [
        ("nop", "inc $D019", {}, 50.1),
        ("nop", "inc $D019", {"flags": NTSC}, 59.8),
        ("nop", "nop", {}, 50.1),
        ("nop", "nop", {"speeds": 1}, 60),
        ("nop", "inc $D019", {"speeds": 1, "songs": 2, "first": 2}, 50.1),
        ("nop", "nop", {"kind": b"RSID"}, 60),
        (OWN_TIMER, "nop", {}, PAL_HZ / 10_000),
        (OWN_TIMER, "nop", {"speeds": 1}, PAL_HZ / 10_000),
    ],
)
def test_with_no_play_address_the_speed_bit_chooses_the_interrupt(init, acknowledge, fields, hz):
    source = f"{note()}; {point(0x0314, 'on')}; {init}; rts; on: {COUNT}; {acknowledge}; jmp $EA31"
    assert calls_in_two_seconds(make(source, **fields)) == pytest.approx(2 * hz, abs=1.5)


@pytest.mark.parametrize(("start", "port"), [(0x0200, 0x37), (0xA000, 0x36), (0xC000, 0x36), (0xFF00, 0x35)])
def test_each_routine_gets_the_banks_for_its_address(start, port):
    source = f"lda <1; sta $D402; {note()}; {store(1, 0x30)}; rts; play: lda <1; sta $D403; rts"
    assert list(play(make(source, start=start), 0.05)[1][0].registers[2:4]) == [port, port]


def test_code_can_lie_under_the_chips():
    source = f"{store(0x20, 0xE6, 1, 0x8D, 2, 0xD4, 0xC6, 1, 0x60)}; lda <1; jsr $20; rts"
    assert play(make(source, start=0xD000), 0.05)[1][0].registers[2] == 0x34


def test_three_sids_have_their_own_models_and_places():
    source = f"{note(0xD400, 0x1D45)}; {note(0xD420, 0x2BDB)}; {note(0xDE00, 0x3134)}; rts"
    audio, chips = play(make(source, version=4, flags=IS_8580 | 0x40, pages=(0x42, 0xE0)), 0.5)
    assert [chip.model for chip in chips] == ["8580", "6581", "8580"]
    left, right = (np.array([level_at(side, RATE, hz) for hz in (440, 659.3, 739.7)]) for side in audio.T)
    assert list(np.sign(np.round(left - right, 3))) == [1, 0, -1]


@pytest.mark.parametrize(
    ("version", "pages", "count"),
    [
        (2, (0x42, 0x44), 1),
        (3, (0x42, 0x44), 2),
        (4, (0x42, 0x42), 2),
        (4, (0x43, 0x80), 1),
        (4, (0x40, 0), 1),
    ],
)
def test_an_address_with_no_sid_of_its_own_mirrors_the_first(version, pages, count):
    audio, chips = play(make(f"{note(0xD440)}; rts", version=version, pages=pages), 0.1)
    assert len(chips) == count and chips[0].registers[4] == 0x21 and rms(audio) > 0.02


def test_setting_the_volume_before_the_music_does_not_thump():
    source = f"{store(0xD417, 0xF7, 0)}; rts; play: {store(0xD417, 0, 0x1F)}; rts"
    assert peak(play(make(source), 0.2)[0]) < 1e-3


def test_a_tune_may_unpack_for_seconds():
    source = f"sei; w: inx; bne w; inc <$F0; bne w; inc <$F1; lda <$F1; cmp #20; bne w; {note()}; rts"
    audio = play(make(source, b"RSID"), 8)[0]
    assert peak(audio[: 6 * RATE]) < 1e-3 and rms(audio[-RATE // 2 :]) > 0.02


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (make(TONE, flags=1), "MUS"),
        (make("rts", b"RSID", flags=2), "needs the C64's BASIC ROM"),
        (make("jsr $BDCD", b"RSID"), r"needs the C64's BASIC ROM \(it calls \$BDCD\)"),
        (make("rts; play: jsr $FFD5"), r"needs the C64's KERNAL ROM \(it calls \$FFD5\)"),
        (make("nop; jam"), r"jams its CPU at \$1001"),
        (make("nop; brk"), r"crashes at \$1001"),
        (make("w: jmp w"), r"hangs its CPU at \$1000"),
        (make("w: jmp w", b"RSID"), "hangs"),
        (make("w: jmp w; play: rts"), "hangs"),
        (make("rts; play: jmp play"), "hangs"),
        (make("rts; play: inx; jmp play"), "hangs"),
        (make(TONE, version=5), "version 5"),
        (make(TONE, b"RSID"), "play address"),
        (make(TONE, init=0x3000), r"no code at \$3000"),
        (make(TONE) + bytes(0xF000), "too large"),
        *((make(TONE)[:size], "cut off") for size in (4, 0x76, 0x7A, 0x7E)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_play_is_refused_before_any_sound(content, cause):
    with pytest.raises(InputError, match=f"a.sid .*{cause}"):
        play(content, 0.05)


@pytest.mark.parametrize(("end", "cause"), [("w: jmp w", "hangs"), ("jam", "jams"), ("jmp $A474", "BASIC")])
def test_a_fault_after_the_first_sound_ends_the_tune_with_a_warning(end, cause):
    content = make(f"{note()}; rts; play: {COUNT}; cmp #25; beq end; rts; end: nop; {end}")
    rendition = Rendition(read(PATH, content, None), RATE, 10)
    assert sum(map(len, rendition.audio())) / RATE == pytest.approx(0.5, abs=0.06)
    assert cause in rendition.warnings[0]


def test_cut_and_altered_files_give_sound_or_a_clear_error():
    chance = random.Random(8)
    originals = [make(TONE), make(DIGI, b"RSID"), make(TONE, version=4, pages=(0x42, 0xE0))]
    refused = 0
    for _ in range(60):
        content = bytearray(chance.choice(originals))
        for _ in range(chance.randrange(1, 4)):
            content[chance.choice([*range(4, 22), *range(0x76, len(content))])] = chance.randrange(256)
        try:
            audio = play(bytes(content[: chance.choice([None, None, chance.randrange(len(content))])]), 0.1)[
                0
            ]
            assert np.isfinite(audio).all()
        except InputError as error:
            assert str(error).startswith("a.sid ") and "; " in str(error) and "\n" not in str(error)
            refused += 1
    assert 10 < refused < 50


def test_cut_and_altered_programs_run_clean_under_the_sanitizers(c_program):
    played, _, stopped, _ = c_program("sid_player_random.c", stdin=assemble(DIGI)[0]).split()
    assert int(played) > 10 and int(stopped) > 10


needs_sidplayfp = pytest.mark.skipif(not shutil.which("sidplayfp"), reason="sidplayfp is not installed")
LEAVE_THROUGH_EA7E = {"A_Mind_Is_Born", "MicroProse_Soccer_V1"}


def likeness_to_sidplayfp(path, seconds):
    content = path.read_bytes()
    theirs = play_in_sidplayfp(content, seconds, with_kernal=path.stem in LEAVE_THROUGH_EA7E)
    return likeness(play(content, seconds)[0], theirs, RATE)


@needs_sidplayfp
@pytest.mark.parametrize("name", ["Wizball", "Arkanoid", "Garage_Party_Jam_2SID", "MicroProse_Soccer_V1"])
def test_the_opening_matches_sidplayfp(shared, name):
    assert likeness_to_sidplayfp(shared / f"tunes/sid/{name}.sid", 4) > 0.7


@needs_sidplayfp
@pytest.mark.slow
def test_thirty_seconds_of_every_tune_match_sidplayfp(shared):
    scores = {path.stem: likeness_to_sidplayfp(path, 30) for path in sorted(shared.glob("tunes/sid/*.sid"))}
    print(*(f"{name} {score:.2f}" for name, score in scores.items()), sep="\n")
    assert min(scores.values()) > 0.7, scores


def test_different_tunes_are_not_alike(shared):
    first, second = (
        play((shared / f"tunes/sid/{name}.sid").read_bytes(), 10)[0] for name in ("Commando", "Angular")
    )
    assert likeness(first, second, RATE) < 0.2
