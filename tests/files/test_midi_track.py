"""Ports, missing note-offs and huge songs."""

import random
import subprocess
import sys
from collections import defaultdict, deque

import numpy as np
import pytest

from synth._native import lib
from synth.engine import cues
from synth.files.midi_file import read_song
from synth.files.midi_track import TAKE_MARK
from tests.support.smf import (
    END,
    TICKS_PER_SECOND,
    chunk,
    meta,
    midi_file,
    note_track,
    number,
    port,
    starts_note,
    track,
)

ON, OFF, SILENT_ON, ALL_OFF = "903c64", "803c00", "903c00", "b07b00"
RESETS = [
    "f0057e7f0901f7",
    "f00a4110421200007f0001f7",
    "f00843104c00007f00f7",
    "f00a4110421240007f0041f7",
    "f00843104c00007e00f7",
]
LONGEST = lib.UNENDED_NOTE_SECONDS


@pytest.fixture
def read(tmp_path):
    def read(*tracks, **options):
        (tmp_path / "song.mid").write_bytes(midi_file(*tracks))
        return read_song(tmp_path / "song.mid", **options)

    return read


def timed(*events, end=60):
    """A track of events that are timed in seconds from its start."""
    ticks = [0, *(round(seconds * TICKS_PER_SECOND) for seconds, _ in events)]
    delayed = [(ticks[i + 1] - ticks[i], event) for i, (_, event) in enumerate(events)]
    return track(*delayed, end_after=end * TICKS_PER_SECOND - ticks[-1])


def notes(song):
    """Each note's start and end, if a note-off ends its key's oldest note."""
    spans, sounding = [], defaultdict(deque)
    for (seconds, message), song_port in zip(song.events, song.events.array["port"], strict=True):
        key = (song_port, message[0] & 0xF, message[1])
        if starts_note(message):
            spans.append([round(seconds, 6), None])
            sounding[key].append(spans[-1])
        elif message[0] < 0xA0 and sounding[key]:
            sounding[key].popleft()[1] = round(seconds, 6)
        elif message[0] == 0xF0 or message.hex() == ALL_OFF:
            for queue in sounding.values():
                while queue:
                    queue.pop()[1] = round(seconds, 6)
    return [tuple(span) for span in spans]


def ports(song):
    return song.events.array["port"].tolist()


def device(name):
    return meta(0x09, name)


def note_after(*events):
    return track(*((0, event) for event in (*events, ON)), (1, OFF))


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        pytest.param([(0, ON), (1, ON), (9, OFF), (20, SILENT_ON)], [(0, 9), (1, 20)], id="overlap"),
        pytest.param([(0, ON), (1, ON), (1, OFF), (2, OFF)], [(0, 1), (1, 2)], id="on before off"),
        pytest.param(
            [(0, ON), (1, ON), (2, OFF), (3, ON), (4, OFF)], [(0, 1), (1, 2), (3, 4)], id="one lost"
        ),
        pytest.param([(0, OFF), (1, ON), (2, OFF), (2, OFF)], [(1, 2)], id="spare note-offs"),
        pytest.param([(0, ON), (1, ON), (2, ON)], [(0, 1), (1, 2), (2, 2 + LONGEST)], id="none at all"),
        pytest.param([(0, ON), (30, ON), (31, OFF)], [(0, LONGEST), (30, 31)], id="late next strike"),
        pytest.param([(0, OFF), (0, ON), (2, ON), (3, OFF)], [(0, 0), (2, 3)], id="reversed"),
        pytest.param(
            [(t, e) for t in (0, 1, 2) for e in (OFF, ON)], [(0, 0), (1, 1), (2, 2)], id="all reversed"
        ),
        pytest.param([(0, OFF), (0, ON), (1, OFF), (1, ON), (2, OFF)], [(0, 1), (1, 2)], id="wary writer"),
        pytest.param([(0, ON), (1, OFF), (1, ON)], [(0, 1), (1, 1 + LONGEST)], id="last one lost"),
        *(
            pytest.param([(0, ON), (9, end), (10, ON), (11, OFF)], [(0, 9), (10, 11)], id=f"ended by {end}")
            for end in (ALL_OFF, *RESETS)
        ),
        pytest.param(
            [(0, ON), (1, ON), (2, OFF), (9, ALL_OFF), (9, OFF)], [(0, 1), (1, 2)], id="closing panic"
        ),
        pytest.param(
            [(0, ON), (1, "904064"), (2, "804000"), (50, ALL_OFF)], [(0, LONGEST), (1, 2)], id="late panic"
        ),
    ],
)
def test_each_note_ends_when_it_should(read, events, expected):
    assert notes(read(timed(*events))) == expected


def test_tracks_may_share_a_channel(read):
    assert notes(read(timed((0, ON)), timed((9, OFF)))) == [(0, 9)]
    assert notes(read(timed((0, ON), (9, OFF)), timed((1, ON), (12, OFF)))) == [(0, 9), (1, 12)]
    assert notes(read(timed((0, ON)), timed((1, ON), (2, OFF)))) == [(0, 1), (1, 2)]


