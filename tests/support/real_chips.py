"""Small songs for real chips, and a reader of ASID that shares no code with ours."""

import mido
import numpy as np

from synth.engine.mappings import USUAL_MAPPINGS
from synth.engine.playback import load_song, play_song, song_engine
from synth.engine.real_chips import RealChips
from synth.sound.library import load_preset

RATE = 48000
ONE_SID, ONE_PSG = RealChips("8580", 1), RealChips("ym2149", 1)
CONTROLS = (4, 11, 18)
ASID_SLOTS = [
    *(first + offset for first in (0, 7, 14) for offset in (0, 1, 2, 3, 5, 6)),
    21,
    22,
    23,
    24,
    *CONTROLS,
    *CONTROLS,
]


def song_file(path, notes, programs=()):
    """Each note is (start, seconds, key[, velocity[, channel]]). `programs` is by channel."""
    events = [(0, mido.Message("program_change", channel=i, program=each)) for i, each in enumerate(programs)]
    for start, seconds, key, velocity, channel in ((*note, *(100, 0)[len(note) - 3 :]) for note in notes):
        events.append((start, mido.Message("note_on", note=key, velocity=velocity, channel=channel)))
        events.append((start + seconds, mido.Message("note_off", note=key, channel=channel)))
    return timed_file(path, events)


def timed_file(path, events):
    track, last = mido.MidiTrack(), 0
    for seconds, message in sorted(events, key=lambda event: round(event[0] * 960)):
        track.append(message.copy(time=round(seconds * 960) - last))
        last = round(seconds * 960)
    mido.MidiFile(tracks=[track]).save(path)
    return path


def three_voice_piece(path):
    """Twelve seconds of melody, counterpoint and bass, on three General MIDI sounds."""
    generator, scale, notes = np.random.default_rng(1), np.array([0, 2, 4, 5, 7, 9, 11, 12]), []
    for channel, (root, step) in enumerate([(72, 0.25), (55, 0.5), (36, 0.5)]):
        for start in np.arange(0, 12, step):
            key, velocity = int(root + generator.choice(scale)), int(generator.integers(80, 120))
            notes.append((start, step * generator.choice([0.5, 0.95]), key, velocity, channel))
    return song_file(path, notes, programs=(80, 6, 38))


def preset_of(folder, text):
    (folder / "sound.toml").write_text("format = 1\n" + text)
    return load_preset(str(folder / "sound.toml"))


def played(path, chips, preset=None):
    """Mono audio and the lines on what was lost."""
    song = load_song(path)
    engine = song_engine(song, RATE, preset, USUAL_MAPPINGS)
    engine.use_real_chips(chips)
    samples = b"".join(block.tobytes() for block in play_song(engine, song, preset))
    return np.frombuffer(samples, np.float32).reshape(-1, 2), engine.losses


def asid_packet(values, command=0x4E):
    """`values` is by slot."""
    masks = sum(1 << slot for slot in values)
    tops = sum(1 << slot for slot, value in values.items() if value > 127)
    sevens = [bits >> shift & 127 for bits in (masks, tops) for shift in (0, 7, 14, 21)]
    return bytes([0xF0, 0x2D, command, *sevens, *(values[slot] & 127 for slot in sorted(values)), 0xF7])


def asid_writes(message):
    """(chip, register, value), in the order in which a receiver writes them."""
    assert message[:2] == b"\xf0\x2d"
    assert message[-1] == 0xF7
    assert max(message[1:-1]) < 128
    if message[2] not in (0x4E, 0x50, 0x51):
        return []
    slots = [slot for slot in range(28) if message[3 + slot // 7] >> slot % 7 & 1]
    return [
        (max(message[2] - 0x4F, 0), ASID_SLOTS[slot], low | (message[7 + slot // 7] >> slot % 7 & 1) << 7)
        for slot, low in zip(slots, message[11:-1], strict=True)
    ]
