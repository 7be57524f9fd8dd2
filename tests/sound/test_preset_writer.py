import random
import tomllib
from dataclasses import replace

import pytest

from synth.errors import InputError
from synth.sound.library import factory_presets, load_preset, read_preset
from synth.sound.phrase import phrase_steps, sung_steps
from synth.sound.preset_writer import write_preset

SOUNDS = [preset for preset in factory_presets() if preset.kind == "sound"]


def written_and_read(path, preset):
    write_preset(path, preset)
    return replace(read_preset(path), key=preset.key, path=preset.path)


def test_every_factory_preset_comes_back_unchanged(tmp_path):
    path = tmp_path / "own.toml"  # one name, since a zone would play a copy that lay beside it
    for preset in SOUNDS:
        path.unlink(missing_ok=True)
        assert written_and_read(path, preset) == preset


def test_any_preset_may_replace_any_other_and_the_opening_comment_stays(tmp_path):
    chance, path = random.Random(1), tmp_path / "own.toml"
    for _ in range(40):
        old, new = chance.sample(SOUNDS, 2)
        path.write_text(
            "# Mine.\n" + old.path.read_text(), chance.choice(["utf-8", "utf-16"]), newline="\r\n"
        )
        assert written_and_read(path, new) == new
        assert path.read_text().startswith("# Mine.\n")


@pytest.mark.parametrize(
    "layout",
    [
        'filter.cutoff = 90\nosc1 = { waveform = "saw" }\ntables.pitch.steps = [1]\nroutes = []',
        'filter.cutoff = 90\nname = "Between"\nfilter.resonance = 2',
        "tables = { pitch = { steps = [0, 1] } }",
    ],
    ids=["mixed", "scattered", "nested"],
)
def test_dotted_keys_and_inline_tables_are_edited_too(tmp_path, layout):
    path = tmp_path / "own.toml"
    for preset in [*SOUNDS[::8], *map(load_preset, ["tick-bass", "unison-lead"])]:
        path.write_text(f"# Mine.\n{layout}\n")
        assert written_and_read(path, preset) == preset
        assert path.read_text().startswith("# Mine.\n")


@pytest.mark.parametrize("text", ["format = 2", "half = "])
def test_a_file_that_cannot_be_read_is_not_replaced(tmp_path, text):
    path = tmp_path / "own.toml"
    path.write_text(text)
    with pytest.raises(InputError, match=r"own\.toml"):
        write_preset(path, SOUNDS[0])
    assert path.read_text() == text


def speech_in(path):
    return tomllib.loads(path.read_text()).get("speech", {})


def test_a_save_adds_the_allophones_and_none_outlive_their_phrase(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text('# Mine.\n[speech]\nphrase = "see"\n')
    preset = read_preset(path)
    write_preset(path, preset)
    assert speech_in(path) == {"phrase": "see", "allophones": "[SS SS *IY]", "allophones_for": "see"}

    path.write_text(path.read_text().replace("*IY", "*AY"))
    mended = read_preset(path)
    assert sung_steps(mended) == phrase_steps("[SS SS AY]")
    assert written_and_read(tmp_path / "copy.toml", mended) == mended
    assert sung_steps(replace(mended, phrase="saw")) == phrase_steps("saw")

    path.write_text(path.read_text().replace('phrase = "see"', 'phrase = "saw"'))
    assert sung_steps(read_preset(path)) == phrase_steps("saw")
    write_preset(path, read_preset(path))
    assert phrase_steps(speech_in(path)["allophones"]) == phrase_steps("saw")

    for phrase, left in (("[AA]", {"phrase": "[AA]"}), ("", {})):
        write_preset(path, preset)
        write_preset(path, replace(preset, phrase=phrase))
        assert speech_in(path) == left
    assert path.read_text().startswith("# Mine.\n")
