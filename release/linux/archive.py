"""sidsynth-VERSION-linux.zip."""

import shutil
from pathlib import Path

from build import ROOT
from release.plugins import bundles, unix_zip
from release.targets import TARGETS

TARGET = TARGETS["linux-x86_64"]
PATH = unix_zip.path_of(TARGET)


def _fill(folder: Path) -> None:
    shutil.copytree(bundles.build(TARGET), folder / "plugins")
    shutil.copy(ROOT / "synth/panel/page/icon.svg", folder / "desktop/sidsynth.svg")


def make() -> Path:
    return unix_zip.make(TARGET, _fill)
