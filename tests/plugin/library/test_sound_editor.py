"""What the window does to the sound, without the window."""

import numpy as np
import pytest

from synth.errors import InputError
from synth.plugin.sounds import sound_text
from synth.sound.library import load_preset, read_preset
from synth.sound.parameters import PARAMETERS
from synth.sound.phrase import phrase_steps, sung_steps
from tests.support.measure import peak
from tests.support.playing import TRIANGLE, note_of
from tests.support.preset_texts import naming, write
from tests.support.random_presets import random_value


@pytest.fixture
def heard(model, tmp_path):
    def heard():
        model("play", tmp_path / "audio")
        return np.fromfile(tmp_path / "audio", np.float32)

    return heard


def flags(model):
    return set(model("flags").split())


def test_a_drag_is_one_gesture_for_the_host_and_one_step_to_undo(model, own):
    model("choose", write(own, a="filter.cutoff = 1000"))
    assert (model("log"), flags(model)) == ("state", {"undo"})
    model("begin")
    for hz in (2000, 4000, 4000):
        model("set", "filter.cutoff", hz)
    model("end")
    assert model("log") == "begin filter_cutoff, filter_cutoff 1, filter_cutoff 2, end filter_cutoff"
    assert flags(model) == {"edited", "undo"}
    model("automate", "voice_pan", 30)
    model("undo")
    assert model("log") == "begin filter_cutoff, filter_cutoff 0, end filter_cutoff"
    assert (model("value", "filter.cutoff"), model("value", "voice.pan")) == ("1000", "30")
    model("redo")
    assert model("value", "filter.cutoff") == "4000"


def test_the_hosts_changes_are_news_once(model):
    assert [model("news"), model("news")] == ["yes", "no"]
    for knob in ("osc1_detune", "preset"):
        model("automate", knob, 3)
        assert [model("news"), model("news")] == ["yes", "no"]
    assert (model("log"), "undo" in flags(model)) == ("", False)


def test_any_value_can_be_set_and_is_saved_as_typed(model, own):
    generator = np.random.default_rng(1)
    model("choose", "violin")
    for turn in range(4):
        wanted = []
        for parameter in PARAMETERS:
            value = random_value(generator, parameter)
            wanted.append(
                parameter.choices.index(value) if parameter.choices else float(f"{round(value, 2):.5g}")
            )
            model("set", parameter.name, wanted[-1])
        model("save_as", f"Turn {turn}")
        assert load_preset(f"turn-{turn}").values == tuple(wanted)
        assert "edited" not in flags(model)


def test_reset_gives_the_presets_value_also_beyond_the_knobs_reach(model, own):
    model("choose", write(own, a="voice.polyphony = 4"))
    for voices, position in ((9, "5"), (100, "0")):
        model("set", "voice.polyphony", voices)
        assert (model("value", "voice.polyphony"), model("position", "voice_polyphony")) == (
            str(voices),
            position,
        )
        model("reset", "voice.polyphony")
        assert model("value", "voice.polyphony") == "4"


def test_off_stays_off_after_a_host_has_rounded_the_knob(model, own, heard):
    model("choose", write(own, a=TRIANGLE + "osc1.fixed = 1234.5"))
    model("set", "osc1.fixed", 0)
    model("automate", "osc1_fixed", float(model("position", "osc1_fixed")) + 5e-4)
    assert note_of(heard()) == pytest.approx(69, abs=0.05)


def test_edits_are_heard_and_kept_in_the_state_and_saving_changes_no_sound(model, own, heard):
    model("choose", write(own, a=TRIANGLE))
    model("edit", "pitches", "+7 07 7.")
    model("set", "voice.transpose", -2.5)
    before, state = heard(), model("state")
    assert note_of(before) == pytest.approx(73.5, abs=0.05)
    model("save_as", "Up")
    assert model("position", "voice_transpose") == "0"
    assert model("sound") == sound_text(load_preset("up"))
    assert np.array_equal(heard(), before)
    model("restore", state)
    assert note_of(heard()) == pytest.approx(76, abs=0.05)
    assert "edited" in flags(model)


def test_undo_brings_back_the_edits_that_a_choice_replaced(model, heard):
    model("edit", "pitches", "0 C#4")
    model("set", "osc1.waveform", 2)
    before = heard()
    model("choose", "organ")
    assert (flags(model), model("position", "osc1_waveform")) == ({"undo"}, "0")
    model("undo")
    assert np.array_equal(heard(), before)
    model("undo")
    model("undo")
    assert flags(model) == {"redo"}
    model("set", "voice.pan", 5)
    assert flags(model) == {"edited", "undo"}


