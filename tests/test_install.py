"""The package works when it is installed away from the checkout. `make test-install` runs the slow cases."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import soundfile

from tests.support import measure
from tests.support.browser import chromium, opened_panel
from tests.support.panel_client import panel_player

ROOT = Path(__file__).resolve().parent.parent
PYTHONS = os.environ.get("SIDSYNTH_PYTHONS", "").split() or [sys.executable]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def recorded_demo(sidsynth, folder, *options, **variables):
    environment = {**os.environ, "JACK_DEFAULT_SERVER": f"absent-{os.getpid()}", **variables}
    run(sidsynth, "play", "--demo", "--record", "demo.wav", *options, cwd=folder, env=environment)
    audio, rate = soundfile.read(folder / "demo.wav")
    assert 0.05 < measure.peak(audio) < 1
    return len(audio) / rate


def wheel(python, folder, *options):
    run(python, "-m", "pip", "wheel", "--no-deps", *options, "-w", folder, ROOT, cwd=folder)
    return next(folder.glob("sidsynth-*.whl"))


def sdist(_, folder):
    run(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", folder, cwd=ROOT)
    return next(folder.glob("sidsynth-*.tar.gz"))


def git_url(*_):
    return f"git+{ROOT.as_uri()}"


def test_a_wheel_holds_all_that_the_demo_and_the_panel_need(tmp_path, monkeypatch):
    site = tmp_path / "site"
    monkeypatch.setenv("CFLAGS", "-Og")  # compiles in a fraction of the time
    package = wheel(sys.executable, tmp_path, "--no-build-isolation", "--no-index")
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site, package)
    show_module = "import synth._native as module; print(module.__file__)"
    module = run(sys.executable, "-c", show_module, cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(site)})
    assert module.startswith(str(site))
    assert recorded_demo(site / "bin/sidsynth", tmp_path, "--seconds", "1", PYTHONPATH=str(site)) > 0.9

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(site))
    with (
        panel_player(tmp_path) as player,
        chromium() as browser,
        opened_panel(browser, player.address) as panel,
    ):
        panel.page.keyboard.down("KeyZ")
        assert (
            measure.peak(player.take.once(lambda audio: measure.peak(audio) > 0.02, "the key's note")) > 0.02
        )


@pytest.mark.slow
@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("package", [wheel, sdist, git_url])
def test_the_demo_plays_in_a_fresh_environment(tmp_path, python, package):
    run(python, "-m", "venv", tmp_path / "venv")
    programs = tmp_path / "venv/bin"
    run(programs / "pip", "install", package(programs / "python", tmp_path), cwd=tmp_path)
    assert 12 <= recorded_demo(programs / "sidsynth", tmp_path) < 15
