"""Whole General MIDI songs, from the command line to a WAV file, beside FluidSynth."""

import compileall
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import soundfile

import synth
from benchmarks.timing import print_table
from tests.support import openmsx

SOUNDFONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
FLUIDSYNTH = ["fluidsynth", "-niq", "-r", "48000", "-O", "s24"]
# Each takes a song and the file to write. sidsynth plays dry by default, so FluidSynth also runs without.
RENDERERS = {
    "sidsynth": lambda song, wav: [sys.executable, "-m", "synth", "render", song, "-o", wav],
    "FluidSynth": lambda song, wav: [*FLUIDSYNTH, "-F", wav, SOUNDFONT, song],
    "FluidSynth, no effects": lambda song, wav: [*FLUIDSYNTH, "-R0", "-C0", "-F", wav, SOUNDFONT, song],
}


def children_cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(renderer, song):
    """The CPU time of all its threads, and the length of what it wrote, in seconds."""
    with tempfile.TemporaryDirectory() as folder:
        wav = Path(folder) / "song.wav"
        start = children_cpu_seconds()
        subprocess.run(renderer(song, wav), check=True, capture_output=True)
        return children_cpu_seconds() - start, soundfile.info(wav).duration


def run():
    songs = openmsx.songs()
    if not (songs and shutil.which("fluidsynth") and SOUNDFONT.exists()):
        print("\nThe songs benchmark needs openttd-openmsx, fluidsynth and timgm6mb-soundfont.")
        return
    # As an installer does. Where Python may not write bytecode, it would compile ours at every start.
    compileall.compile_dir(Path(synth.__file__).parent, quiet=1)
    results = [{name: measure(renderer, song) for name, renderer in RENDERERS.items()} for song in songs]
    rows = []
    for name in RENDERERS:
        speeds = [seconds / cpu for cpu, seconds in (result[name] for result in results)]
        ratios = [result[name][0] / result["FluidSynth"][0] for result in results]
        rows.append([name, f"{median(speeds):.0f}", *(f"{pick(ratios):.2f}" for pick in (median, min, max))])
    print_table(
        f"{len(songs)} songs, start-up included: times real time, and each song's CPU time over FluidSynth's",
        ["Synthesizer", "Median speed", "Median ratio", "Least", "Most"],
        rows,
    )
