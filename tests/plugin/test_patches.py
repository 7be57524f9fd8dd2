"""The corrections to DPF."""

import subprocess

import pytest

import build

PATCHES = sorted((build.CSRC / "plugin/patches").glob("*.patch"))


def test_each_patch_opens_with_its_reason():
    for patch in PATCHES:
        assert patch.read_text().split("\n--- a/")[0].strip().endswith("."), patch.name


@pytest.mark.usefixtures("plugins")
def test_a_patch_that_does_not_apply_fails_the_build(tmp_path):
    corrected_already = build.ROOT / ".build/plugin/dpf"
    settings = [f"DPF={corrected_already}", f"WORK={tmp_path}", f"OUTPUT={tmp_path}/plugins"]
    done = subprocess.run(["make", "-C", build.CSRC / "plugin", *settings], capture_output=True, text=True)
    assert done.returncode != 0
    assert f"{PATCHES[0].name} does not apply" in done.stderr
    assert not (tmp_path / "plugins").exists()
