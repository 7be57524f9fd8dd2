"""Install plugins.cmd and Remove plugins.cmd, under Wine."""

import shutil

import pytest

from release.plugins.bundles import NAMES
from tests.support.wine import PIPED

OWN = "users/musician/AppData/Local/Programs/Common", "users/musician/AppData/Roaming/VST3 Presets"
SHARED = "Program Files/Common Files", "ProgramData/VST3 Presets"


class Machine:
    """Wine has no rights to withhold, so for an ordinary user a file stands where the script tries to write."""

    def __init__(self, wine):
        self._wine, self.drive = wine, wine.user_folder.parents[1]

    def double_click(self, script, *, as_administrator, folder=None):
        in_the_way = self.drive / SHARED[0] / "sidsynth-setup"
        if not as_administrator:
            in_the_way.touch()
        try:
            folder = folder or self._wine.folder
            return self._wine.run("cmd", "/c", f"{script} plugins.cmd", cwd=folder, errors="replace")
        finally:
            in_the_way.unlink(missing_ok=True)

    def files(self, places):
        """What lies there, by its place in the zip's folder of plugins."""
        plugins, presets = (self.drive / place for place in places)
        found = files_in(plugins / "VST3") | files_in(plugins / "CLAP")
        return found | {f"vst3-presets/{name}": data for name, data in files_in(presets / "sidsynth/sidsynth").items()}

    def clear(self):
        for plugins, presets in OWN, SHARED:
            for folder in f"{plugins}/VST3", f"{plugins}/CLAP", presets:
                shutil.rmtree(self.drive / folder, ignore_errors=True)


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def machine(wine):
    machine = Machine(wine)
    machine.clear()
    yield machine
    machine.clear()


@pytest.fixture(scope="module")
def shipped(wine):
    files = files_in(wine.folder / "plugins")
    del files["setup.cmd"]
    assert all(f"{name}.clap" in files for name in NAMES)
    return files


def test_a_user_installs_and_removes_them_and_keeps_their_own_files(machine, shipped):
    done = machine.double_click("Install", as_administrator=False)
    assert (done.returncode, "Run as administrator" in done.stdout) == (0, True), done.stdout
    assert machine.files(OWN) == shipped
    assert machine.files(SHARED) == {}

    (machine.drive / OWN[0] / "CLAP/other.clap").write_text("other")
    (machine.drive / OWN[1] / "sidsynth/sidsynth/Mine.vstpreset").write_text("mine")
    assert machine.double_click("Remove", as_administrator=False).returncode == 0
    assert machine.files(OWN) == {"other.clap": b"other", "vst3-presets/Mine.vstpreset": b"mine"}


def test_an_administrator_moves_them_to_the_shared_folders_and_alone_can_remove_them(machine, shipped):
    machine.double_click("Install", as_administrator=False)
    assert machine.double_click("Install", as_administrator=True).returncode == 0
    assert machine.files(SHARED) == shipped
    assert machine.files(OWN) == {}

    refused = machine.double_click("Remove", as_administrator=False)
    assert (refused.returncode, "Run as administrator" in refused.stdout) == (1, True)
    assert machine.double_click("Remove", as_administrator=True).returncode == 0
    assert machine.files(SHARED) == {}


def test_a_plugin_that_a_host_has_loaded_is_reported(wine, machine):
    machine.double_click("Install", as_administrator=True)
    host = "import ctypes, sys, time; ctypes.CDLL(sys.argv[1]); print(flush=True); time.sleep(600)"
    plugin = machine.drive / SHARED[0] / "CLAP/sidsynth.clap"
    with wine.started(wine.python, "-c", host, plugin, **PIPED) as process:
        assert process.stdout.readline().strip() == b""
        done = machine.double_click("Install", as_administrator=True)
    assert (done.returncode, "Close your DAW" in done.stdout) == (1, True)


def test_they_install_from_a_folder_with_the_shells_own_characters(wine, machine, shipped, tmp_path):
    folder = tmp_path / "R&B (1)!"  # not %, which the cmd of Wine expands twice
    shutil.copytree(wine.folder / "plugins", folder / "plugins")
    shutil.copy(wine.folder / "Install plugins.cmd", folder)
    done = machine.double_click("Install", as_administrator=False, folder=folder)
    assert machine.files(OWN) == shipped, done.stdout


def test_a_script_that_is_opened_within_the_zip_says_to_extract_it(wine, machine, tmp_path):
    shutil.copy(wine.folder / "Install plugins.cmd", tmp_path)
    done = machine.double_click("Install", as_administrator=True, folder=tmp_path)
    assert (done.returncode, "Extract All" in done.stdout) == (1, True)
