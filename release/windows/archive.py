"""sidsynth-VERSION-windows.zip."""

import shutil
from collections.abc import Callable
from pathlib import Path

from release import notices, wheels, zig
from release.targets import DIST, TARGETS, VERSION
from release.windows import python

TARGET = TARGETS["windows-x86_64"]
NAME = f"sidsynth-{VERSION}-windows"
PATH = DIST / f"{NAME}.zip"

_SOURCES = Path(__file__).parent
# Wheels hold these without their notices: PortAudio, and the codecs within libsndfile.
_DEBIAN_NOTICES = ("libportaudio2", "libflac12", "libogg0", "libvorbis0a", "libopus0")


def _add_command(folder: Path) -> list[notices.Notice]:
    wheel = wheels.make(TARGET)
    found = python.assemble(folder / "python", wheel, [_SOURCES / "sidsynth_start.py"])
    zig.cc(
        TARGET,
        *("-Os", "-s", "-Wall", "-Wextra", "-Werror", "-municode", f'-DPYTHON_LIBRARY=L"{python.STEM}.dll"'),
        *("-o", folder / "sidsynth.exe", _SOURCES / "launcher.c", _SOURCES / "launcher.rc"),
    )
    return [*found, *notices.of_zig_runtime(TARGET), *map(notices.of_debian_package, _DEBIAN_NOTICES)]


# Each puts its files into the folder, and gives the notices of what they bundle.
_PARTS: tuple[Callable[[Path], list[notices.Notice]], ...] = (_add_command,)


def make() -> Path:
    folder = TARGET.work / NAME
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    notices.write(folder, [notices.of_sidsynth(), *(notice for add in _PARTS for notice in add(folder))])
    (folder / "README.txt").write_text((_SOURCES / "README.txt").read_text(), newline="\r\n")
    # With no folder at its top, since Extract All makes one.
    return Path(shutil.make_archive(str(PATH.with_suffix("")), "zip", folder))
