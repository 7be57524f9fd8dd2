"""The speed of each wheel that runs on this processor, against the native build's. Needs `make dist`."""

import tempfile
from pathlib import Path

from benchmarks.timing import PATHS, print_table
from tests.support import builds
from tests.support.wine import wine_with_zip

SECONDS, ROUNDS = 20, 7
BUILDS = ("Native", "Linux wheel", "Windows wheel, under Wine")


def main():
    with tempfile.TemporaryDirectory() as temporary, wine_with_zip(Path(temporary)) as wine:
        folder = Path(temporary)
        installed = [builds.native(folder), builds.linux_x86_64(folder), builds.windows_x86_64(folder, wine)]
        # The builds take turns, so a busy spell on the machine meets them all.
        rounds = [[build.play_scenes(SECONDS) for build in installed] for _ in range(ROUNDS)]
    scenes = list(rounds[0][0].cpu_seconds)
    least = [
        {scene: min(turn.cpu_seconds[scene] for turn in turns) for scene in scenes}
        for turns in zip(*rounds, strict=True)
    ]
    rows = [
        [name, PATHS[turn.vector_path], *(f"{seconds[scene] / least[0][scene]:.2f}" for scene in scenes)]
        for name, turn, seconds in zip(BUILDS, rounds[0], least, strict=True)
    ]
    print_table("CPU time as a multiple of the native build's", ["Build", "Vectors", *scenes], rows)


if __name__ == "__main__":
    main()
