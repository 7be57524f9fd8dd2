import itertools
from pathlib import Path

import pytest

from synth.demo import demo_song
from synth.engine.real_chips import RealChips
from synth.hardware.c64_files import prg_file, psid_file
from synth.hardware.credits import Credits
from synth.hardware.score import Score, song_score
from synth.tunes.sid import sid_header
from tests.support import c64

CREDITS = Credits("Été à Łódź", "A_B", "")


def silence(model, number):
    return Score(RealChips(model, number), [(bytes(25),) * number], [])


@pytest.mark.parametrize(
    ("model", "number", "version", "tail"),
    [
        ("6581", 1, 2, "0014 0000 0000"),
        ("8580", 1, 2, "0024 0000 0000"),
        ("6581", 2, 3, "0054 0000 4200"),
        ("8580", 3, 4, "02a4 0000 4244"),
    ],
)
def test_the_psid_header_states_the_chips(model, number, version, tail):
    content = psid_file(silence(model, number), CREDITS)
    assert content[:10] == b"PSID" + bytes([0, version, 0, 0x7C, 0, 0])
    assert content[0x0E:0x16] == bytes.fromhex("0001 0001 00000000")
    assert content[0x76:0x7C] == bytes.fromhex(tail)
    header = sid_header.parse(Path("a.sid"), content)
    assert header.sids == [(address, model) for address in c64.SIDS[:number]]
    assert (header.title, header.author, content[0x56:0x5A]) == ("Été à Lódz", "A_B", b"<?>\0")


@pytest.mark.parametrize("number", [1, 3])
def test_the_program_makes_the_scores_writes_once_a_frame(number):
    score = song_score(demo_song(), RealChips("8580", number))
    by_frame = c64.run_prg(prg_file(score, CREDITS), 100)[1]
    played = list(itertools.dropwhile(lambda writes: not writes, by_frame))
    assert len(played) > 90
    assert played == c64.changes(score.frames)[: len(played)]


@pytest.mark.parametrize("video", [c64.NTSC, (262, 64)])
def test_on_ntsc_the_program_rests_every_sixth_frame(video):
    frames = [(bytes([count]) + bytes(24),) for count in range(60)]
    by_frame = c64.run_prg(prg_file(Score(RealChips("8580", 1), frames, []), CREDITS), 45, video)[1]
    assert sum(map(bool, by_frame[-36:])) == 30
    played = list(filter(None, by_frame))
    assert played == c64.changes(frames)[: len(played)]


def test_the_program_shows_its_title_on_a_clear_screen():
    machine = c64.run_prg(prg_file(silence("6581", 2), CREDITS), 2)[0]
    letters = {**{code: chr(code + 0x60) for code in range(1, 27)}, 0x64: "_"}
    screen = bytes(machine.ram[0x400:0x7E8]).decode().translate(letters)
    rows = [screen[start : start + 40].strip() for start in range(0, 1000, 40)]
    assert list(filter(None, rows)) == ["Ete a Lodz", "A_B", "for two 6581s at $D400 $D420"]
