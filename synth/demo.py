"""The piece that `sidsynth play --demo` plays: eight bars in D minor."""

import math
from collections.abc import Iterator
from operator import itemgetter

from synth.files.midi_file import Song
from synth.files.song_events import TEMPO_PREFIX
from synth.sound.programs import select_messages

_Events = Iterator[tuple[float, bytes]]  # timed in sixteenth notes

_BEATS_PER_MINUTE = 160
_BAR = 16
_ENDING = 7 * _BAR
_NOTE_OFF, _NOTE_ON, _CONTROL = 0x80, 0x90, 0xB0
_VIBRATO, _VOLUME, _PAN, _EXPRESSION, _PULSE_WIDTH, _CUTOFF = 1, 7, 10, 11, 70, 74

_BASS, _LEAD, _ECHO, _ARPEGGIO, _PLUCK, _NOISE, _CYMBAL = range(7)
_MIX = {  # preset, volume, pan
    _BASS: ("saw-bass", 100, 64),
    _LEAD: ("pulse-lead", 108, 58),
    _ECHO: ("pulse-lead", 58, 104),
    _ARPEGGIO: ("psg-square", 80, 30),
    _PLUCK: ("psg-pluck", 72, 98),
    _NOISE: ("psg-noise", 80, 72),
    _CYMBAL: ("cymbal", 73, 48),
}

# A chord lasts half a bar: its bass note, then its upper notes.
_D_MINOR, _B_FLAT, _F, _C = "D2 D4 F4 A4", "Bb1 D4 F4 Bb4", "F2 C4 F4 A4", "C2 C4 E4 G4"
_G_MINOR, _A, _D_MAJOR = "G1 D4 G4 Bb4", "A1 C#4 E4 A4", "D2 D4 F#4 A4"
_CHORDS = [
    *(_D_MINOR, _D_MINOR, _B_FLAT, _C),
    *(_D_MINOR, _D_MINOR, _B_FLAT, _B_FLAT, _F, _F, _C, _C, _G_MINOR, _A),
]
# Each note has its length in sixteenths. The tune enters with an upbeat to the third bar.
_MELODY_START = 2 * _BAR - 3
_MELODY = """
    G4:1 A4:1 C5:1
    D5:3 A4:3 D5:2 F5:3 E5:3 C5:2
    D5:8 F5:2 G5:2 A5:2 Bb5:2
    A5:3 F5:3 A5:2 C6:6 Bb5:1 A5:1
    G5:8 E5:2 C5:2 E5:2 G5:2
    Bb5:3 A5:3 G5:2 A5:2 E5:2 G5:1 F5:1 E5:1 C#5:1
    D5:12
"""
_LONG_NOTE = 6


def demo_song() -> Song:
    parts = [_set_up(), _bass(), _sweep(), _lead(_LEAD, 0), _lead(_ECHO, 3), _harmony(), _drums(), _fade()]
    step_seconds = 60 / _BEATS_PER_MINUTE / 4
    events = [(step * step_seconds, message) for part in parts for step, message in part]
    return Song(sorted(events, key=itemgetter(0)), (_ENDING + _BAR) * step_seconds, "Raster Line")


def _key(name: str) -> int:
    semitone = "C D EF G A B".index(name[0]) + name.count("#") - name.count("b")
    return 12 * (int(name[-1]) + 1) + semitone


def _note(channel: int, step: float, length: float, key: int, velocity: int) -> _Events:
    yield step, bytes([_NOTE_ON | channel, key, velocity])
    yield step + length, bytes([_NOTE_OFF | channel, key, 0])


def _control(channel: int, step: float, controller: int, value: float) -> _Events:
    yield step, bytes([_CONTROL | channel, controller, round(value)])


