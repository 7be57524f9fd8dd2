import gzip

import numpy as np

from synth.engine.real_chips import RealChips
from synth.hardware.credits import Credits
from synth.hardware.psg_files import vgm_file, vgz_file, ym_file
from synth.hardware.score import Score
from tests.support.exports import parse_vgm
from tests.support.psg_logs import opened

CREDITS = Credits("Größe 音 🎹", "Søren", "2001 Søren")


def random_score(model, number):
    generator, frames = np.random.default_rng(number), []
    registers = np.zeros((number, 14), np.uint8)
    for hold in generator.choice([1, 1, 1, 2, 74, 75, 76, 200], 100):
        frames += [tuple(map(bytes, registers))] * hold
        changed = generator.random(registers.shape) < 0.2
        registers[changed] = generator.integers(16, size=changed.sum())
    return Score(RealChips(model, number), frames, [])


def test_a_vgm_file_makes_each_change_on_its_frame_and_no_other_write():
    score = random_score("ay-3-8910", 2)
    registers = np.array([[list(chip) for chip in frame] for frame in score.frames])
    changed = np.diff(registers, axis=0, prepend=-1) != 0
    changed[0, :, 13] = False
    expected = [(882 * place[0], *place[1:], registers[*place]) for place in np.argwhere(changed)]
    model, number, writes, length, tags = parse_vgm(vgm_file(score, CREDITS))
    assert (model, number, length) == ("ay-3-8910", 2, 882 * len(score.frames))
    assert writes == expected
    assert (tags[0], tags[6], tags[10]) == CREDITS


def test_a_vgz_file_is_the_vgm_file_packed():
    score = random_score("ym2149", 1)
    assert gzip.decompress(vgz_file(score, CREDITS)) == vgm_file(score, CREDITS)


def test_a_ym_file_restarts_the_envelope_only_when_its_shape_changes(tmp_path):
    frames = [(bytes(range(13)) + bytes([shape]),) for shape in (0, 8, 8, 10, 10, 8)]
    content = ym_file(Score(RealChips("ym2149", 1), frames, []), CREDITS)
    columns = [bytes([register] * 6) for register in range(13)]
    assert content.endswith(
        b"\0" + b"".join(columns) + bytes([255, 8, 255, 10, 255, 8]) + bytes(12) + b"End!"
    )
    tune = opened(tmp_path, content)
    assert (tune.title, tune.author, tune.seconds) == ("Grosse ? ?", "Soren", 6 / 50)
