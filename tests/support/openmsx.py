"""The songs of Debian's openttd-openmsx, which `make test` installs."""

from pathlib import Path

import pytest

FOLDER = Path("/usr/share/games/openttd/baseset/openmsx").absolute()  # with its drive, under Wine

needs_openmsx = pytest.mark.skipif(not FOLDER.is_dir(), reason="openttd-openmsx is not installed")


def songs():
    return sorted(FOLDER.glob("*.mid"))
