"""The plain description that front panels are drawn from."""

import json
import subprocess
import sys
from dataclasses import asdict

from synth.panel.colours import COLOURS
from synth.panel.labels import label
from synth.panel.layout import BESIDE_THE_KEYS, PLAN, layout, rows
from synth.sound.parameters import CONTROLS, PARAMETERS, number

EVERY = [*PARAMETERS, *CONTROLS]


def test_each_parameter_has_one_place_even_if_the_plan_has_not_heard_of_it():
    new = [number(f"{section}.tilt", -1, 1, 0, "", "") for section in ("future", "envelope", "osc2")]
    made = layout(EVERY + new)
    placed = [*BESIDE_THE_KEYS, *(name for row in rows(made) for name in row.names)]
    assert sorted(placed) == sorted(parameter.name for parameter in EVERY + new)
    assert [tab.title for tab in made.tabs[len(layout().tabs) :]] == ["Future"]


def test_it_names_only_colours_and_parameters_that_exist():
    made = layout()
    modules = [*made.signal_path, made.zone_map, *(each for tab in made.tabs for each in tab.modules)]
    assert {module.colour for module in modules} <= COLOURS.keys()
    assert {label(each).overridden_by for each in EVERY} <= {None, *(each.name for each in EVERY)}
    assert {name for row in rows(PLAN) for name in row.names} <= {each.name for each in EVERY}
    assert json.loads(json.dumps(asdict(made)))["tabs"][0]["modules"][0]["items"][0]["type"] == "row"


def test_it_needs_no_server():
    script = "import sys, synth.panel.layout, synth.panel.colours; sys.exit('aiohttp' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
