"""Runs under Windows: pytest, with a reason for each test that cannot apply there.

The first argument is the folder of the tests' packages, and the rest are pytest's.
"""

import _winapi
import fnmatch
import os
import signal
import site
import subprocess
import sys
import types
from pathlib import Path

site.addsitedir(sys.argv[1])
sys.path.append(str(Path.cwd()))

import pytest

SKIPPED = {
    "tests/plugin/*": "its hosts are Linux programs",
    "tests/csrc/*": "it needs a C compiler",
    "tests/live/test_threads.py": "it needs a C compiler",
    "tests/live/test_portaudio_guard.py": "it needs a C compiler",
    "tests/test_install.py": "it needs a C compiler",
    "tests/test_docs.py": "it reads the sources",
    "tests/test_layout.py": "it reads the sources",
    "*::test_a_signal_closes_the_take*": "it sends a signal; test_command.py has Ctrl-C",
    "*_with_each_lack_explained_once": "it needs a system whose MIDI cannot start",
    "*::test_a_wrong_call_is_one_line*-sequencer]": "it needs a system whose MIDI cannot start",
    "*::test_a_wrong_call_is_one_line*-no sound card]": "with no sound, PortAudio does not start under Wine",
    "*::test_without_portaudio_*": "Windows's sounddevice brings its own PortAudio",
    "*::test_the_virtual_port_*": "Windows has no virtual port",
    "*/test_private_library.py": "it needs JACK",
    "*::test_an_interrupted_render_*": "it sends a signal; test_command.py has Ctrl-C",
    "*::test_a_signal_is_obeyed_*to a worker]": "Windows cannot send a signal to one thread",
    "*::test_a_terminal_shows_progress_*": "it needs a POSIX terminal, and a name that Windows forbids",
    "*_on_alsa.py": "it needs ALSA",
    "*_on_desktops.py": "it needs Linux's sound servers",
    "tests/cli/terminal/test_session_in_a_terminal.py": "it needs a POSIX terminal; test_command.py has the console",
}
# A test that calls into one of these is skipped.
MISSING_MODULES = {
    "it needs POSIX": ["fcntl", "pty", "resource"],
    "it needs a C compiler": ["tests.support.c_programs"],
    "it needs Chromium; test_command.py has the panel": ["playwright", "playwright.sync_api"],
    "it compares with a program that is not installed here": ["pyayay", "pyresidfp", "pylhasa", "supriya_midi"],
}


class Missing(types.ModuleType):
    def __init__(self, reason):
        super().__init__("missing")
        self._reason = reason

    def __getattr__(self, name):
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *_, **__):
        pytest.skip(self._reason, allow_module_level=True)


def reason_to_skip(name):
    return next((reason for pattern, reason in SKIPPED.items() if fnmatch.fnmatch(name, pattern)), None)


class SkippedModule(pytest.Module):
    def collect(self):
        pytest.skip(reason_to_skip(self.nodeid))


class Skips:
    def pytest_pycollect_makemodule(self, module_path, parent):
        if reason_to_skip(module_path.relative_to(Path.cwd()).as_posix()):
            return SkippedModule.from_parent(parent, path=module_path)
        return None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item):
        if reason := reason_to_skip(item.nodeid):
            pytest.skip(reason)
        if "c_program" in item.fixturenames:
            pytest.skip("it needs a C compiler")


def stand_in_for_posix():
    def send_signal(process, number):
        """Windows can only kill another process."""
        process.kill()
        if number not in (signal.SIGKILL, signal.SIGTERM):
            pytest.skip("it sends a signal; test_command.py has Ctrl-C")

    def symlink_to(*_, **__):
        if sys._getframe(1).f_globals["__name__"].startswith("tests."):  # pytest makes some too, if it can
            pytest.skip("Wine has no symbolic links")

    for reason, names in MISSING_MODULES.items():
        sys.modules.update(dict.fromkeys(names, Missing(reason)))
    from tests.support.jack import JackServer, wait_for

    wait_for.__defaults__ = (120,)  # seconds; each file that Python imports is slow to open under Wine
    JackServer.start = Missing("it needs JACK")
    os.mkfifo = Missing("Windows has no named pipes among its files")
    Path.symlink_to = symlink_to
    del _winapi.CopyFile2  # Wine 8 lacks it, and shutil can do without
    signal.SIGHUP, signal.SIGKILL = 1, 9
    subprocess.Popen.send_signal = send_signal


stand_in_for_posix()
sys.exit(pytest.main(sys.argv[2:], plugins=[Skips()]))
