"""The pages about presets say what the code does."""

import re

from scripts.write_preset_reference import BLOCKS, DOCS, PAGES, filled_in
from tests.support.bank import SOUNDS


def test_the_reference_is_current():
    text = "".join(page.read_text() for page in PAGES)
    assert re.findall(r"<!-- generated: (\w+)", text) == list(BLOCKS)
    assert text == filled_in(text), "run `python -m scripts.write_preset_reference`"


def test_the_guide_names_presets_that_exist():
    guide = (DOCS / "guides/sound-design.md").read_text()
    named = set(re.findall(r"`([a-z]\w+(?:-[a-z]+)+)`", guide))
    assert named and named <= set(SOUNDS)
