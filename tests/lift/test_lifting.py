"""Tunes made from known instruments must give them back, and songs that sound like them."""

import io
import itertools
import random
import shutil
import statistics
import warnings

import mido
import numpy as np
import pytest

from synth import render
from synth.cli.main import main
from synth.errors import InputError
from synth.lift.folder import write_folder
from synth.lift.lifting import lift, lift_tune
from synth.sound import library
from synth.sound.parameters import LANES
from synth.sound.step_tables import written_table
from synth.tunes.psg import psg_log
from tests.support import made_tunes, sid_files
from tests.support.made_tunes import ARP, BASS, KICK, LEAD, SNARE, VOICES, Note
from tests.support.measure import cents, decibels, note_hz, pitch, rms
from tests.support.playing import Player
from tests.support.tune_likeness import likeness

RATE, SECONDS = 24_000, 15.4
NAMES = {"Saw Bass": BASS, "PWM Lead": LEAD, "Minor Arp": ARP, "Kick": KICK, "Snare": SNARE}


def lifted_into(folder, content, name="tune.sid", seconds=SECONDS):
    (folder / name).write_bytes(content)
    lifted = lift(folder / name, seconds=seconds)
    write_folder(lifted, folder / "out")
    return lifted


def heard(path, seconds=SECONDS):
    return render(path, sample_rate=RATE, seconds=seconds)


def alike(folder, name="tune.sid", seconds=SECONDS - 1):
    return likeness(heard(folder / name)[: round(seconds * RATE)], heard(folder / "out/song.mid"), RATE)


def tracks(lifted):
    """By name: each one's messages, with their times in sixteenths."""
    song = mido.MidiFile(file=io.BytesIO(lifted.song.midi))
    return {
        track.name: list(
            zip(np.cumsum([each.time for each in track]) * 4 / song.ticks_per_beat, track, strict=True)
        )
        for track in song.tracks[1:]
    }


def struck(messages):
    return [(time, message.note) for time, message in messages if message.type == "note_on"]


def table(preset, lane):
    return written_table(next(each for each in LANES if each.name == lane), preset.tables[lane])


@pytest.fixture(scope="module")
def known(tmp_path_factory):
    folder = tmp_path_factory.mktemp("known")
    return folder, lifted_into(folder, made_tunes.sid_tune())


@pytest.fixture
def presets(known):
    """As they are read back from their files."""
    read = (library.read_preset(known[0] / f"out/{each.key}.toml") for each in known[1].presets)
    return {each.name.removesuffix(" (Known Sounds)"): each for each in read}


@pytest.fixture
def copy(known, tmp_path):
    return shutil.copytree(known[0] / "out", tmp_path / "out")


def test_each_instrument_becomes_one_preset_with_its_envelope(presets):
    assert set(presets) == set(NAMES)
    assert [presets[name].category for name in NAMES] == ["bass", "lead", "arp", "drums", "drums"]
    assert set(list(presets)[:2]) == {"Saw Bass", "PWM Lead"}  # the most used
    for name, sound in NAMES.items():
        stages = tuple(
            presets[name][f"envelope.{stage}"] for stage in ("attack", "decay", "sustain", "release")
        )
        assert stages == sound.envelope, name
        assert (presets[name].chip, presets[name].description) == ("8580", "Lifted from Known Sounds by Us.")
        assert sum(len(each.steps) for each in presets[name].tables.values()) <= 20


def test_the_tables_and_the_vibrato_come_back(presets):
    arp = table(presets["Minor Arp"], "pitch")
    assert (arp["steps"], arp["loop"], arp["rate"]) == (
        [0, 3, 7],
        1,
        pytest.approx(made_tunes.FRAME_HZ, abs=0.02),
    )
    assert table(presets["Kick"], "pitch")["steps"] == ["C7", "E3", "A#2", "F2", "C2", "G1"]
    assert table(presets["Snare"], "waveform")["steps"] == ["noise", "pulse", "pulse", "noise"]
    lead, bass = presets["PWM Lead"], presets["Saw Bass"]
    (vibrato,) = lead.routes
    assert (vibrato.source, vibrato.target, abs(vibrato.amount)) == (
        "lfo1",
        "pitch",
        pytest.approx(0.4, abs=0.06),
    )
    assert lead["lfo1.rate"] == pytest.approx(made_tunes.FRAME_HZ / 8, rel=0.05)
    assert 150 < lead["lfo1.delay"] < 260 and "pitch" not in lead.tables
    assert (lead["osc1.pulse_width"], min(lead.tables["pulse_width"].steps)) == (62.5, -25)
    assert bass["filter.resonance"] == 10 and bass.tables["cutoff"].steps[-1] == pytest.approx(-2, abs=0.3)
    assert not lead["osc1.filtered"]


