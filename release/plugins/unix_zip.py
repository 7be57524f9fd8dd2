"""What the zips for Linux and macOS have in common."""

import shutil
from collections.abc import Callable
from pathlib import Path

from build import ROOT
from release import notices
from release.plugins import licences
from release.targets import DIST, VERSION, WORK, Target


def path_of(target: Target) -> Path:
    return DIST / f"sidsynth-{VERSION}-{target.system}.zip"


def make(target: Target, fill: Callable[[Path], None]) -> Path:
    """It takes the scripts and texts in release/SYSTEM. `fill` adds the folder "plugins"."""
    folder = WORK / path_of(target).stem
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(
        ROOT / "release" / target.system, folder, ignore=shutil.ignore_patterns("*.py", "__pycache__")
    )
    fill(folder)
    shutil.copy(ROOT / "scripts/install-plugins", folder / "plugins")
    notices.write(folder, [notices.of_sidsynth(), *licences.of_plugins(target)])
    return Path(shutil.make_archive(str(DIST / folder.name), "zip", WORK, folder.name))
