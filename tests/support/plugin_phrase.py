"""A phrase for the plugin to play, and what the command makes of it."""

import mido
import numpy as np
import soundfile

from synth.cli.main import main
from tests.support.plugin_hosts import RATE

# In steps of a 960th of a second, which a MIDI file holds exactly. pedalboard moves a controller to the
# start of its block, so the controllers lie where its blocks start.
PHRASE = [
    (21, [0x90, 60, 97]),
    (30, [0xB0, 74, 41]),
    (33, [0x90, 64, 53]),
    (40, [0xB0, 10, 30]),
    (45, [0x90, 67, 118]),
    (200, [0xB0, 64, 127]),
    (250, [0x80, 60, 0]),
    (300, [0xE0, 127, 127]),
    (301, [0x99, 38, 100]),
    (349, [0x80, 64, 0]),
    (350, [0xB0, 1, 90]),
    (400, [0xE0, 0, 64]),
    (450, [0x80, 67, 0]),
    (451, [0x89, 38, 0]),
    (500, [0xB0, 64, 0]),
]


def phrase(rate=RATE):
    return [(round(step / 960 * rate), message) for step, message in PHRASE]


def rendered(folder, preset, rate=RATE):
    """The first second of `sidsynth render` of the phrase."""
    gaps = np.diff([0, *(step for step, _ in PHRASE)])
    track = [
        mido.Message.from_bytes(message, int(gap)) for gap, (_, message) in zip(gaps, PHRASE, strict=True)
    ]
    song, wav = str(folder / "phrase.mid"), str(folder / "phrase.wav")
    mido.MidiFile(tracks=[mido.MidiTrack([*track, mido.MetaMessage("end_of_track", time=960)])]).save(song)
    assert main(["render", song, "-o", wav, "--preset", preset, "--sample-rate", str(rate)]) == 0
    return soundfile.read(wav, rate)[0]
