"""Tunes of our own, made from known instruments the way a tracker's player would."""

from collections.abc import Callable
from typing import NamedTuple

from tests.support import sid_files
from tests.support.measure import note_hz

FRAME_HZ = sid_files.PAL_HZ / (63 * 312)
ROW = 6  # frames to a sixteenth
BEATS_PER_MINUTE = 60 * FRAME_HZ / (4 * ROW)
TRIANGLE, SAW, PULSE, NOISE = 0x10, 0x20, 0x40, 0x80


class Sound(NamedTuple):
    """Each function takes the frame since the note was first heard."""

    envelope: tuple[int, int, int, int]
    waveform: Callable
    pitch: Callable = lambda frame, key: key
    width: Callable = lambda frame: 0x800
    cutoff: Callable | None = None


class Note(NamedTuple):
    sound: Sound
    row: int
    rows: int
    key: int
    is_tied: bool = False
    slide: float = 0  # semitones, by its end


def then_last(*steps):
    return lambda frame, key=None: steps[min(frame, len(steps) - 1)]


def triangle_wave(frame, period):
    return abs((4 * frame / period - 1) % 4 - 2) - 1


BASS = Sound((0, 9, 8, 3), then_last(SAW), cutoff=lambda frame: max(24, 96 - 8 * frame))
LEAD = Sound(
    (0, 8, 11, 6),
    then_last(PULSE),
    lambda frame, key: key + 0.4 * triangle_wave(frame, 8) * (frame >= 12),
    lambda frame: 0x600 + round(0x400 * triangle_wave(frame, 48)),
)
ARP = Sound((1, 10, 6, 5), then_last(TRIANGLE), lambda frame, key: key + (0, 3, 7)[frame % 3])
KICK = Sound((0, 7, 0, 0), then_last(NOISE, PULSE), then_last(96, 52, 46, 41, 36, 31))
SNARE = Sound((0, 8, 0, 0), then_last(NOISE, PULSE, PULSE, NOISE), then_last(100, 57, 53, 94))


def _bars(pattern, roots=(0, -5, -7, -5) * 2):
    return [
        note._replace(row=note.row + 16 * bar, key=note.key + root)
        for bar, root in enumerate(roots)
        for note in pattern
    ]


VOICES = (
    _bars([Note(BASS, row, 2, 45 + 12 * (row % 8 == 6)) for row in range(0, 16, 2)]),
    _bars(
        [
            Note(LEAD, 0, 6, 69),
            Note(LEAD, 6, 2, 72),
            Note(LEAD, 8, 2, 74, is_tied=True),
            Note(LEAD, 10, 6, 76),
        ]
    ),
    _bars(
        [
            Note(KICK, 0, 2, 0),
            Note(ARP, 2, 2, 57),
            Note(SNARE, 4, 2, 0),
            Note(ARP, 6, 2, 69),
            Note(KICK, 8, 2, 0),
            Note(KICK, 10, 2, 0),
            Note(SNARE, 12, 1, 0),
            Note(ARP, 13, 3, 57),
        ]
    ),
)


def _voice_frames(notes):
    """For each frame, the voice's seven registers and the cutoff. Two frames of hard restart end a note."""
    frames, age = {}, 0
    for note, following in zip(notes, [*notes[1:], None], strict=True):
        sound, length, age = note.sound, note.rows * ROW, age if note.is_tied else -1
        for frame in range(length):
            heard = max(age, 0)
            pitch = sound.pitch(heard, note.key) + note.slide * max(0, 2 * frame / length - 1)
            frequency = round(note_hz(pitch) * 2**24 / sid_files.PAL_HZ)
            restarts = frame >= length - 2 and not (following and following.is_tied)
            attack, decay, sustain, release = (0, 0, 0, 0) if restarts else sound.envelope
            control = 0x09 if age < 0 else sound.waveform(heard) | (not restarts)
            tone = *frequency.to_bytes(2, "little"), *sound.width(heard).to_bytes(2, "little")
            registers = [*tone, control, attack << 4 | decay, sustain << 4 | release]
            frames[note.row * ROW + frame] = registers, sound.cutoff(heard) if sound.cutoff else None
            age += 1
    return frames


_PLAYER = """
init: rts
play: jsr next; bmi done; tax; jsr next; sta $D400,x; jmp play
done: cmp #$FE; bne back; lda #$60; sta play
back: rts
next: inc $1FFD; bne read; inc $1FFE
read: jmp $1FFC
"""


def sid_tune(voices=VOICES, speed=1):
    played, state, stream = [*map(_voice_frames, voices)], {}, bytearray()
    for frame in range(1 + max(map(max, played))):
        wanted = {23: 0xA0, 24: 0x1F}
        for voice, frames in enumerate(played):
            registers, cutoff = frames.get(frame, ([0] * 7, None))
            wanted |= {7 * voice + offset: registers[offset] for offset in range(7)}
            if cutoff is not None:
                wanted |= {22: cutoff, 23: wanted[23] | 1 << voice}
        stream += (
            bytes(byte for pair in wanted.items() if pair not in state.items() for byte in pair) + b"\xff"
        )
        state |= wanted
    return playing(stream, speed)


def playing(stream, speed=1):
    """A PSID that writes a list: registers and values, and $FF after each frame."""
    source = (
        _PLAYER
        if speed == 1
        else _PLAYER.replace(
            "rts", f"{sid_files.store(0xDC04, *(63 * 312 // speed - 1).to_bytes(2, 'little'))}; rts", 1
        )
    )
    padding = 0x1FFC - sid_files.START - len(sid_files.assemble(source)[0])
    reader = "lda $1FFF; rts"  # its address moves on through the list
    data = f"bytes {'00' * padding}; {reader}; bytes {stream.hex()}FE"
    return sid_files.make(f"{source}\n{data}", flags=0x24, speeds=speed > 1, title=b"Known Sounds")


def psg_tune():
    """A .psg log: a fading square at two loudnesses on A, and a burst of noise on B."""
    stream = bytearray(b"PSG\x1a" + bytes(12))
    for row, key in enumerate(PSG_KEYS):
        period = round(1_773_400 / 16 / note_hz(key))
        for frame in range(12):
            levels = 15 - 3 * (row % 2) - frame // 2, max(0, 14 - 4 * frame) * (row % 2)
            stream += bytes(
                [0xFF, 0, period & 255, 1, period >> 8, 6, 5, 7, 0b101110, 8, levels[0], 9, levels[1]]
            )
    return bytes(stream)


PSG_KEYS = [60, 64, 67, 72, 71, 67, 62, 55] * 3
