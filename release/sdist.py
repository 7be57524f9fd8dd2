"""The source archive, from which pip compiles where no wheel fits."""

from pathlib import Path

from hatchling.builders.sdist import SdistBuilder

from build import ROOT
from release.targets import DIST


def make() -> Path:
    (made,) = SdistBuilder(str(ROOT)).build(directory=str(DIST))
    return Path(made)
