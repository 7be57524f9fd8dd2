"""The LV2 and the VST3 in a real DAW: `make test-ardour`."""

import numpy as np
import pytest

from tests.support.ardour import FILTER, Ardour
from tests.support.measure import centroid, peak
from tests.support.playing import between, note_of, onsets
from tests.support.plugin_hosts import RATE

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("kind", ["LV2", "VST3"])]
LONG_A4 = [(0.1, [0x90, 69, 100]), (7.5, [0x80, 69, 0])]


@pytest.fixture(scope="module")
def ardour(plugins, tmp_path_factory):
    return Ardour(tmp_path_factory.mktemp("home"))


@pytest.fixture
def project(tmp_path):
    return tmp_path / "project"


def test_a_project_with_automation_sounds_the_same_when_reopened_in_german(ardour, project, kind, german):
    ardour.make(
        project, kind, LONG_A4, 4, "Osc 1 Detune=12.5", "Voice Transpose=2", "Filter Cutoff=0,-3.5,0,0"
    )
    audio = ardour.export(project)
    bright, dark, again = (centroid(between(audio, start + 0.5, start + 0.9), RATE) for start in range(3))
    assert dark < 0.7 * bright
    assert again == pytest.approx(bright, rel=0.1)
    assert note_of(between(audio, 0.1, 0.4)) == pytest.approx(71.125, abs=0.03)
    ardour.reopen(project, **german)
    assert np.array_equal(ardour.export(project, **german), audio)


def test_two_exports_of_a_random_arpeggio_from_the_hosts_menu_are_equal(ardour, project, kind):
    ardour.make(project, kind, LONG_A4, 4, "menu=Rain Arp")
    audio = ardour.export(project)
    assert onsets(audio, threshold=0.001)[0] == pytest.approx(1 / 6, abs=0.001)  # its first triplet
    assert np.array_equal(ardour.export(project), audio)


@pytest.mark.parametrize("meter", [(4, 4), (6, 8), (3, 2)])
def test_an_arpeggio_is_on_the_grid(ardour, project, kind, meter):
    clip = [(1.13, [0x90, 84, 100]), (11.9, [0x80, 84, 0])]
    plain = ["menu=Init", "Arpeggiator Pattern=2", "Envelope Release=-15", "Envelope Attack=-15", "Chip=2"]
    ardour.make(project, kind, clip, 8, *plain, tempo=97, meter=meter)
    heard = onsets(ardour.export(project), threshold=0.001)
    assert heard == pytest.approx(np.arange(1.25, 11.9, 0.25) * 60 / 97, abs=0.001)


def test_stopping_under_the_pedal_ends_in_silence(ardour, project, kind):
    clip = [(0.1, [0xB0, 64, 127]), (0.2, [0x90, 69, 100]), (0.5, [0x80, 69, 0]), (59, [0xB0, 64, 0])]
    ardour.make(project, kind, clip, 30, "menu=Organ")
    playing, stopped = ardour.levels_around_a_stop(project)
    assert playing > -40
    assert stopped < -100


def test_the_filter_darkens_a_track(ardour, tmp_path, kind):
    ardour.make(tmp_path / "dry", kind, LONG_A4, 1)
    ardour.make(tmp_path / "wet", kind, LONG_A4, 1, f"add={FILTER[kind]}", "Resonance=0")
    dry, wet = (ardour.export(tmp_path / name) for name in ("dry", "wet"))
    assert peak(wet) > 0.3 * peak(dry)
    assert centroid(wet, RATE) < 0.7 * centroid(dry, RATE)
    assert onsets(wet)[0] == pytest.approx(onsets(dry)[0], abs=0.0005)
