"""sidsynth-VERSION-windows.zip."""

import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from release import notices, wheels
from release.targets import DIST, MINGW, TARGETS, VERSION
from release.windows import plugins, python

TARGET = TARGETS["windows-x86_64"]
NAME = f"sidsynth-{VERSION}-windows"
PATH = DIST / f"{NAME}.zip"

_SOURCES = Path(__file__).parent
# The launcher's C library, and what wheels hold without its notice: PortAudio and libsndfile's codecs.
_DEBIAN_NOTICES = ("mingw-w64-common", "libportaudio2", "libflac12", "libogg0", "libvorbis0a", "libopus0")


def _add_command(folder: Path) -> list[notices.Notice]:
    wheel = wheels.make(TARGET)
    found = python.assemble(folder / "python", wheel, [_SOURCES / "sidsynth_start.py"])
    _compile_launcher(folder / "sidsynth.exe")
    return [*found, *map(notices.of_debian_package, _DEBIAN_NOTICES)]


def _compile_launcher(program: Path) -> None:
    """With mingw, since zig would first spend minutes on a C library for this one small file."""
    resources = TARGET.work / "launcher-resources.o"
    subprocess.run([f"{MINGW}-windres", "launcher.rc", resources], cwd=_SOURCES, check=True)
    flags = [
        "-Os",
        "-s",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-municode",
        f'-DPYTHON_LIBRARY=L"{python.STEM}.dll"',
    ]
    subprocess.run([f"{MINGW}-gcc", *flags, "-o", program, _SOURCES / "launcher.c", resources], check=True)


# Each puts its files into the folder, and gives the notices of what they bundle.
_PARTS: tuple[Callable[[Path], list[notices.Notice]], ...] = (_add_command, plugins.add)


def make() -> Path:
    folder = TARGET.work / NAME
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    notices.write(folder, [notices.of_sidsynth(), *(notice for add in _PARTS for notice in add(folder))])
    (folder / "README.txt").write_text((_SOURCES / "README.txt").read_text(), newline="\r\n")
    # With no folder at its top, since Extract All makes one.
    return Path(shutil.make_archive(str(PATH.with_suffix("")), "zip", folder))
