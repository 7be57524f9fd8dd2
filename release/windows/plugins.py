"""The plugins' part of the Windows zip."""

import shutil
from pathlib import Path

from release.notices import Notice
from release.plugins import bundles, licences
from release.targets import TARGETS

_TARGET = TARGETS["windows-x86_64"]
_SCRIPTS = Path(__file__).with_name("plugin_scripts")


def add(folder: Path) -> list[Notice]:
    shutil.copytree(bundles.build(_TARGET), folder / "plugins")
    for script in _SCRIPTS.iterdir():
        place = folder / "plugins" if script.name == "setup.cmd" else folder
        # With Unix's line ends, cmd misses labels.
        (place / script.name).write_text(script.read_text(), newline="\r\n")
    return licences.of_plugins(_TARGET)