def test_the_notes_are_right_and_on_the_grid(known):
    lifted = known[1]
    assert lifted.song.tempo == pytest.approx(made_tunes.BEATS_PER_MINUTE, abs=0.05)
    for name, messages in tracks(lifted).items():
        drum_key = {"Kick": 36, "Snare": 38}.get(name)
        notes = [note for voice in VOICES for note in voice if note.sound is NAMES[name]]
        assert struck(messages) == [(note.row, drum_key or note.key) for note in notes], name
        assert {message.channel == 9 for _, message in messages if not message.is_meta} == {bool(drum_key)}


def test_the_song_sounds_like_the_tune_and_as_loud(known):
    assert alike(known[0]) > 0.9
    tune, song = (heard(known[0] / name, 10) for name in ("tune.sid", "out/song.mid"))
    assert abs(decibels(rms(song) / rms(tune))) < 1


@pytest.mark.parametrize(("name", "keys"), [("Saw Bass", (26, 38, 69)), ("PWM Lead", (50, 69, 88))])
def test_presets_are_in_tune_beyond_the_tunes_range(presets, name, keys):
    for key in keys:
        audio = Player(presets[name].path).on(key).listen(0.2 if key > 45 else 0.6)
        assert abs(cents(pitch(audio, 48_000), note_hz(key))) < 10


def test_an_edited_preset_is_heard_in_the_song(copy):
    before = heard(copy / "song.mid", 2)
    for path in copy.glob("0*.toml"):
        level = library.read_preset(path)["voice.level"]
        path.write_text(path.read_text().replace(f"level = {level:g}\n", f"level = {level - 12}\n", 1))
    assert decibels(rms(heard(copy / "song.mid", 2)) / rms(before)) == pytest.approx(-12, abs=0.5)


def test_the_song_plays_the_same_away_from_its_folder_and_warns_of_a_broken_preset(copy, tmp_path):
    before = heard(copy / "song.mid", 2)
    assert np.array_equal(heard(shutil.copy(copy / "song.mid", tmp_path), 2), before)
    next(copy.glob("*kick.toml")).write_text("[envelope]\nattack = 99\n")
    with pytest.warns(UserWarning, match=r"kick.toml: envelope.attack.*plays without song.parts.toml"):
        assert np.array_equal(heard(copy / "song.mid", 2), before)


def test_a_note_moved_in_a_daw_moves_the_sound(copy):
    """Such a program may drop SysEx, and add program changes."""
    song = mido.MidiFile(copy / "song.mid")
    (lead,) = (track for track in song.tracks if track.name == "PWM Lead")
    channel = next(message.channel for message in lead if not message.is_meta)
    moved = [each.copy(note=each.note + 5) if each.type.startswith("note") else each for each in lead]
    tempo = [message for message in song.tracks[0] if message.type != "sysex"]
    song.tracks[:] = map(
        mido.MidiTrack, (tempo, [mido.Message("program_change", channel=channel, program=40), *moved])
    )
    song.save(copy / "song.mid")
    audio = heard(copy / "song.mid", 0.2)
    assert abs(cents(pitch(audio, RATE), note_hz(74))) < 10
    assert np.array_equal(audio, render(copy / "song.mid", copy / "song.parts.toml", RATE, 0.2))


