"""sidsynth-VERSION-macos.zip. Nothing here can run its plugins, so these read them as macOS's loader would."""

import hashlib
import os
import plistlib
import struct
from itertools import product

import pytest
from macholib import mach_o
from macholib.MachO import MachO
from macholib.SymbolTable import SymbolTable

from release.macos import archive
from release.plugins.bundles import NAMES
from release.targets import VERSION
from synth.sound.library import factory_presets
from tests.support import plugin_builds
from tests.support.builds import run

EXPORTS = {"clap": {b"_clap_entry"}, "vst3": {b"_GetPluginFactory", b"_bundleEntry", b"_bundleExit"}}
# The linker's own, and C++'s new and delete, which are weak so that a whole process shares one pair.
ALWAYS_EXPORTED = (b"__mh_dylib_header", b"___dso_handle", b"__Znw", b"__Zna", b"__Zdl", b"__Zda")
BUNDLES = [f"{name}.{kind}" for name, kind in product(NAMES, EXPORTS)]
MACOS_11, CODE_DIRECTORY, AD_HOC = 11 << 16, 0xFADE0C02, 2


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    return plugin_builds.unpack(archive.PATH, tmp_path_factory.mktemp("zip"))


@pytest.fixture(params=BUNDLES)
def bundle(request, unpacked):
    return unpacked / "plugins" / request.param


def info_of(bundle):
    return plistlib.loads((bundle / "Contents/Info.plist").read_bytes())


def library_of(bundle):
    return bundle / "Contents/MacOS" / info_of(bundle)["CFBundleExecutable"]


def slices_of(bundle):
    headers = MachO(library_of(bundle), allow_unknown_load_commands=True).headers
    return {mach_o.CPU_TYPE_NAMES[each.header.cputype]: each for each in headers}


def command_of(header, kind):
    [command] = (command for load, command, _ in header.commands if load.cmd == kind)
    return command


def test_each_bundle_has_a_name_of_its_own_and_the_version(unpacked):
    bundles = [unpacked / "plugins" / name for name in BUNDLES]
    assert len({info_of(bundle)["CFBundleIdentifier"] for bundle in bundles}) == len(bundles)
    for bundle in bundles:
        assert (info_of(bundle)["CFBundlePackageType"], info_of(bundle)["CFBundleVersion"]) == ("BNDL", VERSION)
        assert (bundle / "Contents/PkgInfo").read_text().strip() == "BNDL????"


def test_it_is_universal_and_needs_only_the_c_library_of_macos_11(bundle):
    slices = slices_of(bundle)
    assert set(slices) == {"x86_64", "ARM64"}
    for header in slices.values():
        assert header.offset % 16384 == 0
        assert [name for *_, name in header.walkRelocatables()] == ["/usr/lib/libSystem.B.dylib"]
        assert command_of(header, mach_o.LC_BUILD_VERSION).minos == MACOS_11


def test_it_exports_only_its_entry_points(bundle):
    for header in slices_of(bundle).values():
        symbols = SymbolTable(header.parent, header).extdefsyms
        own = {name for _, name in symbols if not name.startswith(ALWAYS_EXPORTED)}
        assert own == EXPORTS[bundle.suffix[1:]]


def test_the_arm64_code_matches_its_ad_hoc_signature(bundle):
    header = slices_of(bundle)["ARM64"]
    code = library_of(bundle).read_bytes()[header.offset :][: header.size]
    start = command_of(header, mach_o.LC_CODE_SIGNATURE).dataoff
    directory = code[start + struct.unpack_from(">I", code, start + 16)[0] :]
    magic, flags, first, pages, limit, size, page_bits = struct.unpack_from(">I8xII8xIIB2xB", directory)
    assert (magic, flags & AD_HOC, limit) == (CODE_DIRECTORY, AD_HOC, start)
    signed, page = code[:limit], 1 << page_bits
    hashes = b"".join(hashlib.sha256(signed[at : at + page]).digest() for at in range(0, limit, page))
    assert directory[first : first + pages * size] == hashes


def test_the_notices_name_what_the_plugins_hold(unpacked):
    listed = plugin_builds.notices_in(unpacked)
    assert all(part in listed for part in ("DPF", "CLAP", "VST3", "tomlplusplus", "libc++"))


def test_the_scripts_install_and_remove_them_with_stand_ins_for_the_macs_tools(unpacked, tmp_path):
    home, tools = tmp_path / "my home", tmp_path / "tools"
    tools.mkdir()
    for tool, script in {"uname": "echo Darwin", "xattr": 'echo "unmarked ${2##*/}"'}.items():
        (tools / tool).write_text(f"#!/bin/sh\n{script}\n")
        (tools / tool).chmod(0o755)
    environment = {"HOME": str(home), "PATH": f"{tools}:{os.defpath}"}
    said = run(unpacked / "install.command", env=environment)
    for name in BUNDLES:
        assert library_of(home / "Library/Audio/Plug-Ins" / name[-4:].upper() / name).exists()
        assert f"unmarked {name}" in said
    assert len(list(home.glob("Library/Audio/Presets/sidsynth/sidsynth/*"))) == len(factory_presets())
    run(unpacked / "remove.command", env=environment)
    assert not [path for path in home.rglob("*") if path.is_file()]
