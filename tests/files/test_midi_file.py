# ruff: noqa: RUF001
import random
import struct

import mido
import pytest

from synth.errors import InputError
from synth.files.midi_file import MAX_FILE_BYTES, read_song
from tests.support import openmsx
from tests.support.smf import END, chunk, meta, midi_file, note_track, starts_note, tempo, track

FIRST, SECOND = note_track(60, 0.5), note_track(64, 1, channel=1, start=0.25)
PLAIN = midi_file(FIRST, SECOND)
STALE = note_track(78, 3)
PLAIN_EVENTS = [(0, "903c64"), (0.25, "914064"), (0.5, "803c00"), (1.25, "814000")]
JAPANESE_TITLES = [
    *("記録", "桜", "道", "夢", "戦闘", "東方", "荒城の月", "交響曲第5番", "FF5戦闘", "Track 1 序曲"),
    *("北風 (Piano)", "ＢＧＭ", "「Air」", "ﾄﾞﾗｺﾞﾝｸｴｽﾄ", "ﾃｰﾏ"),
]  # fmt: skip
WESTERN_TITLES = [
    *("Prélude", "Étude", "Gymnopédie", "Träumerei", "Größe", "AÇÃO", "Œuvre", "Škoda", "°°° A °°°"),
    *("© 1997", "Don’t Stop", "Rock’n’Roll", "80’s Mix", "L’étranger", "“Hello”!", "A–B", "¿Qué será?"),
    "d’Éon",
]  # fmt: skip


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "song.mid"
        path.write_bytes(content)
        return read_song(path, **options)

    return read


def timeline(song):
    return [(round(seconds, 6), message.hex()) for seconds, message in song.events]


def messages(song):
    return [message.hex() for _, message in song.events]


def with_length(track_chunk, length):
    return b"MTrk" + struct.pack(">I", length) + track_chunk[8:]


def in_riff(content):
    chunks = [(b"DISP", bytes(600)), (b"data", content), (b"LIST", b"MTrk is no track here.")]
    body = b"RMID" + b"".join(name + struct.pack("<I", len(c)) + c + bytes(len(c) % 2) for name, c in chunks)
    return b"RIFF" + struct.pack("<I", len(body)) + body


def assert_agrees_with_mido(path, added=()):
    expected, seconds = [], 0
    for message in mido.MidiFile(path):
        seconds += message.time
        if not message.is_meta or message.type == "set_tempo":
            expected.append((seconds, bytes(message.bytes())))
    song = read_song(path)
    events = [event for event in song.events if (round(event[0], 3), event[1].hex()) not in added]
    assert len(events) == len(song.events) - len(added)
    assert [message for _, message in events] == [message for _, message in expected], path
    assert max((abs(a[0] - b[0]) for a, b in zip(events, expected, strict=True)), default=0) < 1e-6
    assert song.seconds == pytest.approx(seconds)


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(PLAIN, id="plain"),
        pytest.param(midi_file(FIRST, SECOND, kind=0), id="type 0 with two tracks"),
        pytest.param(in_riff(PLAIN), id="RIFF"),
        pytest.param(bytes(128) + PLAIN, id="MacBinary"),
        pytest.param(PLAIN + b"\x1a" * 77, id="padded end"),
        pytest.param(PLAIN + midi_file(note_track(70, 9)), id="second file appended"),
        pytest.param(
            midi_file(FIRST + chunk(b"XFIH", b"MTrk\0\0\0\4\0\x90\1\1"), SECOND), id="unknown chunk"
        ),
        pytest.param(midi_file(FIRST + bytes(3), SECOND), id="padding between tracks"),
        pytest.param(midi_file(with_length(FIRST, 0), SECOND), id="track length 0"),
        pytest.param(midi_file(with_length(FIRST, 7), SECOND), id="track length short"),
        pytest.param(midi_file(with_length(FIRST, 20), SECOND), id="track length long"),
        pytest.param(midi_file(FIRST, with_length(SECOND, 2**32 - 1)), id="track length huge"),
        pytest.param(midi_file(chunk(b"MTrk", FIRST[8:-4]), SECOND), id="no End of Track"),
        pytest.param(chunk(b"MThd", PLAIN[8:14] + bytes(4)) + PLAIN[14:], id="long header"),
        pytest.param(midi_file(FIRST) + SECOND, id="more tracks than declared"),
        pytest.param(midi_file() + FIRST + SECOND, id="no tracks declared"),
        pytest.param(midi_file(FIRST) + chunk(b"XFIH", b"") + SECOND, id="undeclared after a chunk"),
        pytest.param(midi_file(with_length(FIRST, 7)) + SECOND, id="undeclared after a wrong length"),
        pytest.param(PLAIN + b"\x3c\x00\x00" + END + STALE, id="leftover after a track's end"),
        pytest.param(PLAIN + bytes(40) + STALE + STALE, id="leftovers after zeros"),
        pytest.param(PLAIN + chunk(b"XFIH", b"") + b"\x1a" + STALE, id="leftover after a chunk"),
        pytest.param(midi_file(FIRST) + SECOND + b"\x40" + STALE, id="leftover after an undeclared track"),
        pytest.param(midi_file(FIRST, SECOND, track((0, meta(0x59, b"\x40\xff")))), id="bad key signature"),
        pytest.param(midi_file(FIRST, SECOND, track((0, meta(0x58, b"")))), id="empty time signature"),
        pytest.param(
            midi_file(FIRST, SECOND, track((0, "f8"), (0, "f20102"), (0, "f17f"))), id="cable bytes"
        ),
    ],
)
def test_odd_files_hold_the_same_song(read, content):
    song = read(content)
    assert (timeline(song), song.seconds, song.warnings) == (PLAIN_EVENTS, pytest.approx(1.25), [])