def _set_up() -> _Events:
    yield 0, TEMPO_PREFIX + (60_000_000 // _BEATS_PER_MINUTE).to_bytes(3, "big")
    for channel, (preset, volume, pan) in _MIX.items():
        yield from ((0, message) for message in select_messages(preset, channel))
        yield from _control(channel, 0, _VOLUME, volume)
        yield from _control(channel, 0, _PAN, pan)


def _bass() -> _Events:
    riff = [(0, 1.6, 0, 120), (2, 0.7, 12, 96), (3, 1.6, 0, 112), (5, 0.7, 0, 90), (6, 1.4, 12, 108)]
    for index, chord in enumerate(_CHORDS):
        root = _key(chord.split()[0])
        for step, length, interval, velocity in riff:
            yield from _note(_BASS, index * _BAR / 2 + step, length, root + interval, velocity)
    yield from _note(_BASS, _ENDING, 12, _key(_D_MAJOR.split()[0]), 120)


def _sweep() -> _Events:
    """The bass opens through the first two bars, breathes under the tune, and closes on the last chord."""
    for step in (half / 2 for half in range(2 * (_ENDING + 12))):
        if step < 2 * _BAR:
            cutoff = 24 + 80 * step / (2 * _BAR)
        elif step < _ENDING:
            cutoff = 80 + 24 * math.cos(math.tau * (step - 2 * _BAR) / (2.5 * _BAR))
        else:
            cutoff = 104 - 7 * (step - _ENDING)
        yield from _control(_BASS, step, _CUTOFF, cutoff)


def _lead(channel: int, delay: int) -> _Events:
    step = _MELODY_START + delay
    for word in _MELODY.split():
        name, sixteenths = word.split(":")
        length = int(sixteenths)
        yield from _control(channel, step, _VIBRATO, 0)
        yield from _note(channel, step, length - 0.2, _key(name), 112 if length > 1 else 96)
        if length >= _LONG_NOTE:
            for later in range(2, _LONG_NOTE):
                yield from _control(channel, step + later, _VIBRATO, 12 * later)
        step += length
    for moment in range(_MELODY_START + delay, step):
        yield from _control(channel, moment, _PULSE_WIDTH, 56 + 20 * math.sin(math.tau * moment / 24))


def _harmony() -> _Events:
    """Plucked sixteenths throughout, and off the beat the three-note warble that stands for a chord."""
    for index, chord in enumerate(_CHORDS):
        start = index * _BAR / 2
        low, middle, high = map(_key, chord.split()[1:])
        for step, key in enumerate([low, high, low + 12, middle, high, middle + 12, low + 12, high]):
            yield from _note(_PLUCK, start + step, 0.8, key, 108 if step % 3 == 0 else 80)
        if start >= _BAR:
            yield from _warble(chord, start + 2, 1.5)
            yield from _warble(chord, start + 6, 1.5)
    yield from _warble(_D_MAJOR, _ENDING, 12)


def _warble(chord: str, start: float, length: float) -> _Events:
    keys = [_key(name) + 12 for name in chord.split()[1:]]
    count = round(4 * length)
    for index in range(count):
        yield from _note(_ARPEGGIO, start + index / 4, 0.24, keys[index % 3], 110 - 70 * index // count)


def _drums() -> _Events:
    hi_hat, snare = _key("A7"), _key("D3")
    for step in range(_BAR, _ENDING):
        if step % _BAR >= 12 and step // _BAR in (1, 6):
            yield from _note(_NOISE, step, 0.6, snare, 80 + 14 * (step % 4))
        elif step % 8 == 4:
            yield from _note(_NOISE, step, 1, snare, 120)
        elif step % 2 == 0:
            yield from _note(_NOISE, step, 0.25, hi_hat, 84 if step % 4 else 60)
    for step in (2 * _BAR, _ENDING):
        yield from _note(_CYMBAL, step, 8, _key("C6"), 110)


def _fade() -> _Events:
    for step in range(4, 13):
        for channel in (_BASS, _LEAD):
            yield from _control(channel, _ENDING + step, _EXPRESSION, 127 - 11 * (step - 4))
