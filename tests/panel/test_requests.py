"""The server's side of playing, editing and saving. test_page.py does it through the page."""

import urllib.request

import pytest
import soundfile

from synth.sound.controller_file import read_map
from synth.sound.library import load_preset
from tests.support.jack import JackServer, Keyboard, wait_for
from tests.support.measure import centroid, note_hz, peak, pitch
from tests.support.panel_client import Client, panel_player
from tests.support.player import sidsynth

RATE = 48000
OWN = """\
# My own bass.
name = "Own"

[Filter]
cutoff = 900  # dark
resonance = 3
"""


@pytest.fixture
def own_file(config_folder):
    path = config_folder / "presets/own.toml"
    path.parent.mkdir()
    path.write_text(OWN)
    return path


@pytest.fixture
def player(tmp_path, own_file):
    with panel_player(tmp_path, "--preset", "own", "--record-midi") as player:
        yield player


@pytest.fixture
def page(player):
    with Client(player.address) as client:
        yield client.poll()


def test_a_note_shows_in_the_scope_the_keys_and_the_registers(page):
    page.ask("note", note=69, velocity=100).until(lambda _: peak(page.scope[:500]) > 0.02, "a full scope")
    assert pitch(page.scope, RATE) == pytest.approx(440, rel=0.01)
    [chip] = page.frame["chips"]
    assert (page.frame["notes"], chip["model"]) == ([69], "6581")
    assert int.from_bytes(bytes(chip["registers"][:2]), "little") == pytest.approx(7493, abs=1)

    page.ask("panic").set("chip", 2).ask("note", note=57, velocity=100)
    page.until(lambda _: [len(chip["registers"]) for chip in page.frame["chips"]] == [14], "a PSG")
    page.ask("bend", value=1).set("volume", 0.5)
    page.until(lambda _: pitch(page.scope, RATE) == pytest.approx(note_hz(59), rel=0.01), "the bend")
    page.until(lambda _: page.frame["controls"]["volume"] == 0.5, "the volume")


def test_a_frozen_or_closed_page_releases_its_notes_and_no_others(player, page):
    with Client(player.address) as other:
        other.ask("sustain", on=True).ask("note", note=60, velocity=100)
        page.ask("note", note=64, velocity=100).until(lambda _: page.frame["notes"] == [60, 64], "both")
        page.until(lambda _: page.frame["notes"] == [64], "the frozen page's note to end")
        other.ask("note", note=67, velocity=100)
        page.until(lambda _: page.frame["notes"] == [64, 67], "the thawed page's note")
    page.until(lambda _: page.frame["notes"] == [64], "the closed page's note to end")


def test_a_drag_is_one_step_and_edits_stay_with_their_preset(page):
    for value in (1000, 2000, 3000):
        page.set("filter.cutoff", value, gesture="drag")
    page.set("filter.resonance", 9, gesture="another")
    assert (page.ask("undo").value("filter.cutoff"), page.value("filter.resonance")) == (3000, 3)
    assert (page.ask("undo").value("filter.cutoff"), page.sound["unsaved"]) == (900, False)
    assert page.ask("redo").value("filter.cutoff") == 3000

    page.choose("Violin")
    assert [each["name"] for each in page.presets["presets"] if each["unsaved"]] == ["Own"]
    assert page.choose("Own").value("filter.cutoff") == 3000
    assert page.ask("revert").value("filter.cutoff") == 900
    assert page.ask("undo").value("filter.cutoff") == 3000


def test_saving_keeps_comments_and_a_later_edit_and_follows_an_editor(player, page, own_file):
    page.set("filter.resonance", 9).ask("save")
    assert own_file.read_text() == OWN.replace("= 3", "= 9")
    assert not page.sound["unsaved"]
    page.set("filter.cutoff", 500)
    player.take.next(0.6)  # time for the saved file to be noticed
    assert page.poll().value("filter.cutoff") == 500

    own_file.write_text(OWN)
    page.until(lambda _: page.value("filter.resonance") == 3, "the reload")
    assert page.ask("undo").value("filter.cutoff") == 500


