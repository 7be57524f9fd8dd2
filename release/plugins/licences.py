"""The notices of what is compiled into the plugins."""

import re
from pathlib import Path

from release import notices
from release.notices import Notice
from release.plugins.bundles import DPF
from release.targets import Target

_NANOVG = DPF / "dgl/src/nanovg"


def _passage(path: Path, first_words: str, last_words: str) -> str:
    """For a licence that stands within a source file."""
    pattern = f"{re.escape(first_words)}.*?{re.escape(last_words)}"
    if not (found := re.search(pattern, path.read_text("utf-8", "replace"), re.DOTALL)):
        raise ValueError(f"{path} no longer holds the licence that begins with {first_words!r}")
    return re.sub(r"^( \* ?|// ?)", "", found[0], flags=re.MULTILINE)


def _mit(holder: str) -> str:
    """DPF names the licence of these, but leaves out its text."""
    terms = _passage(_NANOVG / "stb_truetype.h", "Permission is hereby granted", "\nSOFTWARE.")
    return f"MIT License\nCopyright (c) {holder}\n\n{terms}"


def _of_formats() -> list[Notice]:
    travesty = _passage(DPF / "distrho/src/travesty/base.h", "Copyright", "OF THIS SOFTWARE.")
    return [
        notices.from_files("DPF, the DISTRHO Plugin Framework", DPF / "LICENSE"),
        Notice("The CLAP headers", _mit("2014-2022 Alexandre Bique")),
        Notice("travesty, DPF's VST3 headers", travesty),
    ]


def _of_window() -> list[Notice]:
    return [
        notices.from_files("Pugl", DPF / "dgl/src/pugl-upstream/COPYING"),
        notices.from_files("NanoVG", _NANOVG / "LICENSE.txt"),
        Notice("Font Stash", _passage(_NANOVG / "fontstash.h", "Copyright", "source distribution.")),
        Notice("Font Stash's UTF-8 decoder", _mit("2008-2010 Bjoern Hoehrmann")),
        Notice("stb_truetype", _passage(_NANOVG / "stb_truetype.h", "ALTERNATIVE A", "\nSOFTWARE.")),
        Notice("stb_image", _passage(_NANOVG / "stb_image.h", "This software is in the public", "see fit.")),
        notices.from_files("The DejaVu Sans font", DPF / "dgl/src/resources/LICENSE-DejaVuSans.ttf.txt"),
        notices.of_debian_package("fonts-liberation2"),
    ]


def of_plugins(target: Target) -> list[Notice]:
    found = [*_of_formats(), notices.of_debian_package("libtomlplusplus-dev")]
    if target.system == "macos":
        return [*found, *notices.of_zig_runtime(target, cxx=True)]
    found += _of_window()
    if target.system == "windows":
        return [*found, *map(notices.of_debian_package, ["gcc-mingw-w64-base", "mingw-w64-common"])]
    lv2 = _passage(DPF / "distrho/src/lv2/lv2.h", "Copyright", "OF THIS SOFTWARE.")
    return [*found, Notice("The LV2 headers", lv2), notices.of_debian_package("libstdc++6")]