def test_a_bad_edit_names_its_cause_and_changes_nothing(model, own):
    model("choose", write(own, a=naming("organ"), b=naming("a")))
    before = model("sound"), model("flags")
    for *edit, cause in (
        ("pitches", "97", "from -96 to 96"),
        ("pitches", "H4", "a note such as"),
        ("zone", "orgn", 'did you mean "organ"'),
        ("zone", "b", "a would play itself"),
        ("zone", "general-midi", "cannot play general-midi"),
        ("zone_level", 25, r"zones\[1\].level must be"),
        ("phrase", "xylophone", "cannot pronounce 'xylophone'"),
        ("phrase", "[HH]", "not an allophone"),
    ):
        with pytest.raises(InputError, match=cause):
            model("edit", *edit)
    assert (model("sound"), model("flags")) == before


def test_a_typed_phrase_is_saved_with_its_own_allophones(model, own):
    model("choose", "singer")
    model("edit", "phrase", "We sing, [LL AA] machine!")
    model("save_as", "Song")
    assert sung_steps(load_preset("song")) == phrase_steps("we sing [LL AA] machine")
    model("edit", "phrase", "[AA]")
    model("save")
    assert "allophones" not in (own / "song.toml").read_text()


def test_save_as_takes_no_name_and_no_file_that_is_taken(model, own):
    write(own, lead="broken", mine='name = "Mine"\nspeech.phrase = "unheard of"')
    names = {"Lead": "lead-2", "Organ": "organ-2", "../Größe/音": "grösse-音", "?": "preset", "Aux": "aux-2"}
    for name, key in names.items():
        model("save_as", name)
        assert read_preset(own / f"{key}.toml").name == name
    for name, cause in (("MINE", "already have"), ("organ", "already have"), (" ", "give the preset a name")):
        with pytest.raises(InputError, match=cause):
            model("save_as", name)
    assert (own / "lead.toml").read_text() == "broken"
    assert len(list(own.iterdir())) == len(names) + 2


def test_a_save_that_fails_keeps_the_edits(model, config_folder):
    (config_folder / "presets").write_text("a file")
    model("set", "voice.pan", 5)
    with pytest.raises(InputError, match=r"cannot write .*mine\.toml"):
        model("save_as", "Mine")
    assert (model("value", "voice.pan"), "edited" in flags(model)) == ("5", True)


def test_saving_over_a_file_keeps_its_comments_its_link_and_its_permissions(model, own, tmp_path):
    assert model("overwrite") == "impossible"
    real, path = write(tmp_path, real="name = 'No # comment'"), own / "a.toml"
    real.chmod(0o600)
    path.symlink_to(real)
    model("choose", path)
    assert model("overwrite") == "replaces"
    for pan, copy in ((1, "a.toml.bak"), (2, "a.toml.2.bak")):
        real.write_text(text := f"chip = 8580 # note {pan}")
        assert model("overwrite") == "loses_comments"
        model("set", "voice.pan", pan)
        model("save")
        assert (read_preset(real)["voice.pan"], (own / copy).read_text()) == (pan, text)
    assert (path.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o600)
    model("undo")
    model("undo")
    assert (model("value", "voice.pan"), "edited" in flags(model)) == ("1", True)

    real.write_text("format = 2")
    with pytest.raises(InputError, match="use Save as"):
        model("save")
    assert real.read_text() == "format = 2"


def test_the_kit_is_edited_and_saved_as_zones(model, own, heard):
    model("choose", "drum-kit")
    model("set", "voice.level", -6)
    model("edit", "zone_level", -20)
    before = heard()
    model("save_as", "My kit")
    kit = load_preset("my-kit")
    assert (kit["voice.level"], kit.zones[0].level, model("sound")) == (-6, -20, sound_text(kit))
    assert peak(before) > 0.01
    assert np.array_equal(heard(), before)


def test_saved_zones_play_the_sounds_that_were_heard(model, own, tmp_path):
    model("choose", write(tmp_path, split=naming("beside"), beside='name = "Beside"'))
    write(own, beside='name = "Other"')
    model("automate", "filter_cutoff", -1)
    model("save_as", "Split")
    assert load_preset("split").zones[0].sound.name == "Beside"
    assert model("position", "filter_cutoff") == "-1"

    model("choose", "bass-and-lead")
    write(own, **{load_preset("bass-and-lead").zones[0].preset: TRIANGLE})
    with pytest.raises(InputError, match="would play in place of the factory's"):
        model("save_as", "Duo")


def test_general_midi_has_knobs_but_nothing_to_save(model):
    model("choose", "general-midi")
    model("set", "voice.level", -3)
    assert (model("position", "voice_level"), flags(model)) == ("-3", {"undo"})
    with pytest.raises(InputError, match="no sound of its own"):
        model("save_as", "Mine")
