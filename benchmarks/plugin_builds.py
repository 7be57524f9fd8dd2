"""The speed of each download's CLAP that runs here, against that of `make plugins`. Needs `make dist`."""

import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from benchmarks.timing import print_table
from release.linux import archive
from tests.support import plugin_builds
from tests.support.build_scenes import RATE, SCENES
from tests.support.wine import wine_with_zip

ROUNDS, BLOCK = 60, 1024


def cpu_seconds(host, notes):
    """For one second of a chord."""
    keys = [40 + 3 * note for note in range(notes)]
    chord = [(0, [0x90, key, 90]) for key in keys] + [(RATE * 3 // 4, [0x80, key, 0]) for key in keys]
    start = host.wait().main_thread_seconds()
    return host.play(chord, RATE, (BLOCK,)).wait().main_thread_seconds() - start


def ratios_to_first(builds, folder, preset, notes):
    with ExitStack() as stack:
        folders = (Path(tempfile.mkdtemp(dir=folder)) for _ in builds)
        hosts = [
            stack.enter_context(build.editor("", own, preset, SIDSYNTH_CONFIG=str(own)))
            for build, own in zip(builds, folders, strict=True)
        ]
        # The builds take turns, so a busy spell on the machine meets them all.
        rounds = np.array([[cpu_seconds(host, notes) for host in hosts] for _ in range(ROUNDS)])
    return [f"{ratio:.2f}" for ratio in np.median(rounds / rounds[:, :1], axis=0)]


def main():
    with tempfile.TemporaryDirectory() as temporary, wine_with_zip(folder := Path(temporary)) as wine:
        native, linux, windows = (Path(tempfile.mkdtemp(dir=folder)) for _ in range(3))
        builds = {
            "Native": plugin_builds.on_linux(native),
            "Linux zip": plugin_builds.on_linux(linux, plugin_builds.unpack(archive.PATH, linux) / "plugins"),
            "Windows zip, under Wine": plugin_builds.under_wine(windows, wine),
        }
        ratios = [ratios_to_first(builds.values(), folder, *scene) for scene in SCENES.values()]
    rows = [list(row) for row in zip(builds, *ratios, strict=True)]
    print_table("The plugin's CPU time as a multiple of the native build's", ["Build", *SCENES], rows)


if __name__ == "__main__":
    main()
