from contextlib import contextmanager

import pytest

from synth.live import audio_output
from synth.live.notices import Notices
from synth.live.portaudio import NoAudioError
from synth.live.session import SessionSettings
from synth.sound.library import load_preset
from synth.workspace.workspace import Workspace


@pytest.fixture
def run(monkeypatch):
    """One run of the synth with no sound card. `said()` gives all its notices."""

    def no_sound_card():
        raise NoAudioError("there is no sound card")

    monkeypatch.setattr(audio_output, "output_devices", no_sound_card)

    @contextmanager
    def run(preset=None, tempo=None, keeps_edits=True, **settings):
        notices = Notices()
        given = SessionSettings(preset and load_preset(preset), takes_midi=False, **settings)
        with Workspace(given, tempo, notices, keeps_edits) as workspace, workspace.session:
            workspace.said = lambda: "\n".join(notice.text for notice in notices.reader()())
            workspace.start()
            yield workspace

    return run


@pytest.fixture
def own(config_folder):
    path = config_folder / "presets/own.toml"
    path.parent.mkdir(exist_ok=True)
    path.write_text('name = "Own"\nfilter.cutoff = 900  # dark\n')
    return path
