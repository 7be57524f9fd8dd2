"""Sets voice.level in the factory presets so that they are equally loud.

python -m scripts.match_levels [PRESET ...]

A preset with zones follows the sounds that it names, so run it again if any of those changed.
"""

import sys
from dataclasses import replace

import tomlkit

from synth.sound.parameters import INDEX
from tests.support.bank import SOUNDS, ZONED, excess_level, measure_level

TRIAL_LEVEL = -12  # dB; keeps the measurement clear of the limiter
STEP = 0.5  # dB


def match_level(preset):
    if abs(excess_level(*measure_level(preset))) < 1:
        return  # near enough, and users know it at this level
    values = list(preset.values)
    values[INDEX["voice.level"]] = TRIAL_LEVEL
    lufs, peak_db = measure_level(replace(preset, values=tuple(values)))
    change = round(-excess_level(lufs, peak_db) / STEP) * STEP
    document = tomlkit.parse(preset.path.read_text())
    document.setdefault("voice", tomlkit.table())["level"] = level = TRIAL_LEVEL + change
    preset.path.write_text(tomlkit.dumps(document))
    print(
        f"{preset.key:18} level {level:5.1f} dB {lufs + change:6.1f} LUFS, peak {peak_db + change:5.1f} dBFS"
    )


if __name__ == "__main__":
    presets = SOUNDS | ZONED
    for key in sys.argv[1:] or presets:
        match_level(presets[key])
