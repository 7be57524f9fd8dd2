"""The editor beside what else changes its preset: files, program changes and a bank that is full."""

from contextlib import ExitStack

import pytest

from synth.engine.commands import CUE_SLOTS
from synth.live import audio_output
from synth.live.notices import Notices
from synth.live.portaudio import NoAudioError
from synth.live.session import Session, SessionSettings
from synth.sound.library import load_preset
from synth.workspace.editor import Editor
from tests.support.jack import wait_for

CUTOFF = "filter.cutoff"


def no_sound_card():
    raise NoAudioError("there is no sound card")


@pytest.fixture
def folder(config_folder):
    (config_folder / "presets").mkdir()
    (config_folder / "presets/own.toml").write_text('name = "Own"\nfilter.cutoff = 900\n')
    return config_folder / "presets"


@pytest.fixture
def start(folder, monkeypatch):
    monkeypatch.setattr(audio_output, "output_devices", no_sound_card)
    with ExitStack() as stack:

        def start():
            settings = SessionSettings(load_preset("own"), takes_midi=False)
            session = stack.enter_context(Session(settings, Notices()))
            session.start()
            return session, Editor(session)

        yield start


def settle(session, editor):
    wait_for(lambda: session.status().commands >= session.commands_sent, "the engine")
    editor.follow()


def test_a_drag_across_a_program_change_or_a_reload_can_be_undone(start, folder):
    session, editor = start()
    editor.set_values({CUTOFF: 500}, "drag")
    (folder / "own.toml").write_text("filter.cutoff = 700")
    wait_for(lambda: session.presets[editor.slot][CUTOFF] == 700, "the reload")
    settle(session, editor)
    editor.set_values({CUTOFF: 510}, "drag")
    editor.undo()
    assert editor.sound[CUTOFF] == 700

    editor.set_values({CUTOFF: 520}, "drag")
    session.send([bytes([0xC0, 1])])
    settle(session, editor)
    editor.set_values({CUTOFF: 530}, "drag")
    editor.undo()
    assert (editor.slot, editor.is_unsaved(1)) == (1, False)


def test_saving_under_the_name_of_a_deleted_file_keeps_the_edits(start, folder):
    session, editor = start()
    editor.set_values({CUTOFF: 500}, None)
    (folder / "own.toml").unlink()
    editor.save_as("Own", "", "other")
    settle(session, editor)
    assert editor.sound == load_preset("own")
    assert (editor.sound[CUTOFF], editor.is_unsaved(editor.slot)) == (500, False)


def test_a_full_bank_is_reported_and_loses_no_edits(start, folder, config_folder):
    for number in range(130):
        (folder / f"sound-{number}.toml").write_text("format = 1")
    session, editor = start()
    assert any("128 of your 131" in notice.text for notice in session.notices.reader()())
    with session.engine() as engine:
        for number in range(min(CUE_SLOTS) + 2 - len(session.presets)):
            (path := config_folder / f"more-{number}.toml").write_text("format = 1")
            last_slot = engine.store(load_preset(path))

    editor.choose(last_slot)
    editor.set_values({CUTOFF: 500}, None)
    editor.save_as("First", "", "other")
    settle(session, editor)
    assert editor.sound == load_preset("first")

    editor.set_values({CUTOFF: 600}, None)
    editor.choose(0)
    editor.save_as("Second", "", "other")
    editor.undo()
    assert editor.sound == load_preset("second")
    editor.unsaved()
    assert [load_preset(path)[CUTOFF] for path in config_folder.glob("unsaved/*")] == [600]
