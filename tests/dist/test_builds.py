"""Each cross-built module that runs here, against the one that this machine's compiler made."""

from pathlib import Path

import numpy as np
import pytest
import soundfile

from synth._native import lib
from tests.support import builds, measure
from tests.support.smf import midi_file, note_track

SECONDS = 1


def best_vector_path():
    """By the kernel's account."""
    flags = set(Path("/proc/cpuinfo").read_text().split())
    if not flags >= {"avx2", "fma"}:
        return lib.CPU_BASELINE
    return lib.CPU_AVX512 if flags >= {"avx512f", "avx512bw", "avx512vl", "avx512dq"} else lib.CPU_AVX2


@pytest.fixture(scope="module")
def native(tmp_path_factory):
    return builds.native(tmp_path_factory.mktemp("native")).play_scenes(SECONDS)


@pytest.fixture(scope="module", params=[builds.linux_x86_64, builds.linux_aarch64])
def build(request, tmp_path_factory):
    return request.param(tmp_path_factory.mktemp("build"))


@pytest.fixture(scope="module")
def played(build):
    scenes = build.play_scenes(SECONDS)
    assert build.folder.name in scenes.package
    return scenes


def test_the_native_build_takes_the_best_vector_path(native):
    assert native.vector_path == best_vector_path()


def test_it_takes_the_best_vector_path(build, played):
    is_arm = "qemu-aarch64" in build.python
    assert played.vector_path == (lib.CPU_BASELINE if is_arm else best_vector_path())


def test_it_sounds_as_the_native_build_does(played, native):
    for name, expected in native.samples.items():
        assert measure.peak(expected) > 0.01, name
        assert np.abs(played.samples[name] - expected).max() < 10 ** (-85 / 20) * measure.peak(expected), name


def test_its_command_renders_a_midi_file(build):
    (build.folder / "note.mid").write_bytes(midi_file(note_track(69, 0.5)))
    build.run("-m", "synth", "render", "note.mid", "--preset", "init", "-o", "note.wav")
    audio, rate = soundfile.read(build.folder / "note.wav")
    assert abs(measure.cents(measure.pitch(audio[rate // 8 : rate // 2], rate), 440)) < 2
