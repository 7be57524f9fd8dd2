"""A program for Windows: in_pedalboard.py PACKAGES PLUGINS FOLDER plays the VST3s, with files in the folder."""

import json
import sys
from pathlib import Path

import numpy as np

packages, plugins, folder = map(Path, sys.argv[1:])
sys.path.append(str(packages))
import pedalboard  # noqa: E402

RATE = 48000


class Unprobed(pedalboard.VST3Plugin):
    """Spares the seconds in which pedalboard tries a thousand values of each parameter."""

    def __init__(self, name):
        super().__init__(str(plugins / f"{name}.vst3/Contents/x86_64-win/{name}.vst3"))

    def _get_parameters(self):
        return {}


def phrase_on(plugin):
    events = json.loads((folder / "phrase.json").read_text())
    timed = [(bytes(message), (frame + 0.25) / RATE) for frame, message in events]
    return plugin.process(timed, 1 + 0.25 / RATE, RATE, 2, 500, False).T


from_menu, from_linux = Unprobed("sidsynth"), Unprobed("sidsynth")
from_menu.load_preset(str(plugins / "vst3-presets/Organ.vstpreset"))
from_linux.load_preset(str(folder / "linux.vstpreset"))
np.savez(
    folder / "heard.npz",
    from_menu=phrase_on(from_menu),
    from_linux=phrase_on(from_linux),
    filtered=Unprobed("sidsynth-filter").process(np.load(folder / "noise.npy"), RATE),
)