def test_a_factory_preset_is_never_replaced_nor_hidden(page, config_folder):
    page.choose("Violin").set("filter.cutoff", 500).ask("save")
    assert "Save as" in page.warnings.pop()
    page.ask("save_as", name="own")
    assert "already have" in page.warnings.pop()
    page.ask("save_as", name="Violin", category="lead")
    assert (page.sound["origin"], page.sound["unsaved"]) == ("user", False)
    assert load_preset(config_folder / "presets/violin-2.toml")["filter.cutoff"] == 500
    assert load_preset("violin")["filter.cutoff"] == 3200
    assert not any(each["unsaved"] for each in page.presets["presets"])
    page.choose("Drum kit").set("filter.cutoff", 500)
    assert "made of other presets" in page.warnings.pop()


def test_edits_that_nobody_saved_are_back_in_the_next_run(player, page, tmp_path):
    page.ask("table", lane="pitch", table={"steps": [0, "C#4"], "loop": None, "rate": "1/8"})
    assert player.stop() == 0
    assert page.sound["tables"]["pitch"]["steps"] == [0, "C#4"]
    (later := tmp_path / "later").mkdir()
    with panel_player(later) as player, Client(player.address) as again:
        assert again.poll().sound["tables"] == page.sound["tables"]
        assert (again.sound["name"], again.sound["unsaved"]) == ("Own", True)


def test_a_take_can_be_fetched_and_its_midi_file_has_the_edits(player, page, tmp_path):
    page.ask("note", note=48, velocity=100)
    dark = player.take.once(lambda audio: peak(audio) > 0.02, "the note")
    page.set("filter.cutoff", 9000)
    wait_for(lambda: page.poll() and centroid(player.take.next(0.1), RATE) > 1.5 * centroid(dark, RATE), "it")
    [take] = page.ask("record", on=False).takes["takes"]
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        player.address + take["url"]
    ) as got:
        assert got.read() == player.take.path.read_bytes()

    sidsynth("render", tmp_path / "take.mid", "-o", tmp_path / "again.wav")
    again, _ = soundfile.read(tmp_path / "again.wav")
    end = player.take.frames
    assert centroid(again[end - 2400 : end], RATE) > 1.4 * centroid(dark, RATE)


def test_controllers_are_followed_learnt_and_forgotten_and_devices_chosen(tmp_path, config_folder):
    with (
        JackServer() as jack,
        Keyboard(jack) as keyboard,
        Keyboard(jack, "second"),
        panel_player(tmp_path, "--preset", "violin", server_name=jack.name) as player,
        Client(player.address) as page,
    ):
        keyboard.send([0xB0, 74, 0])
        page.until(
            lambda _: page.value("filter.cutoff") == pytest.approx(325, abs=1) and page.sound["unsaved"],
            "the knob",
        )
        assert page.set("filter.resonance", 9).value("filter.cutoff") == pytest.approx(325, abs=1)
        assert not page.ask("undo").ask("undo").sound["unsaved"]

        page.ask("learn", name="voice.pan")
        keyboard.send([0xB0, 64, 0], [0xB0, 20, 1])
        page.until(lambda _: page.controllers["bindings"].get("voice.pan") == [20], "the binding")
        keyboard.send([0xB0, 20, 127])
        page.until(lambda _: page.value("voice.pan") == 100, "the learnt knob")
        assert "filter.cutoff" not in page.ask("forget", name="filter.cutoff").controllers["bindings"]
        kept = read_map(config_folder / "controllers.toml")
        assert (kept[20][0].target, kept[74]) == ("voice.pan", ())

        assert page.devices["midi"]["choices"] == ["keyboard:out", "second:out"]
        page.ask("midi_input", name="second:out")
        page.until(lambda _: page.devices["midi"]["description"] == "second:out", "one input")
        page.ask("audio_device", name="no such card").until(lambda _: page.warnings, "the refusal")
        [output] = page.devices["audio"]["choices"]
        page.ask("audio_device", name=output).until(lambda _: page.devices["audio"]["chosen"] == output, "it")
        page.ask("note", note=60, velocity=100).until(lambda _: peak(page.scope) > 0.02, "sound")
