"""What the wheels hold, and what they need."""

import json
import os
import sys
import tarfile
import zipfile

import pytest
from uv import find_uv_bin

import build
from release import wheels
from release.targets import DIST, TARGETS, VERSION
from tests.support.builds import run, uv_platform

on_every_target = pytest.mark.parametrize("target", TARGETS.values(), ids=TARGETS)


@on_every_target
def test_it_uses_only_the_stable_abi_of_python_3_11(target):
    report = json.loads(run(sys.executable, "-m", "abi3audit", "--strict", "--report", wheels.path_of(target)))
    [wheel] = report["specs"].values()
    [module] = wheel["wheel"]
    assert module["result"]["baseline"] == "3.11"
    assert module["result"]["is_abi3"] and module["result"]["is_abi3_baseline_compatible"]


@pytest.mark.parametrize("name", ["linux-x86_64", "linux-aarch64"])
def test_a_linux_wheel_needs_no_more_than_its_tag_says(name):
    target = TARGETS[name]
    report = json.loads(run(sys.executable, "-m", "auditwheel", "show", "--json", wheels.path_of(target)))
    kind, major, minor, processor = report["overall_tag"].split("_", 3)
    assert (kind, processor) == ("manylinux", target.processor)
    assert (int(major), int(minor)) <= (2, 28)
    assert not report["external_libs"]


@on_every_target
def test_it_holds_one_module_all_the_data_and_the_notices(target):
    with zipfile.ZipFile(wheels.path_of(target)) as wheel:
        names = set(wheel.namelist())
        notices = wheel.read(f"sidsynth-{VERSION}.dist-info/extra_metadata/NOTICES.txt").decode()
    module = "synth/_native.pyd" if target.system == "windows" else "synth/_native.abi3.so"
    assert {name for name in names if name.endswith((".so", ".pyd"))} == {module}
    tracked = run("git", "ls-files", "synth", "presets", cwd=build.ROOT).splitlines()
    assert {name if name.startswith("synth/") else f"synth/{name}" for name in tracked} <= names
    assert "Zig contributors" in notices
    assert ("mingw-w64" in notices.lower()) == (target.system == "windows")


@on_every_target
@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14"])
def test_the_newest_release_of_all_that_it_needs_has_a_wheel(target, python):
    """An installer takes the newest release, and compiles it if it must."""

    def resolved(*options):
        command = [find_uv_bin(), "pip", "compile", "--no-header", "--no-annotate", "--no-python-downloads", "-", *options]
        place = ["--python-platform", uv_platform(target), "--python-version", python]
        oldest_macos = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "11.0"}
        return run(*command, *place, input=wheels.path_of(target).as_uri(), env=oldest_macos).splitlines()

    with_wheels = resolved("--only-binary", ":all:")
    assert with_wheels == resolved()
    bindings = {line.partition("==")[0] for line in with_wheels} & {"python-rtmidi", "supriya-midi"}
    assert bindings == {"python-rtmidi" if python < "3.13" else "supriya-midi"}


def test_the_sdist_holds_the_sources_and_nothing_built():
    with tarfile.open(DIST / f"sidsynth-{VERSION}.tar.gz") as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    assert {str(path.relative_to(build.ROOT)) for path in build.sources()} <= names
    assert [name for name in names if name.endswith((".so", ".pyd", ".o", ".whl"))] == []


def test_the_checksums_cover_every_download():
    checked = run("sha256sum", "--check", "SHA256SUMS", cwd=DIST, env=os.environ | {"LC_ALL": "C"}).splitlines()
    downloads = [path for path in DIST.glob(f"sidsynth-{VERSION}*") if path.is_file()]
    assert len(downloads) > len(TARGETS)
    assert sorted(checked) == sorted(f"{path.name}: OK" for path in downloads)
