"""What one run leaves for the next."""

import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from synth.live.audio_output import AudioSettings
from synth.live.notices import Notices
from synth.live.tuning_choice import TuningChoice
from synth.sound.library import load_preset
from synth.sound.programs import FACTORY_PROGRAMS
from synth.workspace import recovery
from synth.workspace.favourites import read_favourites
from synth.workspace.settings import change_settings, read_settings
from tests.support.jack import wait_for

FIXTURES = Path(__file__).with_name("fixtures")
CUTOFF = "filter.cutoff"


def set_cutoff(workspace, hz):
    with workspace.editor.lock:
        workspace.editor.set_values({CUTOFF: hz}, None)


def set_aside_cutoffs():
    return sorted(load_preset(path)[CUTOFF] for path in recovery.recoverable_files())


def test_files_of_the_first_format_open_and_what_is_away_is_not_forgotten(run, config_folder):
    shutil.copytree(FIXTURES, config_folder, dirs_exist_ok=True)
    with run() as workspace:
        session = workspace.session
        wait_for(lambda: session.status().tempo == 96.5, "the tempo")
        assert (workspace.editor.sound.key, session.midi.wanted, session.records_midi) == (
            "violin",
            "none",
            True,
        )
        [draft] = workspace.editor.unsaved()
        assert (draft["delay.mix"], [zone.sound.key for zone in draft.zones]) == (
            25,
            ["acid-bass", "pwm-lead"],
        )
        for words in (
            "audio output is not back",
            "tuning is not back",
            "edits are back: Init",
            "Older unsaved",
        ):
            assert words in workspace.said()
        with workspace.editor.lock:
            workspace.presets.recover("unsaved/violin-2.toml")  # as release 1.0.0 wrote it
    assert load_preset("violin-recovered")[CUTOFF] == 777
    assert read_favourites() == {("factory", "acid-bass"), ("factory", "violin"), ("user", "own")}
    kept = read_settings(Notices())
    assert (kept["device"], kept["block_size"], kept["reference_pitch"]) == ("USB Audio CODEC: - ", 256, 442)


def test_settings_come_back_and_options_win_for_one_run(run, tmp_path):
    with run("organ", tempo=90) as workspace:
        session = workspace.session
        session.tuning, session.records_midi = TuningChoice(reference_pitch=415), True
        session.recorder.start(tmp_path / "take.wav")
        wait_for(lambda: session.recorder.take.seconds > 0.1, "the take")
    [take] = session.recorder.finished

    with run("flute", tempo=140, keeps_edits=False, tuning=TuningChoice(reference_pitch=432)) as workspace:
        wait_for(lambda: workspace.session.status().tempo == 140, "the option's tempo")
        assert (workspace.editor.sound.key, workspace.session.tuning.reference_pitch) == ("flute", 432)
    with run(tuning=TuningChoice(reference_pitch=432), audio=AudioSettings(block_size=64)):
        pass
    with run() as workspace:
        session = workspace.session
        wait_for(lambda: session.status().tempo == 90, "the remembered tempo")
        assert (workspace.editor.sound.key, session.records_midi, session.block_size) == ("organ", True, None)
        assert session.recorder.finished == [take]
        with session.engine() as engine:
            assert engine.mappings.tuning[69] == pytest.approx(415)


@pytest.mark.parametrize("leave", ["next", "program change", "other channel, then next", "quit"])
def test_a_hardware_knobs_edit_outlasts(run, leave):
    with run("violin") as workspace:
        session, editor = workspace.session, workspace.editor
        session.send([bytes([0xB0, 71, 127])])
        wait_for(lambda: editor.sound["filter.resonance"] == 15, "the knob")
        if leave.startswith("other channel"):
            session.send([bytes([0x91, 60, 1]), bytes([0x81, 60, 0])])
            wait_for(lambda: editor.sound["filter.resonance"] != 15, "the other channel")
        if leave.endswith("next"):
            with editor.lock:
                editor.step(1)
        elif leave == "program change":
            session.send([bytes([0xC0, 3])])
        if leave != "quit":
            wait_for(lambda: session.presets[0]["filter.resonance"] == 15, "the edit to stay")
    with run("violin", keeps_edits=False) as workspace:
        assert workspace.editor.sound == load_preset("violin")
    with run("violin") as workspace, workspace.editor.lock:
        assert workspace.editor.sound["filter.resonance"] == 15
        workspace.editor.revert()
    with run() as workspace:
        assert workspace.editor.sound == load_preset("violin")