def test_a_slide_is_a_bend_and_a_tie_is_one_sound(tmp_path):
    plain = LEAD._replace(pitch=BASS.pitch)
    notes = [Note(plain, 8 * n, 8, 60 + n, is_tied=n == 2, slide=5 * (n == 4)) for n in range(8)]
    lifted = lifted_into(tmp_path, made_tunes.sid_tune([notes]), seconds=7.6)
    (messages,) = tracks(lifted).values()
    assert [key for _, key in struck(messages)] == [note.key for note in notes]
    bent = [time for time, each in messages if each.type == "pitchwheel" and each.pitch]
    assert struck(messages)[4][0] < min(bent) < max(bent) < struck(messages)[5][0]
    assert "pitch" not in lifted.presets[0].tables
    assert alike(tmp_path, seconds=7) > 0.9


def test_many_kinds_of_chord_share_one_preset_and_are_chords_in_the_song(tmp_path):
    chords = [(0, 4, 7), (0, 3, 7), (0, 5, 9), (0, 3, 8), (0, 4, 7, 10)] * 2
    sounds = (
        ARP._replace(pitch=lambda frame, key, chord=chord: key + chord[frame % len(chord)])
        for chord in chords
    )
    notes = [Note(sound, 4 * n, 4, 60 + n) for n, sound in enumerate(sounds)]
    lifted = lifted_into(tmp_path, made_tunes.sid_tune([notes]), seconds=4.8)
    (messages,) = tracks(lifted).values()
    assert struck(messages) == [(4 * n, 60 + n + step) for n, chord in enumerate(chords) for step in chord]
    assert alike(tmp_path, seconds=4.5) > 0.85


def test_ring_modulation_follows_the_other_voice(tmp_path):
    ring = made_tunes.Sound((0, 0, 15, 0), made_tunes.then_last(0x14))
    keys = random.Random(2).choices(range(50, 70), k=32)
    voices = (
        [Note(ring._replace(waveform=lambda _: 0), 2 * n, 2, key) for n, key in enumerate(keys)],
        [Note(ring, 4 * n, 4, 72 + n % 3) for n in range(16)],
    )
    (preset,) = lifted_into(tmp_path, made_tunes.sid_tune(voices), seconds=7.6).presets
    assert "Ring" in preset.name and alike(tmp_path, seconds=7) > 0.85


def test_more_instruments_than_channels_or_presets(tmp_path):
    """Of these 81, most must be played by the nearest, and some on channels that they share."""
    shapes = itertools.product((0x10, 0x20, 0x40), repeat=4)
    sounds = [made_tunes.Sound((0, 9, 0, 0), made_tunes.then_last(*shape)) for shape in shapes]
    voices = [
        [Note(sound, n, 1, 50 + 7 * voice + n % 5) for n, sound in enumerate(sounds[voice::3] * 2)]
        for voice in range(3)
    ]
    lifted = lifted_into(tmp_path, made_tunes.sid_tune(voices), seconds=6.4)
    assert len(list(tmp_path.glob("out/*.toml"))) <= 32 and len(lifted.song.parts.zones) > 16
    assert sum(len(struck(messages)) for messages in tracks(lifted).values()) == sum(map(len, voices))
    assert alike(tmp_path, seconds=6) > 0.7
    zone = [zone for zone in lifted.song.parts.zones if zone.velocities != (1, 127)][-1]
    parts, alone = (Player(tmp_path / f"out/{name}.toml") for name in ("song.parts", zone.preset))
    shared = parts.on(60, velocity=zone.velocities[0] + 1, channel=zone.channel - 1).listen(0.1)
    assert np.corrcoef(shared[:, 0], alone.on(60).listen(0.1)[:, 0])[0, 1] > 0.999


def test_a_tune_at_three_times_the_speed(tmp_path):
    lifted = lifted_into(tmp_path, made_tunes.sid_tune(speed=3), seconds=5.1)
    rates = [each.tables["pitch"].rate for each in lifted.presets if "pitch" in each.tables]
    assert rates == pytest.approx([3 * made_tunes.FRAME_HZ] * 3, abs=0.2)
    assert alike(tmp_path, seconds=5) > 0.75


