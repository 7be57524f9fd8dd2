"""Saved state, and users' own presets."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from synth.cli.main import main
from tests.support.measure import peak
from tests.support.playing import TRIANGLE, note_of, notes_at

FIXTURES = Path(__file__).with_name("fixtures")
NOTE, FRAMES = [(100, [0x90, 69, 100])], 19200
OWN = (
    TRIANGLE
    + 'tables.pitch = { steps = ["A5", 0, 7], rate = 10 }\n'
    + 'routes = [{ source = "key", target = "pitch", amount = 4 }]'
)


def export(folder, text=OWN, name="own", *options):
    (folder / f"{name}.toml").write_text(text)
    return main(["presets", "export", str(folder / f"{name}.toml"), *options])


def edited(session):
    return session("violin").set("user_preset", 1).set("voice_transpose", 2).set("filter_cutoff", -1.75)


def assert_is_the_edited_sound(audio):
    assert notes_at(audio, [0.05, 0.15, 0.3]) == pytest.approx([81, 74, 81], abs=0.05)


@pytest.fixture
def state(session, tmp_path, config_folder):
    """A state saved from a user's preset that is now gone, and the audio that it gave."""
    export(tmp_path)
    audio = edited(session).play(NOTE, FRAMES).save(tmp_path / "state").audio()
    shutil.rmtree(config_folder / "plugin")
    assert_is_the_edited_sound(audio)
    return tmp_path / "state", audio


def test_a_state_gives_the_same_audio_without_the_presets_file(session, state, tmp_path):
    path, audio = state
    assert np.array_equal(session().load(path).save(tmp_path / "again").play(NOTE, FRAMES).audio(), audio)
    assert np.array_equal(session("organ").load(tmp_path / "again").play(NOTE, FRAMES).audio(), audio)


def test_a_state_keeps_its_sound_when_the_number_is_given_to_another(session, state, tmp_path):
    export(tmp_path, TRIANGLE, "other")
    assert np.array_equal(session().load(state[0]).play(NOTE, FRAMES).audio(), state[1])


def test_a_state_of_format_1_still_opens(session, kind):
    assert_is_the_edited_sound(session().load(FIXTURES / f"state-1.{kind}").play(NOTE, FRAMES).audio())


def test_a_sound_file_of_format_1_still_opens(session, config_folder):
    (config_folder / "plugin").mkdir()
    shutil.copy(FIXTURES / "01-own.sound", config_folder / "plugin")
    assert_is_the_edited_sound(edited(session).play(NOTE, FRAMES).audio())


@pytest.mark.parametrize("kind", ["clap", "vst3"])
@pytest.mark.parametrize("share", [0, 0.01, 0.1, 0.3, 0.5, 0.8])
def test_a_cut_off_state_changes_nothing(session, state, share):
    path, _ = state
    path.write_bytes(path.read_bytes()[: round(share * path.stat().st_size)])
    player = session("organ").play([], 64).load(path).play(NOTE, FRAMES)
    assert np.array_equal(player.audio(), session("organ").play([], 64).play(NOTE, FRAMES).audio())


@pytest.mark.parametrize("kind", ["clap", "lv2"])
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [(b"sidsynth-state 3", b"sidsynth-state 4", b"newer sidsynth"), (b" end", b"", b"cut off or damaged")],
)
def test_a_newer_or_damaged_sound_is_refused_with_its_cause(session, kind, state, old, new, cause):
    path, _ = state
    path.write_bytes(path.read_bytes().replace(old, new))
    player = session("organ").play([], 64).load(path).play(NOTE, FRAMES)
    assert cause in player.run().stderr
    # An LV2 host sets the knobs itself, whatever the plugin makes of the rest.
    expected = session("organ").play([], 64) if kind == "clap" else edited(session).play([], 64)
    assert np.array_equal(player.audio(), expected.play(NOTE, FRAMES).audio())


@pytest.mark.parametrize("kind", ["clap"])
def test_a_state_with_random_damage_never_crashes(session, state, tmp_path):
    generator, words, player = np.random.default_rng(1), state[0].read_bytes().split(b" "), session()
    for number in range(150):
        damaged = list(words)
        damaged[generator.integers(1, len(words) - 1)] = generator.choice(
            [b"", b"0", b"1", b"ff", b"100", b"7fc00000", b"7f7fffff", b"ffffffffffffffffff", b"-1", b"x"]
        )
        (tmp_path / f"{number}").write_bytes(b" ".join(damaged))
        player.load(tmp_path / f"{number}").play(NOTE, 256)
    assert 0 < peak(player.audio()) <= 1


def test_export_keeps_a_presets_number_and_never_replaces_another(hosts, tmp_path, capsys):
    assert export(tmp_path, TRIANGLE, "first") == export(tmp_path, TRIANGLE, "second") == 0
    assert export(tmp_path, TRIANGLE + "voice.transpose = 3", "second") == 0
    assert export(tmp_path, OWN, "third", "--number", "2") == 1
    assert "User 2 is second" in capsys.readouterr().err
    assert note_of(hosts["clap"]().set("user_preset", 2).play(NOTE, FRAMES).audio()) == pytest.approx(
        72, abs=0.02
    )


def test_a_damaged_sound_file_is_named_and_the_factory_preset_plays(hosts, config_folder):
    (config_folder / "plugin").mkdir()
    (config_folder / "plugin/01-own.sound").write_bytes((FIXTURES / "01-own.sound").read_bytes()[:200])
    player = hosts["clap"]("organ").set("user_preset", 1).play(NOTE, FRAMES)
    assert b"01-own.sound is cut off" in player.run().stderr
    assert np.array_equal(player.audio(), hosts["clap"]("organ").play(NOTE, FRAMES).audio())


