"""The pages about presets say what the code does."""

import re
import tomllib

import pytest

from scripts.write_preset_reference import BLOCKS, PAGE, filled_in
from synth.sound.preset_file import preset_from_document
from tests.support.bank import SOUNDS, Audition
from tests.support.measure import peak

GUIDE = (PAGE.parents[1] / "guides/sound-design.md").read_text()
EXAMPLES = re.findall(r"```toml\n(.*?)```", PAGE.read_text() + GUIDE, re.DOTALL)


def test_the_reference_is_current():
    page = PAGE.read_text()
    assert re.findall(r"<!-- generated: (\w+)", page) == list(BLOCKS)
    assert page == filled_in(page), "run `python -m scripts.write_preset_reference`"


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_each_example_loads_and_sounds(example):
    preset = preset_from_document(tomllib.loads(example), "example")
    assert 0.1 < peak(Audition().note(preset, 60, 0.5)) < 0.6


def test_the_guide_names_presets_that_exist():
    named = set(re.findall(r"`([a-z]\w+(?:-[a-z]+)+)`", GUIDE))
    assert named and named <= set(SOUNDS)