def test_a_tempo_in_one_track_times_the_others_and_is_an_event(read):
    song = read(midi_file(track((480, tempo(250_000))), note_track(60, 1)))
    assert timeline(song) == [(0, "903c64"), (0.5, "ff510303d090"), (0.75, "803c00")]


def test_type_2_plays_its_tracks_in_turn_each_from_the_default_tempo(read):
    song = read(midi_file(track((0, tempo(1_000_000)), end_after=480), FIRST, kind=2))
    assert timeline(song) == [(0, "ff51030f4240"), (1, "ff510307a120"), (1, "903c64"), (1.5, "803c00")]


@pytest.mark.parametrize(("frame_rate", "seconds"), [(24, 1.25), (25, 1.2), (29, 1.001), (30, 1)])
def test_smpte_time_ignores_the_tempo(read, frame_rate, seconds):
    content = midi_file(track((0, tempo(100_000)), (1200, "903c64")), division=(256 - frame_rate) << 8 | 40)
    assert read(content).events[-1][0] == pytest.approx(seconds)


def test_running_status_outlives_meta_and_sysex_events(read):
    events = [
        (0, "903c64"),
        (1, meta(1, b"hi")),
        (1, "3e64"),
        (1, "f0027ef7"),
        (1, "4064"),
        (0, "c005"),
        (0, "06"),
    ]
    assert messages(read(midi_file(track(*events)))) == [
        "903c64",
        "903e64",
        "f07ef7",
        "904064",
        "c005",
        "c006",
    ]


@pytest.mark.parametrize(
    "packets",
    [
        ["f004010203f7"],
        ["f00101", "f70102", "f70203f7"],
        ["f003010203"],
        ["f705f0010203f7"],
        ["f005f0010203f7"],
    ],
)
def test_sysex_arrives_whole(read, packets):
    song = read(midi_file(track(*((10, packet) for packet in packets), (10, "903c64"))))
    assert messages(song) == ["f0010203f7", "903c64"]


def test_an_escape_may_hold_a_channel_message(read):
    assert messages(read(midi_file(track((0, "f703903c64"), (0, "f701fa"), (0, "f700"))))) == ["903c64"]


def test_values_out_of_range_are_limited_with_a_warning(read):
    song = read(midi_file(track((0, tempo(0)), (0, "b00780"), (480, "903cc8"))))
    assert timeline(song) == [(0, "b0077f"), (0.5, "903c7f")]
    assert "3 of its events" in song.warnings[0]


def test_damage_in_one_track_spares_the_others(read):
    song = read(midi_file(chunk(b"MTrk", bytes.fromhex("00903c64 ffffffffff") + END), SECOND))
    assert messages(song) == ["903c64", "914064", "814000"]
    assert "song.mid is damaged in track 1" in song.warnings[0]


