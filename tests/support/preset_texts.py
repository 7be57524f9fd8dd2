"""Good and bad preset files, for the reader in Python and the one in the plugin."""

EXAMPLE = """\
format = 1
name = "Flûte"
description = "Bowed swell."
chip = "6581"

[envelope]      # register values, 0 to 15
attack = 10
release = 9

[osc1]
waveform = "saw+pulse"

[tables.pitch]
steps = [0, 12, "C#4"]
loop = 2

[[routes]]
source = "lfo1"
target = "cutoff"
amount = 1.5
"""


SPELLINGS = [
    EXAMPLE.encode("utf-8-sig"),
    EXAMPLE.encode("utf-16"),
    EXAMPLE.encode("utf-16-be"),
    EXAMPLE.encode("cp1252"),
    EXAMPLE.replace("\n", "\r\n"),
    EXAMPLE.replace('"6581"', "6581").replace("attack = 10", "attack = 10.0"),
    EXAMPLE.replace("saw+pulse", "Square + Sawtooth").replace("C#4", "db4"),
]
# What to replace in the example, with what, and the complaint.
MISTAKES = [
    ("attack = 10", "attack = 16", "envelope.attack must be a whole number from 0 to 15, not 16"),
    ("attack = 10", "attack = 1.5", "from 0 to 15, not 1.5"),
    ("attack = 10", "attack = true", "from 0 to 15, not true"),
    ("attack = 10", "attack = nan", "from 0 to 15, not nan"),
    ("attack = 10", 'attack = "10"', "from 0 to 15, not '10'"),
    ("attack = 10", "atack = 10", "'envelope.atack' \\(did you mean \"attack\""),
    ("attack = 10", "cutoff = 10", 'did you mean "filter.cutoff"'),
    ("attack = 10", "attack = 1\nAttack = 2", "envelope.attack is given twice"),
    ("attack = 10", "attack 10", "not valid TOML.*line 7.*attack 10"),
    ("[envelope]", "[envelop]", 'did you mean "envelope"'),
    ("saw+pulse", "saw+plse", 'osc1.waveform cannot be .*did you mean "pulse"'),
    ('"6581"', '"6582"', "choose from 6581, 8580"),
    ("format = 1", "format = 2\nnew = 1", "format 2.*update sidsynth"),
    ("loop = 2", "loop = 4", "tables.pitch.loop must be a whole number from 1 to 3"),
    ("C#4", "H4", "tables.pitch step 3"),
    ("amount = 1.5", "amount = 11", "routes\\[1\\].amount must be a number from -10 to 10 octaves"),
    ("amount = 1.5", "", "routes\\[1\\].amount is missing"),
    ('"lfo1"', '"lfo"', "did you mean"),
    ('"Flûte"', "3", "name must be text"),
    (EXAMPLE, "", "is empty"),
    (EXAMPLE, "a = " + "[" * 5000, "not valid TOML"),
    (EXAMPLE, "#" * 300_000, "over the limit of 256 KiB"),
]


def write(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.toml").write_text(text)
    return folder / f"{next(iter(texts))}.toml"


def naming(*names):
    return "".join(f'[[zones]]\npreset = "{name}"\n' for name in names)


BAD_ZONES = [
    (
        {"a": naming("acid-bas")},
        r"a.toml: zones\[1\]: no preset is called 'acid-bas' .did you mean .acid-bass",
    ),
    ({"a": naming("organ", "A")}, r"zones\[2\]: a would play itself"),
    ({"a": naming("b"), "b": naming("a")}, "b.toml: .* a would play itself"),
    ({"a": naming("b"), "b": "chip = 1"}, "a.toml: .*b.toml: chip cannot be"),
    ({"a": naming("general-midi")}, "cannot play general-midi"),
    ({"a": "[[zones]]\nkeys = 3"}, "preset is missing"),
    ({"a": naming("organ") + "keys = [60, 40]"}, r"write \[40, 60\]"),
    ({"a": naming("organ") + "keys = [0, 128]"}, "from 0 to 127"),
    ({"a": naming("organ") + "channel = 0"}, "from 1 to 16"),
    ({"a": naming("organ") + "velocity = [1, 9]"}, 'did you mean "velocities"'),
    ({"a": naming(*["organ"] * 129)}, "1 to 128 items"),
    (
        {"a": naming(*["b"] * 100), "b": naming(*["c"] * 100), "c": naming(*["organ"] * 100)},
        "the limit is 128",
    ),
    ({f"p{n}": naming(f"p{n + 1}") for n in range(30)}, "8 deep"),
]
