"""Fills in the manual's tables of presets from the parameter table and the factory bank.

python -m scripts.write_preset_reference
"""

import re
from pathlib import Path

from synth._native import lib
from synth.sound import document, general_midi, parameters
from synth.sound.library import factory_presets
from synth.sound.preset import CATEGORIES
from synth.sound.preset_numbers import factory_number
from synth.sound.step_tables import RATE, table_keys
from synth.sound.values import allowed_range, written_value

DOCS = Path(__file__).resolve().parent.parent / "docs"
BANK_PAGE = DOCS / "reference/factory-presets.md"
PAGES = (DOCS / "reference/presets.md", BANK_PAGE)
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
# Sections that repeat another's keys.
_SIBLINGS = {"osc1": ("osc2", "osc3"), "lfo1": ("lfo2",)}
_LONG_CHOICES = {
    parameters.WAVEFORMS: ("off", parameters.WAVES),
    parameters.FILTER_MODES: (None, parameters.FILTER_OUTPUTS),
}


def table(headings, rows):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [headings, *rows]]
    lines.insert(1, "|---" * len(headings) + "|")
    return "\n".join(lines) + "\n"


def quoted(names):
    return ", ".join(f"`{name}`" for name in names)


def values(parameter):
    if parameter.kind == "switch":
        return quoted(["true", "false"])
    if parameter.choices in _LONG_CHOICES:
        alone, parts = _LONG_CHOICES[parameter.choices]
        return (f"`{alone}`, or " if alone else "") + f"{quoted(parts)} or several joined by `+`"
    if parameter.choices == tuple(parameters.DIVISIONS):
        return "`off` or a [note value](#note-values)"
    return quoted(parameter.choices) if parameter.choices else allowed_range(parameter)


def default(parameter):
    value = written_value(parameter, parameter.default)
    return f"`{str(value).lower()}`" if isinstance(value, str | bool) else value


def meaning(parameter):
    return parameter.help + (f" {parameter.family.upper()} only." if parameter.family else "")


def section_table(section):
    names = (section, *_SIBLINGS.get(section, ()))
    rows = []
    for parameter in (each for each in parameters.PARAMETERS if each.section == section):
        alike = [
            each for each in parameters.PARAMETERS if each.section in names and each.key == parameter.key
        ]
        defaults = [str(default(each)) for each in alike]
        usual = ", ".join(defaults) if len(set(defaults)) > 1 else defaults[0]
        controller = parameter.controller or ""
        rows.append([f"`{parameter.key}`", values(parameter), usual, controller, meaning(parameter)])
    title = quoted(f"[{name}]" for name in names) if section else "Before any section"
    return f"### {title}\n\n" + table(["Key", "Values", "Default", "CC", "Meaning"], rows)


def parameter_tables():
    repeats = {name for names in _SIBLINGS.values() for name in names}
    sections = dict.fromkeys(parameter.section for parameter in parameters.PARAMETERS)
    return "\n".join(section_table(section) for section in sections if section not in repeats)


def lane_table():
    rows = [
        [f"`{lane.name}`", values(lane), quoted(table_keys(lane)[1:]), meaning(lane)]
        for lane in parameters.LANES
    ]
    return table(["Lane", "A step", "Other keys", "Effect"], rows)


def limit_table():
    rows = [
        ["File size", f"{document.MAX_BYTES // 1024} KiB"],
        ["Steps in a table", lib.TABLE_MAX_STEPS],
        ["A table's rate", allowed_range(RATE)],
        ["Routes", lib.PATCH_MAX_ROUTES],
    ]
    return table(["Limit", "Value"], rows)


def bank_tables():
    def rows(category):
        return [
            [factory_number(preset.key), f"`{preset.key}`", preset.chip, preset.description]
            for preset in factory_presets()
            if preset.category == category
        ]

    return "\n".join(
        f"## {category.capitalize()}\n\n" + table(["Program", "Name", "Chip", "Sound"], rows(category))
        for category in CATEGORIES
    )


def general_midi_table():
    rows = [
        [f"{8 * place + 1} to {8 * place + 8}", name, quoted(presets)]
        for place, (name, presets) in enumerate(general_midi.FAMILIES.items())
    ]
    return table(["Programs", "Family", "Presets"], rows)


BLOCKS = {
    "parameters": parameter_tables,
    "divisions": lambda: quoted(name for name, clocks in parameters.DIVISIONS.items() if clocks) + "\n",
    "lanes": lane_table,
    "sources": lambda: table(
        ["Source", "Value"], [[f"`{name}`", text] for name, text in parameters.SOURCES.items()]
    ),
    "targets": lambda: table(
        ["Target", "Amount", "Moves"],
        [[f"`{target.name}`", values(target), meaning(target)] for target in parameters.TARGETS],
    ),
    "limits": limit_table,
    "bank": bank_tables,
    "general_midi": general_midi_table,
}


def filled_in(page):
    return _BLOCK.sub(lambda block: f"{block[1]}\n{BLOCKS[block[2]]()}\n{block[3]}", page)


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(filled_in(path.read_text()))