def test_a_file_cut_anywhere_plays_what_is_there_with_a_warning(read):
    first_track_content = 14 + 8
    for length in range(first_track_content):
        with pytest.raises(InputError, match=r"song\.mid is (empty|not a MIDI file|cut off)"):
            read(PLAIN[:length])
    counts = []
    for length in range(first_track_content, len(PLAIN)):
        song = read(PLAIN[:length])
        assert "song.mid is cut off" in song.warnings[0]
        assert set(timeline(song)) <= set(PLAIN_EVENTS)
        counts.append(len(song.events))
    assert counts == sorted(counts)
    assert counts[-1] == len(PLAIN_EVENTS)


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Für Elise", "utf-8"),
        ("Für Elise", "cp1252"),
        ("Für", "utf-16"),
        ("さくら変奏曲", "cp932"),
        *((title, "cp932") for title in JAPANESE_TITLES),
        *((title, "cp1252") for title in WESTERN_TITLES),
        *((title, "cp1251") for title in ("Калинка", "КАТЮША", "«ВАЛЬС»")),
    ],
)
def test_titles_in_any_encoding(read, title, encoding):
    assert read(midi_file(track((0, meta(3, title.encode(encoding)))))).title == title


def test_a_karaoke_title_comes_first_and_the_file_name_last(read):
    assert read(midi_file(track((0, meta(3, b"Soft"))), track((0, meta(1, b"@TMary\0"))))).title == "Mary"
    assert read(PLAIN).title == "song"


def test_a_song_that_lasts_for_days_is_refused_but_its_start_can_be_had(read):
    content = midi_file(track((0, "903c64"), (0x0FFFFFFF, "803c00")))
    with pytest.raises(InputError, match=r"song\.mid would last 77\.7 hours.*--seconds"):
        read(content)
    song = read(content, first_seconds=2)
    assert (timeline(song), song.seconds) == ([(0, "903c64")], 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"RIFF\0\0\0\0WAVEfmt ", "not a MIDI file"),
        (b"<html>MThd not found</html>", "not a MIDI file"),
        (midi_file(FIRST, division=0), "no unit of time"),
        (midi_file(FIRST, division=0xE700), "no unit of time"),
        pytest.param(PLAIN + bytes(MAX_FILE_BYTES), "16 MiB", id="oversize"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=rf"song\.mid .*{cause}"):
        read(content)


def test_altered_files_give_well_formed_events_or_a_refusal(read):
    events = [(0, tempo(400_000)), (3, "f0037e01f7"), (200, "e00040"), (0, "c105"), (9, meta(3, b"Name"))]
    original = midi_file(track(*events), FIRST, SECOND)
    rng = random.Random(1)
    played = 0
    for _ in range(2000):
        content = bytearray(rng.choice([original, original, in_riff(original)]))
        for _ in range(rng.randint(1, 5)):
            at = len(content) - rng.randrange(len(original))
            content[at : at + rng.randrange(3)] = rng.randbytes(rng.randrange(3))
        try:
            song = read(content)
        except InputError:
            continue
        played += 1
        times = [0, *(seconds for seconds, _ in song.events), song.seconds]
        assert times == sorted(times)
        for _, message in song.events:
            parse = mido.MetaMessage.from_bytes if message[0] == 0xFF else mido.Message.from_bytes
            assert bytes(parse(list(message)).bytes()) == message
    assert played > 1000


@openmsx.needs_openmsx
def test_real_songs_agree_with_mido():
    missing_note_offs = {"chuggachugga": [(65.333, "8d4940")]}
    for path in openmsx.songs()[::6]:
        assert_agrees_with_mido(path, missing_note_offs.get(path.stem, ()))
    assert [read_song(path).warnings for path in openmsx.songs()] == [[]] * 31


def test_the_reference_files(shared):
    scale = [60, 62, 64, 65, 67, 69, 71, 72]
    for path in sorted((shared / "tunes/midi").glob("*.mid")):
        name = path.stem.removeprefix("test-")
        if name in ("empty-file", "not-a-midi-file"):
            with pytest.raises(InputError, match=f"{path.name} is.* not a MIDI file"):
                read_song(path)
        elif name in ("non-midi-track", "running-status-sysex", "2-tracks-type-2"):
            keys = [message[1] for _, message in read_song(path).events if starts_note(message)]
            assert keys == scale + ([key + 1 for key in scale] if name == "2-tracks-type-2" else [])
        else:
            assert_agrees_with_mido(path)
