"""A Windows of our own under Wine, with the zip unpacked in it and a PulseAudio null sink for its sound."""

import os
import shutil
import subprocess
import zipfile
from contextlib import contextmanager
from pathlib import Path

from release.targets import WORK
from release.windows import archive, python
from tests.support.sound_servers import PulseAudio

# No installers or debugger, which would wait for a click; no WMI or ALSA; and Microsoft's own C library,
# which every Windows 10 has, since Wine's lacks some of NumPy's functions.
_OVERRIDES = "mscoree,mshtml=;winemenubuilder.exe=;wbemprox=;winedbg.exe=;winealsa.drv=;ucrtbase=n,b"
_PREFIX = WORK / "wine"  # kept, as it takes a while to make
# Under Wine, Python fails to start with a Linux file as its output.
PIPED = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}


def windows_path(path):
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


class Wine:
    """`folder` holds what was in the zip, and `sound` is the server that plays it."""

    def __init__(self, folder, sound):
        self.folder, self.sound = folder, sound
        self.sidsynth, self.python = folder / "sidsynth.exe", folder / "python/python.exe"
        self.user_folder = _PREFIX / "drive_c/users/musician"

    def environment(self, **changes):
        """With the config folder of the test that asks. A value of None removes a variable."""
        config = os.environ.get("SIDSYNTH_CONFIG")
        variables = self.sound.env | {
            **{"WINEPREFIX": str(_PREFIX), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": _OVERRIDES},
            **{"USER": "musician", "LC_ALL": "C.UTF-8", "DISPLAY": None, "WAYLAND_DISPLAY": None},
            "SIDSYNTH_CONFIG": config and windows_path(config),
        }
        return {name: str(value) for name, value in (variables | changes).items() if value is not None}

    def command(self, program, *arguments):
        """Each Path among the arguments is given as Windows writes it."""
        words = (windows_path(each) if isinstance(each, Path) else str(each) for each in arguments)
        return ["wine", str(program), *words]

    def run(self, program, *arguments, env=None, timeout=180, **settings):
        return subprocess.run(
            self.command(program, *arguments),
            env=self.environment(**env or {}),
            **{"stdin": subprocess.DEVNULL, "capture_output": True, "encoding": "utf-8", **settings},
            timeout=timeout,
        )

    @contextmanager
    def started(self, program, *arguments, env=None, **settings):
        """Gives the process, and kills it afterwards."""
        settings.setdefault("stdin", subprocess.DEVNULL)
        command, variables = self.command(program, *arguments), self.environment(**env or {})
        with subprocess.Popen(command, env=variables, **settings) as process:
            try:
                yield process
            finally:
                process.kill()

    def _call(self, *command):
        """With no pipes, which Wine's services would hold open."""
        quiet = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
        return subprocess.run(command, env=self.environment(), timeout=900, **quiet).returncode

    def __enter__(self):
        _PREFIX.mkdir(parents=True, exist_ok=True)
        self._call("wineserver", "--persistent")
        if not (stamp := _PREFIX / "complete").exists():
            assert self._call("wine", "winecfg", "-v", "win10") == 0
            library = _PREFIX / "drive_c/windows/system32/ucrtbase.dll"
            library.unlink()
            shutil.copy(python.whole_python() / library.name, library)
            stamp.touch()
        for link in filter(Path.is_symlink, list(self.user_folder.iterdir())):  # to the first run's home
            link.unlink()
            link.mkdir()
        assert self._call("wine", "cmd", "/c", "exit") == 0  # starts the services
        return self

    def __exit__(self, *_):
        self._call("wineserver", "--kill")


@contextmanager
def wine_with_zip(parent):
    folder = parent / "Mes synthés 音" / archive.NAME
    with zipfile.ZipFile(archive.PATH) as download:
        download.extractall(folder)
    with PulseAudio() as sound, Wine(folder, sound) as wine:
        yield wine