def test_a_psg_logs_notes_show_in_its_volumes(tmp_path):
    lifted = lifted_into(tmp_path, made_tunes.psg_tune(), "tune.psg")
    square, hat = tracks(lifted).values()
    assert [each.category for each in lifted.presets] == ["lead", "drums"]
    assert [key for _, key in struck(square)] == made_tunes.PSG_KEYS and len(struck(hat)) == 12
    loud, soft = [each.velocity for _, each in square if each.type == "note_on"][:2]
    assert soft < 0.7 * loud and alike(tmp_path, "tune.psg") > 0.9


def test_a_log_that_loops_is_lifted_for_one_pass():
    events = np.array([(0, 0, 7, 0x3E), (0, 0, 0, 200), (0, 0, 8, 15), (20, 0, 8, 0)], psg_log.EVENT)
    tune = psg_log.tune([psg_log.ChipLog(psg_log.AY, 1_773_400, events, 50, 2, 25)], 0.5, "PSG", "Loop")
    (chip,) = tune.log_writes(1.2).chips
    assert chip.seconds[chip.registers == 8].tolist() == [0, 0.4, 0.5, 0.9, 1]
    assert [struck(each) for each in tracks(lift_tune(tune)).values()] == [[(0, 73)]]


SAMPLES = "init: sei; loop: inx; txa; and #15; sta $D418; ldy #20; wait: dey; bne wait; jmp loop"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (sid_files.make("init: rts; play: rts"), "is silent for 2 s"),
        (sid_files.make("init: sei; loop: jmp loop"), "hangs its CPU"),
        (sid_files.make(SAMPLES, b"RSID"), "plays only samples"),
        (b"MThd\0\0\0\6" + bytes(6), "is a MIDI file"),
    ],
    ids=range(4),
)
def test_nothing_to_lift_gets_one_clear_line(tmp_path, capsys, content, words):
    (tmp_path / "a.sid").write_bytes(content)
    assert main(["lift", str(tmp_path / "a.sid"), "-o", str(tmp_path / "out"), "--seconds", "2"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line and "a.sid" in line and not (tmp_path / "out").exists()


def test_samples_beside_notes_are_named_and_no_file_is_replaced(tmp_path, capsys):
    (tmp_path / "a.sid").write_bytes(sid_files.make(SAMPLES.replace("sei", sid_files.note()), b"RSID"))
    call = ["lift", str(tmp_path / "a.sid"), "-o", str(tmp_path), "--seconds", "1"]
    (tmp_path / "song.mid").write_text("mine")
    assert main(call) == 1 and "song.mid exists already" in capsys.readouterr().err
    assert (tmp_path / "song.mid").read_text() == "mine" and not list(tmp_path.glob("*.toml"))
    (tmp_path / "song.mid").unlink()
    assert not main(call)
    output = capsys.readouterr()
    assert "samples" in output.err and "01-saw-lead.toml" in output.out


@pytest.mark.parametrize("seed", range(12))
def test_any_writes_give_a_folder_that_plays_or_a_clear_error(tmp_path, seed):
    chance = random.Random(seed)
    registers, is_sid = 25 if seed % 2 else 14, seed % 2
    frames = [
        bytes(
            byte
            for _ in range(chance.randrange(1 + seed))
            for byte in (chance.randrange(registers), chance.choice([0, 15, 0x41, chance.randrange(256)]))
        )
        for _ in range(chance.choice([3, 150]))
    ]
    stream = b"\xff".join(frames)
    content = made_tunes.playing(stream) if is_sid else b"PSG\x1a" + bytes(12) + b"\xff" + stream
    try:
        lifted_into(tmp_path, content, seconds=3)
    except InputError as error:
        assert "is silent" in str(error)
    else:
        with warnings.catch_warnings(action="error"):
            assert np.isfinite(heard(tmp_path / "out/song.mid", 3)).all()


def test_real_tunes(shared, tmp_path):
    """The benchmark has them all, for longer."""
    scores = []
    for name in ("sid/Cybernoid_II.sid", "sid/Garage_Party_Jam_2SID.sid", "psg/bbt2.psg"):
        (folder := tmp_path / name).mkdir(parents=True)
        assert len(lifted_into(folder, (shared / "tunes" / name).read_bytes()).presets) <= 16
        scores.append(alike(folder))
    assert statistics.median(scores) > 0.85 and min(scores) > 0.75
