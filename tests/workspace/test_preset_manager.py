"""Renaming, deleting and recovering, also of presets that zones name."""

import pytest

from synth.errors import InputError
from synth.sound import library
from synth.sound.library import load_preset
from synth.workspace import recovery
from synth.workspace.favourites import favourites_file, read_favourites, set_favourite


@pytest.fixture
def split(own):
    own.with_stem("split").write_text('name = "Split"\n[[zones]]\npreset = "own"\nkeys = [0, 59]\n')
    own.with_stem("outer").write_text('name = "Outer"\n[[zones]]\npreset = "split"\n')


def choose(editor, session, key):
    editor.choose([preset.key for preset in session.presets].index(key))


def listed_own(workspace):
    presets = (workspace.session.presets[slot] for slot in workspace.editor.listed_slots())
    return sorted(preset.key for preset in presets if not library.is_factory(preset))


def test_zones_favourites_edits_and_undo_follow_a_rename(run, own, split):
    set_favourite(load_preset("own"), True)
    with run("split") as workspace, workspace.editor.lock:
        editor = workspace.editor
        editor.set_values({"delay.mix": 20}, None)
        choose(editor, workspace.session, "own")
        editor.set_values({"filter.cutoff": 500}, None)
        workspace.presets.set_details("Zither", "Plucked.", "keys")
        assert listed_own(workspace) == ["outer", "split", "zither"]
        assert (editor.sound.name, editor.sound["filter.cutoff"]) == ("Zither", 500)
        editor.undo()
        assert editor.sound == load_preset("zither")
    assert (own.exists(), "# dark" in own.with_stem("zither").read_text()) == (False, True)
    assert load_preset("outer").zones[0].sound.zones[0].sound.category == "keys"
    assert (load_preset("split")["delay.mix"], read_favourites()) == (0, {("user", "zither")})
    with run() as workspace, workspace.editor.lock:
        [draft] = workspace.editor.unsaved()
        assert (workspace.editor.sound.key, draft["delay.mix"], draft.zones[0].preset) == (
            "zither",
            20,
            "zither",
        )
    assert recovery.recoverable() == []


def test_a_taken_name_and_the_factorys_presets_are_refused(run, own, split):
    with run("own") as workspace, workspace.editor.lock:
        with pytest.raises(InputError, match="already have"):
            workspace.presets.set_details("SPLIT", "", "other")
        workspace.presets.set_details("OWN", "Mine.", "bass")
        assert (load_preset(own).name, load_preset(own).description) == ("OWN", "Mine.")
        workspace.editor.choose(0)
        with pytest.raises(InputError, match="Save as"):
            workspace.presets.set_details("Fiddle", "", "other")
        with pytest.raises(InputError, match="not in your presets folder"):
            workspace.presets.delete()
        with pytest.raises(InputError, match="to recover"):
            workspace.presets.recover("deleted/../presets/own.toml")


def test_a_sound_in_use_is_not_deleted_and_a_deleted_one_comes_back(run, own, split):
    with run("own") as workspace, workspace.editor.lock:
        editor, presets = workspace.editor, workspace.presets
        before = editor.sound
        with pytest.raises(InputError, match="zones of Split"):
            presets.delete()
        for key in ("outer", "split", "own"):
            choose(editor, workspace.session, key)
            presets.delete()
        assert (listed_own(workspace), library.user_files()) == ([], [])

        with pytest.raises(InputError, match=r"deleted.split.toml.*no preset is called 'own'"):
            presets.recover("deleted/split.toml")
        for key in ("own", "split"):
            presets.recover(f"deleted/{key}.toml")
        assert (editor.sound.zones[0].sound, listed_own(workspace)) == (before, ["own", "split"])
        assert [each.name for each in recovery.recoverable()] == ["Outer"]


def test_the_factory_kit_is_copied_and_no_zone_may_play_its_own_preset(run):
    with run("drum-kit") as workspace, workspace.editor.lock:
        editor = workspace.editor
        editor.save_as("Mine", "", "drums")
        assert load_preset("mine").zones == library.editable(load_preset("drum-kit")).zones
        editor.new()
        with pytest.raises(InputError, match="itself"):
            editor.set_zones([{"preset": "init"}], None)
        editor.set_zones([{"preset": "mine"}], None)
        choose(editor, workspace.session, "mine")
        with pytest.raises(InputError, match="itself"):
            editor.set_zones([{"preset": "init"}], None)


def test_a_damaged_file_of_favourites_is_not_replaced():
    favourites_file().write_text("factory = 3")
    with pytest.raises(InputError, match=r"favourites\.toml"):
        set_favourite(load_preset("violin"), True)
    assert favourites_file().read_text() == "factory = 3"