def test_a_take_stays_as_it_was_played(read):
    assert TAKE_MARK == cues.PREFIX
    cue = cues.system(b"\xfa")
    played = [(0, ON), (9, ON), (10, OFF), (12, ON)]
    song = read(timed((0, b"\xf0" + number(len(cue) - 1) + cue[1:]), *played))
    assert [(round(seconds), message.hex()) for seconds, message in song.events][1:] == played


def test_lost_note_offs_change_no_other_note(read):
    rng = random.Random(1)
    for _ in range(200):
        tracks, expected = [], []
        for key in range(3):
            times = sorted(rng.sample(range(50), 12))
            events = []
            for start, end, next_start in zip(times[::2], times[1::2], [*times[2::2], 60], strict=True):
                is_lost = rng.random() < 0.4
                events += [(start, bytes([0x90, key, 1])), (end, bytes([0x80, key, 0]))][: 2 - is_lost]
                expected.append((start, min(next_start, start + LONGEST) if is_lost else end))
            tracks.append(timed(*events))
        song = read(*tracks)
        assert sorted(notes(song)) == sorted(expected)
        cut = rng.uniform(0, 60)
        assert list(read(*tracks, first_seconds=cut).events) == [e for e in song.events if e[0] < cut]


@pytest.mark.parametrize(
    ("outputs", "expected"),
    [
        ([[port(0)], [port(1)], [port(0)]], [0, 1, 0]),
        ([[port(200)], [port(7)], [port(64)]], [2, 0, 1]),
        ([[port(5)], [port(5)]], [0, 0]),
        ([[], [port(0)], [port(1)]], [0, 0, 1]),
        ([[], [port(1)]], [0, 1]),
        ([[device(b"A")], [device(b"B")], [device(b"A")], []], [0, 1, 0, 0]),
        ([[device(b"A"), port(3)], [port(3), device(b"B")]], [0, 0]),
    ],
)
def test_ports_are_numbered_densely(read, outputs, expected):
    assert ports(read(*(note_after(*output) for output in outputs))) == expected * 2


def test_a_conductor_track_speaks_to_the_only_port(read):
    assert ports(read(track((0, RESETS[0])), note_after(port(3)))) == [0, 0, 0]


def test_settings_for_another_device_leave_the_notes_alone(read):
    assert ports(read(track((0, port(0)), (0, "c005")), note_after(port(3)))) == [1, 0, 0]


def test_settings_before_a_tracks_port_belong_to_it(read):
    assert ports(read(note_after(port(0)), note_after("c005", port(1)))) == [0, 1, 1, 0, 1]


def test_a_track_may_change_its_port_even_under_a_note(read):
    song = read(timed((0, port(0)), (0, ON), (1, port(1)), (9, OFF), (10, ON), (11, OFF)))
    assert (ports(song), notes(song)) == ([0, 0, 1, 1], [(0, 9), (10, 11)])


def test_too_many_ports_share_with_a_warning(read):
    assert lib.SMF_PORTS == lib.SONG_PORTS
    song = read(*(note_after(port(number)) for number in range(18)))
    assert ports(song)[:18] == [*range(16), 0, 1]
    assert "uses 18 MIDI ports" in song.warnings[0]


def test_a_channel_counts_on_through_the_ports(read):
    events = read(note_track(60, 1, channel=2), note_after(port(1), RESETS[0])).events
    assert events.channels_with_notes() == [2, 16]
    assert [message.hex() for _, message in events.of_channel(16)] == ["f07e7f0901f7", ON, OFF]


def test_the_start_of_a_huge_song_knows_which_notes_end_much_later(read):
    busy = chunk(b"MTrk", b"\0\x91\x3c\0" + b"\0\x3c\x64\x01\x3c\0" * 200_000 + b"\0" + END)
    long_notes = timed((0, port(1)), (0, ON), (0, "904064"), (1, ON), (200, OFF), (201, OFF), end=210)
    start = read(busy, long_notes, first_seconds=10).events
    assert np.array_equal(start.array, read(busy, long_notes).events.before(10).array)
    assert [message.hex() for _, message in start.of_channel(16)] == [ON, "904064", ON, "804040"]


MEMORY_CHECK = """
import re, sys
from synth.files.midi_file import read_song
def peak(): return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
before = peak()
print(len(read_song(sys.argv[1], float(sys.argv[2])).events), peak() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("track_count", [1, 1000])
def test_a_huge_song_takes_memory_for_what_is_played(tmp_path, track_count):
    note_count = 2_700_000
    content = b"\0\x90\x3c\0" + b"\0\x3c\x64\x01\x3c\0" * (note_count // track_count) + b"\0" + END
    path = tmp_path / "huge.mid"
    path.write_bytes(midi_file(*[chunk(b"MTrk", content)] * track_count))

    def events_and_bytes(seconds):
        output = subprocess.check_output([sys.executable, "-c", MEMORY_CHECK, path, str(seconds)])
        return map(int, output.split())

    events, used = events_and_bytes(0.1 - 0.5 / TICKS_PER_SECOND)
    assert events == 192 * track_count
    assert used < 50e6
    events, used = events_and_bytes(3600)
    assert events == 2 * note_count + track_count
    assert used < 140e6
