import tomllib

import pytest

from synth.errors import InputError
from synth.sound.library import factory_presets, read_preset
from synth.sound.programs import FACTORY_PROGRAMS
from synth.workspace.favourites import favourite_of, read_favourites, set_favourite
from tests.support.preset_texts import write


def found(model, words="", category="", only=""):
    return model("find", words, category, only).split()


def test_the_factorys_come_before_the_users_and_a_bad_file_harms_no_other(model, own):
    write(own, b="category = 'bass'", A="category = 'pad'", broken="chip = 1", **{".hidden": ""})
    assert found(model) == [*FACTORY_PROGRAMS, "A", "b"]
    assert model("problems").startswith(f"{own}/broken.toml: chip cannot be 1")
    assert found(model, only="own") == ["A", "b"]
    basses = [preset.key for preset in factory_presets() if preset.category == "bass"]
    assert found(model, category="bass") == [*basses, "b"]


def test_a_search_needs_every_word_and_puts_names_first(model, own):
    write(own, a="description = 'An Über-soft quokka'\nchip = 'ym'", b="name = 'Quokka über alles'")
    assert found(model, " ÜBER  quok") == ["b", "a"]
    assert found(model, "quokka ym2149") == found(model, "quokka psg") == ["a"]


def test_favourites_keep_the_stars_of_others(model, own, config_folder, tmp_path):
    file = config_folder / "favourites.toml"
    model("star", "organ", 1)
    file.write_text(file.read_text().replace('"organ"', '"organ", "Acid Bass", "future"'), "utf-16")
    model("star", write(own, My_Organ="chip = 8580"), 1)
    model("star", "organ", 0)
    assert tomllib.loads(file.read_text()) == {
        "format": 1,
        "factory": ["acid-bass", "future"],
        "user": ["my-organ"],
    }
    assert found(model, only="starred") == ["acid-bass", "My_Organ"]
    with pytest.raises(InputError, match="not in your presets folder"):
        model("star", write(tmp_path, elsewhere="chip = 8580"), 1)


def test_the_panel_and_the_plugin_see_each_others_stars(model, own):
    mine = read_preset(write(own, Größe_2="chip = 8580"))
    set_favourite(mine, True)
    model("star", "organ", 1)
    assert found(model, only="starred") == ["organ", "Größe_2"]
    assert read_favourites() == {("factory", "organ"), favourite_of(mine)}


def test_favourites_that_cannot_be_read_are_not_replaced(model, config_folder):
    file = write(config_folder, favourites="format = 2")
    with pytest.raises(InputError, match=r"favourites\.toml.*update sidsynth"):
        model("star", "organ", 1)
    assert len(found(model)) == len(FACTORY_PROGRAMS)
    assert "format 2" in model("problems")
    assert file.read_text() == "format = 2"
