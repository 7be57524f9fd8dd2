import contextlib
from dataclasses import replace

import numpy as np
import pytest

from synth import SidsynthError
from synth.sound.library import factory_presets, load_preset, user_presets
from synth.sound.programs import FACTORY_PROGRAMS
from tests.support.measure import peak
from tests.support.playing import Player
from tests.support.preset_texts import EXAMPLE, MISTAKES, SPELLINGS


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "mine.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_preset(path)

    return load


@pytest.mark.parametrize("content", SPELLINGS)
def test_other_ways_to_write_the_same_preset(load, content):
    assert load(content) == load(EXAMPLE)


def test_letter_case_does_not_count(load):
    assert replace(load(EXAMPLE.upper()), name="Flûte", description="Bowed swell.") == load(EXAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    MISTAKES,
    ids=lambda value: value[:20],
)
def test_a_mistake_names_the_file_and_the_cure(load, old, new, message):
    with pytest.raises(SidsynthError, match=f"mine.toml.*(?:{message})") as caught:
        load(EXAMPLE.replace(old, new))
    assert "\n" not in str(caught.value)


def test_any_damage_gives_a_clear_error_or_a_preset_that_plays(load, tmp_path):
    generator = np.random.default_rng(0)
    pieces = ["[]", "{}", "-1", "1e999", "true", '""', "[[1]]", "{a=1}", "1979-05-27", "9" * 30, '["x"]', "0"]
    lines, played = EXAMPLE.splitlines(), 0
    for _ in range(400):
        index = generator.integers(len(lines))
        key = lines[index].partition("=")[0].strip("[] ")
        with contextlib.suppress(SidsynthError):
            load("\n".join([*lines[:index], f"{key} = {generator.choice(pieces)}", *lines[index + 1 :]]))
            assert peak(Player(tmp_path / "mine.toml").on(60).listen(0.01)) <= 1
            played += 1
    assert played > 5


def test_a_users_preset_loads_by_name_and_a_broken_one_harms_no_other(config_folder):
    (config_folder / "presets").mkdir()
    for name, content in {"My Flute.TOML": EXAMPLE, "organ.toml": EXAMPLE, "broken.toml": "chip = 1"}.items():
        (config_folder / "presets" / name).write_text(content)
    assert load_preset("my-flute").name == load_preset("organ").name == "Flûte"
    assert peak(Player("MY FLUTE").on(60).listen(0.5)) > 0.001
    presets, errors = user_presets()
    assert (len(presets), len(errors)) == (2, 1)
    with pytest.raises(SidsynthError, match=r"broken\.toml: chip cannot be 1"):
        load_preset("broken")


@pytest.mark.parametrize("name", ["missing.toml", "folder/missing", "~nobody-here/x.toml"])
def test_a_missing_file_is_named(name):
    with pytest.raises(SidsynthError, match="does not exist"):
        load_preset(name)


def test_every_factory_file_has_a_program_number():
    folder = factory_presets()[0].path.parent
    assert {path.stem for path in folder.iterdir()} == set(FACTORY_PROGRAMS) - {"general-midi", "drum-kit"}
