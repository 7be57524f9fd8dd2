"""Exported files: how they sound in other people's players, what fits in a C64, and the player's time."""

import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.timing import print_table
from synth.hardware.c64_files import SONG_ROOM
from tests.support import c64, openmsx
from tests.support.exports import demo_file, likeness_in_peer, run_quietly
from tests.support.real_chips import three_voice_piece

SECONDS = 15
CHIP_COUNTS = (1, 3)
PLAYERS = [
    ("sidplayfp, one 8580", ".sid", 1, "8580"),
    ("sidplayfp, two 6581s", ".sid", 2, "6581"),
    ("sidplayfp, three 8580s", ".sid", 3, "8580"),
    ("ym2wav, one YM2149", ".ym", 1, "ym2149"),
    ("VGM into Ayumi, one YM2149", ".vgm", 1, "ym2149"),
    ("VGM into Ayumi, two AY-3-8910s", ".vgm", 2, "ay-3-8910"),
]


def print_likeness(folder, songs):
    songs, rows = [demo_file(folder / "demo.mid"), *songs], []
    for name, suffix, chips, model in PLAYERS:
        options = ["--chips", chips, "--chip-model", model]
        demo, *others = (
            likeness_in_peer(song, folder / f"a{suffix}", SECONDS, options, options) for song in songs
        )
        rows.append([name, *(f"{each:.3f}" for each in (demo, median(others), min(others)))])
    title = f"Likeness to `render --chips`: the demo, and the first {SECONDS} s of {len(songs) - 1} songs"
    print_table(title, ["Player", "Demo", "Songs' median", "Least"], rows)
    piece = likeness_in_peer(three_voice_piece(folder / "piece.mid"), folder / "a.sid", 12)
    print(f"\nA three-voice piece in sidplayfp, to its ordinary rendering: {piece:.2f}")


def measure_fit(song, target, chips):
    """The export's CPU time, then the file's size and the player's worst frame, or else the refusal."""
    start = time.process_time()
    status, errors = run_quietly("export", song, "-o", target, "--chips", chips)
    cpu = time.process_time() - start
    if status:
        return cpu, None, errors.partition("; ")[2].partition(" do,")[0]
    content = target.read_bytes()
    return cpu, len(content), max(cycles for _, cycles in c64.psid_calls(content, SECONDS * 50)[1])


def print_fit(folder, songs):
    results = {song: [measure_fit(song, folder / "a.sid", chips) for chips in CHIP_COUNTS] for song in songs}
    print_table(
        f"Bytes of each .sid file; a song has room for {len(SONG_ROOM):,}",
        ["Song", "One SID", "Three"],
        [
            [song.stem, *(f"{size:,}" if size else rest for _, size, rest in row)]
            for song, row in results.items()
        ],
    )
    rows = []
    for chips, column in zip(CHIP_COUNTS, zip(*results.values(), strict=True), strict=True):
        sizes, cycles = zip(*((size, worst) for _, size, worst in column if size), strict=True)
        figures = (f"{each:,.0f}" for each in (median(sizes), max(sizes), max(cycles)))
        rows.append([chips, len(sizes), *figures, f"{max(cpu for cpu, *_ in column):.1f}"])
    print_table(
        f"{len(songs)} songs; the player's cycles are py65's, over each one's first {SECONDS} s",
        ["SIDs", "Fit whole", "Median bytes", "Most", "Worst frame's cycles", "Longest export, s"],
        rows,
    )


def run():
    songs = openmsx.songs()
    if not (songs and shutil.which("sidplayfp") and shutil.which("ym2wav")):
        print("\nThe export benchmark needs openttd-openmsx, sidplayfp and stymulator.")
        return
    with tempfile.TemporaryDirectory() as name:
        print_likeness(Path(name), songs[::3][:10])
        print_fit(Path(name), songs)
