"""Audio files whose stated length is missing or wrong."""

import io
import random

import numpy as np
import pytest
import soundfile

from synth.errors import InputError
from synth.files import mp3_frames
from synth.files.input_wav import open_input
from tests.support.measure import level_at

RATE = 48_000
TIME = np.arange(3 * RATE) / RATE
# The noise at the start takes a high bit rate, which misleads a guess of an MP3's length.
AUDIO = 0.3 * np.sin(2 * np.pi * 440 * TIME) + np.random.default_rng(0).normal(0, 0.1, len(TIME)) * (
    TIME < 0.1
)
PLAIN = ["WAV", "WAVEX", "RF64", "W64", "AIFF", "CAF", "AU"]
FORMATS = [*PLAIN, "FLAC", "OGG", "MP3"]
ID3V1, ID3V2 = b"TAG" + bytes(125), b"ID3\3\0\0\0\1\0\0" + b"\xff\xfb" * 8192


def encoded(form, rate=RATE, channels=1, audio=AUDIO):
    file = io.BytesIO()
    soundfile.write(file, np.tile(audio[:, None], channels), rate, format=form)
    return file.getvalue()


def without_xing(mp3):
    return mp3[mp3_frames.first_frame(mp3[1:]) + 1 :]


def patched(content, place, new):
    return content[:place] + new + content[place + len(new) :]


@pytest.fixture
def heard(tmp_path):
    def read(content, rate=RATE, first_seconds=None):
        """The seconds and the warnings, once the tone has been found at the very end."""
        (tmp_path / "in").write_bytes(content)
        wav = open_input(tmp_path / "in", first_seconds)
        audio = np.concatenate(list(wav.blocks(rate)))
        if not first_seconds:
            assert len(audio) / rate == pytest.approx(wav.seconds, abs=0.001)
            assert level_at(audio[-12_000:-2400], rate, 440 * rate / RATE) == pytest.approx(0.3, rel=0.1)
        return wav.seconds, " ".join(wav.warnings)

    return read


@pytest.mark.parametrize("form", FORMATS)
def test_a_whole_file_is_read_to_its_end_with_no_warning(heard, form):
    assert heard(encoded(form)) == (3, "")


@pytest.mark.parametrize("form", ["WAV", "AIFF", "FLAC", "OGG", "MP3"])
@pytest.mark.parametrize("tail", [ID3V1, ID3V2, bytes(9000)], ids=["ID3v1", "ID3v2", "padding"])
def test_what_follows_the_audio_is_not_played(heard, form, tail):
    assert heard(encoded(form) + tail) == (3, "")


@pytest.mark.parametrize("form", FORMATS)
def test_a_cut_file_gives_what_is_there(heard, form):
    content = encoded(form, audio=AUDIO + np.random.default_rng(1).normal(0, 0.02, len(AUDIO)))
    seconds, warning = heard(content[: len(content) * 2 // 3 + 1])
    assert 1.3 < seconds < 2.1
    assert warning.count("is cut off") == 1
    assert heard(content[: len(content) * 2 // 3], first_seconds=1) == (1, "")


@pytest.mark.parametrize("form", PLAIN)
def test_a_recording_that_was_never_closed_is_whole(heard, tmp_path, form):
    with soundfile.SoundFile(tmp_path / "take", "w", RATE, 1, format=form) as take:
        take.write(AUDIO)
        content = (tmp_path / "take").read_bytes()
    seconds, warning = heard(content)
    assert (seconds, "unfinished header" in warning) == (3, True)


@pytest.mark.parametrize(
    ("riff", "data", "is_told"),
    [(0, 0, True), (36, 0, True), (96_036, 96_000, True), (2**32 - 1, 2**32 - 1, False), (0, 2**31, False)],
)
def test_wav_sizes_that_are_wrong_or_unstated(heard, riff, data, is_told):
    content = patched(patched(encoded("WAV"), 4, riff.to_bytes(4, "little")), 40, data.to_bytes(4, "little"))
    seconds, warning = heard(content)
    assert (seconds, bool(warning)) == (3, is_told)


def test_a_flac_need_not_state_its_length(heard):
    piped = patched(encoded("FLAC"), 22, bytes(20))
    assert heard(piped) == (3, "")
    assert heard(piped, first_seconds=1) == (1, "")


@pytest.mark.parametrize(("rate", "channels"), [(48_000, 1), (44_100, 2), (24_000, 2), (11_025, 1)])
@pytest.mark.parametrize(
    ("head", "tail"), [(b"", b""), (ID3V2, ID3V1), (b"junk", b"")], ids=["bare", "tags", "junk"]
)
def test_an_mp3_with_no_xing_frame_is_whole(heard, rate, channels, head, tail):
    seconds, warning = heard(head + without_xing(encoded("MP3", rate, channels)) + tail, rate)
    assert (seconds * rate, warning) == (pytest.approx(len(AUDIO) + 1152, abs=1152), "")


def test_joined_and_damaged_files(heard):
    mp3 = encoded("MP3")
    assert heard(mp3 + ID3V2 + mp3) == (pytest.approx(6, abs=0.1), "")
    seconds, warning = heard(patched(mp3, 5000, bytes(2000)))
    assert (2 < seconds < 3, "damaged" in warning) == (True, True)
    assert "several Ogg streams" in heard(encoded("OGG") + encoded("OGG"))[1]


@pytest.mark.parametrize("form", FORMATS)
def test_any_damage_gives_audio_or_a_refusal(tmp_path, form):
    chance, whole, played = random.Random(form), encoded(form), 0
    for _ in range(40):
        content = whole[: chance.choice([chance.randrange(200), chance.randrange(len(whole)), None])]
        (tmp_path / "in").write_bytes(
            patched(content, chance.randrange(chance.choice([160, len(whole)])), chance.randbytes(2))
        )
        try:
            wav = open_input(tmp_path / "in")
            assert sum(map(len, wav.blocks(RATE))) / RATE == pytest.approx(wav.seconds, abs=0.01)
            played += 1
        except InputError as error:
            assert str(tmp_path) in str(error)
    assert played