@pytest.mark.parametrize(
    ("content", "preset"),
    [
        (b"", "pulse-lead"),
        (b"\xff\x00\x01 [", "pulse-lead"),
        (b'preset = "organ"\ntempo = nan\ntakes = 3\ncolour = 1', "organ"),
        (b'format = "one"\npreset = "a\\u0000"', "pulse-lead"),
    ],
)
def test_a_damaged_settings_file_is_kept_and_stops_nothing(run, config_folder, content, preset):
    (config_folder / "settings.toml").write_bytes(content)
    with run(tempo=100) as workspace:
        assert workspace.editor.sound.key == preset
        assert "settings-damaged.toml" in workspace.said()
    assert (config_folder / "settings-damaged.toml").read_bytes() == content
    assert read_settings(Notices())["tempo"] == 100


def test_newer_and_damaged_files_stay_as_they_are(run, config_folder):
    files = {"settings.toml": "format = 2", "drafts/1.toml": "format = 2", "drafts/2.toml": "[["}
    (config_folder / "drafts").mkdir()
    for name, text in files.items():
        (config_folder / name).write_text(text)
    with run("organ") as workspace:
        set_cutoff(workspace, 500)
    assert "update sidsynth" in workspace.said()
    assert {name: (config_folder / name).read_text() for name in files} == files


def test_a_config_folder_that_cannot_be_written_is_reported_once(run, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SIDSYNTH_CONFIG", str(tmp_path / "file/config"))
    with run("organ") as workspace:
        set_cutoff(workspace, 500)
        wait_for(lambda: "will be lost" in workspace.said(), "the warning")
    assert workspace.said().count("will be lost") == 1


def test_two_instances_lose_nothing_of_each_others(run, own):
    with run("own") as first, run("own") as second:
        set_cutoff(first, 500)
        set_cutoff(second, 600)
        first.set_tempo(77)
        second.session.records_midi = True
    with run() as third:
        assert sorted([third.editor.sound[CUTOFF], *set_aside_cutoffs()]) == [500, 600]
    assert read_settings(Notices()).items() >= {"tempo": 77, "record_midi": True}.items()


def test_changes_at_the_same_moment_all_arrive(tmp_path):
    takes = [tmp_path / f"{number}.wav" for number in range(12)]
    for take in takes:
        take.touch()
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda take: change_settings({"takes": [str(take)]}, Notices()), takes))
    assert set(read_settings(Notices())["takes"]) == set(map(str, takes))


@pytest.mark.parametrize("fate", ["changed", "removed"])
def test_edits_whose_file_has_moved_on_can_be_recovered(run, own, fate):
    with run("own") as workspace:
        set_cutoff(workspace, 500)
    if fate == "changed":
        own.write_text("filter.cutoff = 700")
        os.utime(own, (time.time() + 5,) * 2)
    else:
        own.unlink()
    with run() as workspace, workspace.editor.lock:
        assert (workspace.editor.unsaved(), set_aside_cutoffs()) == ([], [500])
        assert "under Recover" in workspace.said()


def test_new_is_the_plain_init_sound_and_keeps_what_was_made_of_it(run):
    with run("init") as workspace, workspace.editor.lock:
        set_cutoff(workspace, 500)
        workspace.editor.choose(FACTORY_PROGRAMS.index("organ"))
        workspace.editor.new()
        assert (workspace.editor.sound, set_aside_cutoffs()) == (load_preset("init"), [500])
