import re
import tomllib

import pytest

from scripts.write_preset_reference import BANK_PAGE
from synth.cli.main import main
from synth.sound.library import load_preset
from synth.sound.programs import FACTORY_PROGRAMS
from tests.support.bank import Audition
from tests.support.measure import peak


@pytest.fixture
def run(capsys):
    def run(*words):
        return main(["presets", *map(str, words)]), *capsys.readouterr()

    return run


def test_the_list_has_every_preset_and_keeps_users_text_as_text(run, config_folder):
    (config_folder / "presets").mkdir()
    (config_folder / "presets" / "mine.toml").write_text('description = "\\u001b[2Jgone"')
    (config_folder / "presets" / "broken.toml").write_text("chip = 1")
    status, out, err = run()
    assert status == 0
    assert {*FACTORY_PROGRAMS, "mine"} <= set(out.split())
    assert "\x1b" not in out and "gone" in out
    assert "broken.toml" in err


def test_every_listed_number_loads_its_preset_and_is_the_references(run, config_folder):
    (config_folder / "presets").mkdir()
    for name in ("b", "a"):
        (config_folder / "presets" / f"{name}.toml").write_text("format = 1")
    assert run("list") == run()
    rows = re.findall(r"^ +(U?\d+)  (\S+)", run("list")[1], re.MULTILINE)
    assert len(rows) == len(FACTORY_PROGRAMS) + 2
    assert {("1", "violin"), ("U1", "a"), ("U2", "b")} <= set(rows)
    assert all(load_preset(number.lower()).key == key for number, key in rows)
    reference = BANK_PAGE.read_text()
    assert all(f"| {number} | `{key}` |" in reference for number, key in rows if number.isdigit())


@pytest.mark.parametrize(("number", "known"), [("0", "1 to"), ("999", "1 to"), ("U1", "none of your own")])
def test_a_number_out_of_range_is_refused(run, number, known):
    status, _, err = run("show", number)
    assert status != 0 and f"number {number}" in err and known in err


def test_a_preset_named_as_a_number_comes_first(config_folder):
    (config_folder / "presets").mkdir()
    (config_folder / "presets" / "12.toml").write_text('name = "Mine"')
    assert load_preset("12").name == "Mine"


def test_show_prints_the_file(run):
    assert tomllib.loads(run("show", "VIOLIN")[1])["envelope"]["attack"] == 10


def test_copy_makes_a_preset_of_ones_own_and_never_overwrites(run, tmp_path):
    assert run("copy", "violin")[0] == 0
    assert load_preset("my-violin").values == load_preset("violin").values
    status, _, err = run("copy", "organ", "my-violin")
    assert status == 1 and "exists already" in err
    assert load_preset("my-violin").name == "Violin"
    assert run("copy", "organ", tmp_path / "new" / "x.toml")[0] == 0
    assert load_preset(tmp_path / "new" / "x.toml").name == "Organ"


def test_check_reports_every_file(run, tmp_path):
    (tmp_path / "bad.toml").write_text("[filter]\nresonance = 20")
    status, out, err = run("check", tmp_path / "bad.toml", "violin")
    assert status == 1
    assert "violin.toml: no mistakes" in out
    assert "filter.resonance must be a whole number from 0 to 15, not 20" in err


def test_a_copy_of_the_drum_kit_sounds_as_the_kit_does(run):
    assert run("copy", "drum-kit")[0] == 0
    for key in (36, 42, 49):
        kit, copy = (Audition().note(load_preset(name), key, 0.1) for name in ("drum-kit", "my-drum-kit"))
        assert peak(kit) > 0.01 and peak(copy - kit) < 1e-4


def test_a_layout_has_no_file_to_copy(run):
    assert "has no file" in run("copy", "general-midi")[2]
