import os
import shutil
import subprocess
import wave

import numpy as np
import pytest
import soundfile

from synth.errors import SidsynthError
from synth.files.wav import WavWriter
from tests.support.disk import files_limited_to

STEP = 2**-23


def noise(frames, channels=2):
    return np.random.default_rng(frames).uniform(-0.99, 0.99, (frames, channels)).astype(np.float32)


def assert_holds(path, audio, rate=48000):
    read, read_rate = soundfile.read(path, always_2d=True)
    assert (read_rate, read.shape) == (rate, audio.shape)
    assert np.abs(read - audio).max(initial=0) <= STEP / 2
    with wave.open(str(path)) as file:
        assert file.getparams()[:4] == (audio.shape[1], 3, rate, len(audio))
    assert int.from_bytes(path.read_bytes()[4:8], "little") + 8 == path.stat().st_size


@pytest.mark.parametrize("channels", [1, 2])
def test_the_file_is_whole_after_every_write(tmp_path, channels):
    path, audio = tmp_path / "a.wav", noise(1000, channels)
    with WavWriter(path, 44100, channels) as writer:
        assert_holds(path, audio[:0], 44100)
        for end in (1, 1, 4, 333, 1000):
            writer.write(audio[writer.frames : end])
            assert_holds(path, audio[:end], 44100)


@pytest.mark.skipif(not shutil.which("sox"), reason="sox is not installed")
def test_sox_reads_it_without_a_warning(tmp_path):
    with WavWriter(tmp_path / "a.wav", 48000) as writer:
        writer.write(noise(500))
    sox = subprocess.run(["sox", tmp_path / "a.wav", "-t", "f32", "-"], capture_output=True, check=True)
    assert sox.stderr == b""
    assert np.frombuffer(sox.stdout, np.float32) == pytest.approx(noise(500).ravel(), abs=STEP)


def test_every_kind_of_float_goes_to_its_nearest_step(tmp_path):
    any_bits = np.random.default_rng(0).integers(2**32, size=50_001, dtype=np.uint32).view(np.float32)
    halves = np.r_[-600:600, 2**24 - 600 : 2**24, -(2**24) : 600 - 2**24] * STEP / 2
    audio = np.concatenate([any_bits, halves, [np.inf, -np.inf, -0.0], noise(999).ravel()], dtype=np.float32)
    with WavWriter(tmp_path / "a.wav", 48000, channels=1) as writer:
        writer.write(audio)
    steps = np.rint(np.clip(np.nan_to_num(audio), -1, 1 - STEP) / STEP)
    assert np.array_equal(soundfile.read(tmp_path / "a.wav")[0] / STEP, steps)


def test_the_peak_is_that_of_all_that_was_written(tmp_path):
    with WavWriter(tmp_path / "a.wav", 48000) as writer:
        for gain in (0.1, -0.5, 0.2):
            writer.write(gain * noise(333)[::-1])
    assert writer.peak == np.abs(noise(333)).max() / 2


def test_a_failed_write_leaves_no_view_lent_out(tmp_path):
    view = memoryview(noise(1000))
    with (
        WavWriter(tmp_path / "a.wav", 48000) as writer,
        files_limited_to(1000),
        pytest.raises(SidsynthError) as kept,
    ):
        writer.write(view)
    view.release()  # raises BufferError if it is
    assert kept.traceback


def test_samples_past_full_scale_do_not_wrap(tmp_path):
    with WavWriter(tmp_path / "a.wav", 48000, channels=1) as writer:
        writer.write(np.array([1, -1, 7, -np.inf, np.nan], np.float32))
    assert_holds(tmp_path / "a.wav", np.array([[1 - STEP], [-1], [1 - STEP], [-1], [0]]))


def test_past_4_gib_the_file_becomes_rf64(tmp_path):
    path, audio = tmp_path / "long.wav", noise(200)
    with WavWriter(path, 48000) as writer:
        writer.frames = skipped = 2**32 // 6 - 150  # leaves a hole, which takes no space
        for form, start in (("WAV", 0), ("RF64", 100)):
            writer.write(audio[start : start + 100])
            info = soundfile.info(path)
            assert (info.format, info.frames) == (form, skipped + start + 100)
    assert soundfile.read(path, start=skipped)[0] == pytest.approx(audio, abs=STEP)
    path.unlink()


def test_a_full_disk_raises_and_leaves_a_whole_file(tmp_path):
    path, audio = tmp_path / "a.wav", noise(300_000)
    with WavWriter(path, 48000) as writer:
        writer.write(audio[:1000])
        with pytest.raises(SidsynthError, match=r"cannot write .*a\.wav"), files_limited_to(1_000_001):
            writer.write(audio[1000:])
    assert writer.frames == 1000
    assert_holds(path, audio[:1000])


def test_a_file_is_overwritten_only_on_request(tmp_path):
    path = tmp_path / "a.wav"
    path.write_bytes(b"precious" * 100)
    with pytest.raises(SidsynthError, match=r"a\.wav: File exists"):
        WavWriter(path, 48000)
    assert path.read_bytes() == b"precious" * 100
    WavWriter(path, 48000, overwrite=True).close()
    assert_holds(path, noise(0))


@pytest.mark.parametrize("name", ["missing/a.wav", "folder", "pipe"])
def test_places_that_cannot_hold_a_file_are_refused(tmp_path, name):
    (tmp_path / "folder").mkdir()
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(SidsynthError, match=f"cannot write .*{name}"):
        WavWriter(tmp_path / name, 48000, overwrite=True)
