"""The project's own tests, on the zip's Python and the zip's `synth`."""

import os
import re
import shlex
import shutil
from pathlib import Path

from build import ROOT
from release.targets import WORK
from release.windows import python
from tests.support.wine import PIPED, windows_path

PACKAGES = ["matplotlib", "py65", "pyloudnorm", "pytest", "scipy"]


def test_the_tests_that_apply_pass(wine, tmp_path):
    """SIDSYNTH_WINE_TESTS gives pytest's arguments, such as one folder. As on Linux, there is no sound card."""
    packages = WORK / "windows-test-packages"
    python.install_packages(packages, *PACKAGES)
    for name in ("tests", "scripts", "benchmarks", "docs", "presets", "csrc"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "CHANGELOG.md"):
        shutil.copy(ROOT / name, tmp_path)
    for conftest in (tmp_path / "tests/plugin").rglob("conftest.py"):
        conftest.unlink()  # they load Linux's hosts before any test could be skipped
    reference = os.environ.get("SIDSYNTH_REFERENCE")
    with wine.started(
        *(wine.python, "-X", "utf8", Path(__file__).with_name("run_suite.py"), packages, "--tb=short"),
        *shlex.split(os.environ.get("SIDSYNTH_WINE_TESTS", "")),
        env={"SIDSYNTH_REFERENCE": reference and windows_path(reference), "PULSE_SERVER": f"unix:{tmp_path}/none"},
        cwd=tmp_path,
        **PIPED,
    ) as process:
        report = b""
        while more := process.stdout.read1():
            report += more
            print(more.decode(errors="replace"), end="", flush=True)
        assert process.wait() == 0
    counts = {kind: int(count) for count, kind in re.findall(rb"(\d+) (passed|skipped)", report.splitlines()[-1])}
    assert counts[b"passed"] > counts.get(b"skipped", 0)
