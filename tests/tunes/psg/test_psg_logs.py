"""What holds for VGM, YM and .psg files alike."""

import gzip
import itertools
import random

import numpy as np
import pytest

from synth.errors import InputError
from synth.tunes.formats import open_tune
from tests.support.measure import decibels, peak
from tests.support.psg_logs import (
    AY_CLOCK,
    CLOCK,
    PAIR,
    TONE,
    lha,
    opened,
    psg,
    psg_frame,
    sound,
    vgm,
    wait,
    writes,
    ym,
)

RATE = 22_050
SECONDS = {
    "vgm/psg_metalgear_03.vgm": 4417755 / 44100,
    "vgm/scc_f1spirit_01.vgm": 434927 / 44100,
    "vgm/LEDStorm_01TitleTheme.zx.vgz": 7194804 / 44100,
    "vgm/Arcanoid_01Story.vgz": 195372 / 44100,
    "vgm/TurricanII_04HiGIJoe.atari_st.vgz": 1363901 / 44100,
    "vgm/tiger02.vgm": 490243 / 44100,
    "ym/Scout.ym": 12287 / 50,
    "ym/enchant1.ym": 11650 / 50,
    "ym/ND-Toxygene.ym": 13250 / 50,
    "ym/Qjeta_AlwaysOnMyMind.ym": 9486 / 50,
    "ym/WallyBeben.ym": 1921 / 50,
    "ym/Ultimate_Golf.ym": 13691 / 60,
    "ym/world_1_1.ym": 6480 / 50,
    "psg/bbt2.psg": 17279 / 50,
    "psg/2019_Fatalsnipe_Vortex_animation.psg": 1920 / 50,
    "psg/2019_MmcM_Strange_movements.psg": 2305 / 50,
}
EFFECTS = [TONE | {1: code, 3: 0x60, 6: 0x20, 8: 0x2F, 14: 99, 15: 77} for code in (0x10, 0x90, 0xD0)]
COMMANDS = writes(TONE) + b"\x67\x66\0\2\0\0\0ab\x62" + writes(TONE, first_address=0x80) + wait(900)
VGM = vgm(
    COMMANDS, 1635, {AY_CLOCK: CLOCK | PAIR}, loop=(9, 1635), tags=["Title"], size=0xC0, extra=b"\4\0\0\0"
)
YM = ym(EFFECTS, drums=[bytes(range(0, 256, 16))])
FIXTURES = {
    "vgm": (VGM, bytes),
    "vgz": (gzip.compress(VGM, mtime=0), bytes),
    "vgm, then packed": (VGM, gzip.compress),
    "ym3": (ym(EFFECTS, "YM3b"), bytes),
    "ym4": (ym(EFFECTS, "YM4!", drums=[b"drum"]), bytes),
    "ym6": (YM, bytes),
    "ym6, then packed": (YM, lha),
    **{f"lha level {level}": (lha(YM, level), bytes) for level in range(3)},
    "psg": (psg(psg_frame(TONE) + b"\xfe\x01" + psg_frame({13: 8, 8: 16}) + b"\xfd", 10, 50), bytes),
}


@pytest.mark.parametrize("name", SECONDS)
def test_real_files_play_for_the_length_in_their_header(shared, name):
    tune = open_tune(shared / "tunes" / name)
    audio = sound(tune, rate=RATE)
    assert len(audio) == round(SECONDS[name] * RATE)
    assert -15 < decibels(peak(audio)) < -4
    assert len(tune.warnings) == ("scc" in name)


@pytest.mark.parametrize("name", FIXTURES)
def test_cut_and_altered_files_give_sound_or_one_clear_line(tmp_path, name):
    original, pack = FIXTURES[name]
    chance = random.Random(name)
    played, refusals = 0, []
    for _ in range(150):
        content = bytearray(original)
        for _ in range(chance.randint(1, 3)):
            content[chance.randrange(len(content))] = chance.choice([0, 0x80, 0xFF, chance.randrange(256)])
        if chance.random() < 0.2:
            start = chance.randrange(len(content))
            del content[start : chance.choice([start + 1, len(content)])]
        try:
            tune = opened(tmp_path, pack(bytes(content)))
        except InputError as error:
            refusals.append(str(error))
            continue
        for block in itertools.islice(tune.play(RATE), 4):
            assert np.abs(block.audio).max() <= 1
        played += 1
    assert played
    assert refusals
    assert all("tune.dat" in line and ";" in line and "\n" not in line for line in refusals)


def test_the_c_takes_any_bytes_and_any_split(c_program):
    assert b"logs agree" in c_program("psg_log_random.c")