def test_a_state_of_format_2_still_opens_and_rests_the_knobs_that_it_lacks(session, kind):
    player = session().set("more_presets", 1).set("arpeggiator_latch", 2).set("delay_mix", 60).play([], 64)
    audio = player.load(FIXTURES / f"state-2.{kind}").play(NOTE, FRAMES).audio()
    assert_is_the_edited_sound(audio[64:])
    fresh = session().play([], 64).load(FIXTURES / f"state-2.{kind}").play(NOTE, FRAMES)
    assert np.array_equal(audio, fresh.audio())


def test_a_sound_file_of_format_2_still_opens(session, config_folder):
    (config_folder / "plugin").mkdir()
    shutil.copy(FIXTURES / "01-own-2.sound", config_folder / "plugin")
    assert_is_the_edited_sound(edited(session).play(NOTE, FRAMES).audio())


@pytest.mark.parametrize("kind", ["clap", "lv2"])
def test_a_place_that_was_empty_in_release_1_plays_what_it_played_then(session, kind, tmp_path):
    usual = session("pulse-lead").play(NOTE, FRAMES).audio()
    player = session().load(FIXTURES / f"state-2-empty.{kind}").play(NOTE, FRAMES).save(tmp_path / "again")
    assert np.array_equal(player.audio(), usual)
    assert np.array_equal(session().load(tmp_path / "again").play(NOTE, FRAMES).audio(), usual)


def export_split(folder):
    """Below middle C an octave up, and from there a fifth up, through a preset that has zones itself."""
    (folder / "plain.toml").write_text(TRIANGLE)
    (folder / "inner.toml").write_text('zones = [{ preset = "plain", transpose = 5 }]')
    zones = '{ preset = "plain", keys = [0, 59], transpose = 12 }, '
    zones += '{ preset = "inner", keys = [60, 127], transpose = 2 }'
    assert export(folder, f'name = "Split ü"\nzones = [{zones}]', "split") == 0


def assert_is_the_split(player, transposed=0):
    notes = [(0, [0x90, 57, 100]), (9600, [0x80, 57, 0]), (12000, [0x90, 62, 100])]
    heard = notes_at(player.play(notes, 24000).audio(), [0.1, 0.4])
    assert heard == pytest.approx([69 + transposed] * 2, abs=0.05)


def test_a_project_holds_all_the_sounds_of_its_zones(session, tmp_path, config_folder):
    export_split(tmp_path)
    assert_is_the_split(session().set("user_preset", 1).play([], 64).save(tmp_path / "state"))
    shutil.rmtree(config_folder / "plugin")
    assert_is_the_split(session().load(tmp_path / "state"))


def test_a_state_of_format_3_still_opens(session, kind):
    assert_is_the_split(session().load(FIXTURES / f"state-3.{kind}"), transposed=2)


def test_a_sound_file_of_format_3_still_opens(session, config_folder):
    (config_folder / "plugin").mkdir()
    shutil.copy(FIXTURES / "01-split-3.sound", config_folder / "plugin")
    assert_is_the_split(session().set("user_preset", 1))


@pytest.mark.parametrize("held", [False, True])
def test_each_knob_acts_once_on_a_preset_with_zones(hosts, tmp_path, held):
    export(tmp_path, TRIANGLE, "plain")
    export(tmp_path, 'zones = [{ preset = "plain" }]', "zoned")
    turns = {"voice_transpose": 3, "voice_level": -6, "voice_pan": 30, "osc1_detune": 20, "delay_mix": 30}

    def played(number):
        player = hosts["clap"]().set("user_preset", number).play(NOTE if held else [], 4800)
        for symbol, position in turns.items():
            player.set(symbol, position)
        return player.play([] if held else NOTE, FRAMES).audio()

    assert notes_at(played(2), [0.25]) == pytest.approx([72.2], abs=0.05)
    assert peak(played(2) - played(1)) < 1e-4


def test_a_decimal_comma_changes_no_state(scripted, german, tmp_path):
    def saved(name, **settings):
        player = scripted("pulse-lead", **settings).set("filter_cutoff", -1.75).set("osc1_detune", 12.5)
        return player.save(tmp_path / name).play(NOTE, FRAMES).audio()

    audio = saved("plain")
    assert np.array_equal(saved("german", environment=german), audio)
    assert (tmp_path / "german").read_bytes() == (tmp_path / "plain").read_bytes()
    reopened = scripted(environment=german).load(tmp_path / "german").play(NOTE, FRAMES)
    assert np.array_equal(reopened.audio(), audio)
    assert reopened.description()["decimal point"] == ","


@pytest.mark.parametrize("kind", ["clap", "vst3"])
@pytest.mark.parametrize("part", [1, 7, 510, 512])
def test_a_host_may_take_and_give_a_state_in_parts(scripted, tmp_path, part):
    export(tmp_path)
    player = edited(scripted).save(tmp_path / "whole").say("parts", part).save(tmp_path / "parts")
    audio = player.play(NOTE, FRAMES).audio()
    assert (tmp_path / "parts").read_bytes() == (tmp_path / "whole").read_bytes()
    reopened = scripted().say("parts", part).load(tmp_path / "parts")
    assert np.array_equal(reopened.play(NOTE, FRAMES).audio(), audio)
