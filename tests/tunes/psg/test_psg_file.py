import numpy as np
import pyayay
import pytest

from synth.tunes.formats import open_tune
from tests.support.measure import pitch, rms
from tests.support.psg_logs import RATE, TONE, assert_refused, opened, part, psg, psg_frame, sound
from tests.support.tune_likeness import likeness

SPECTRUM_CLOCK = 1_773_400
NOTE = psg_frame(TONE) + b"\xff" * 9
PEER_RATE, PEER_SECONDS = 24_000, 30


@pytest.mark.parametrize(
    ("content", "seconds"),
    [
        (psg(NOTE), 0.2),
        (psg(NOTE, version=10, rate=100), 0.1),
        (psg(NOTE, version=10, rate=0), 0.2),
        (psg(NOTE, version=9, rate=100), 0.2),
        (b"PSG\x1a" + NOTE, 0.2),
        (psg(NOTE[1:]), 0.18),
        (psg(NOTE + b"\xfe\x02\xff"), 0.38),
        (psg(NOTE + b"\xfd" + NOTE + b"\x00"), 0.2),
        (psg(psg_frame({**TONE, 16: 0xFD, 0x18: 0, 252: 0xFF}) + b"\xff" * 9), 0.2),
    ],
    ids=["plain", "rate", "no rate", "old", "short header", "no first mark", "skip", "end", "other devices"],
)
def test_plays_at_the_spectrums_clock_for_its_frames(tmp_path, content, seconds):
    audio = sound(opened(tmp_path, content))
    assert len(audio) == round(seconds * RATE)
    assert pitch(audio, RATE) == pytest.approx(SPECTRUM_CLOCK / 16 / 250, rel=0.002)


def test_writes_follow_the_mark_of_their_frame(tmp_path):
    audio = sound(opened(tmp_path, psg(b"\xfe\x01" + NOTE)))
    assert not part(audio, 0, 0.08).any()
    assert rms(part(audio, 0.08, 0.09)) > 0.05


REFUSED = {
    "cut off in its header": psg(b"")[:10],
    "cut off in its last frame": psg(NOTE + b"\x08"),
    "nothing to play": psg(b"\xfd"),
    "frame rate is 1 Hz": psg(NOTE, version=10, rate=1),
    "would last 57 hours": psg(b"\xfe\xff" * 10_000),
    "EPSG": b"EPSG\x1a" + bytes(40),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_their_cause(tmp_path, cause):
    assert_refused(tmp_path, REFUSED[cause], cause)


def played_by_pyayay(content):
    chip = pyayay.Ayumi(PEER_RATE, SPECTRUM_CLOCK, pyayay.ChipType.AY)
    for channel in range(3):
        chip.set_pan(channel, 0.5)
    frames, data = [], iter(content[16:])
    while (byte := next(data, 0xFD)) != 0xFD:
        if byte >= 0xFE:
            frames += [[] for _ in range(1 if byte == 0xFF else 4 * next(data))]
        else:
            frames[-1].append((byte, next(data)))
    left, right = np.empty((2, PEER_SECONDS * 50, PEER_RATE // 50), np.float32)
    for frame, *sides in zip(frames, left, right, strict=False):
        for register, value in frame:
            if register < 14:
                chip.set_registers([register], [value])
        chip.process_block(*sides, PEER_RATE // 50)
    return left.ravel()


@pytest.mark.parametrize("name", ["2019_Fatalsnipe_Vortex_animation", "2019_MmcM_Strange_movements", "bbt2"])
def test_real_files_match_pyayay(shared, name):
    path = shared / f"tunes/psg/{name}.psg"
    ours = sound(open_tune(path), PEER_SECONDS, PEER_RATE)
    score = likeness(ours, played_by_pyayay(path.read_bytes()), PEER_RATE)
    print(f"{name}: {score:.2f}")
    assert score >= 0.7
