"""The real command, with PortAudio and JACK's MIDI, on a JACK server that has no sound card."""

import random
import signal
import subprocess
import time

import numpy as np
import pytest
import soundfile

from tests.support import measure, openmsx
from tests.support.jack import JackServer, Keyboard, environment, wait_for
from tests.support.player import Player, sidsynth
from tests.support.playing import LOW_PASS_INPUT, TRIANGLE

pytestmark = pytest.mark.xdist_group("jack")

RATE = 44100
PULSE = """format = 1
name = "Pulse"
chip = "8580"
[envelope]
sustain = 15
[osc1]
waveform = "pulse"
"""


@pytest.fixture
def server():
    """Each test has its own, since jackd can stop answering some time after a client has been killed."""
    with JackServer(sample_rate=RATE) as server:
        yield server


def sounds(audio):
    return measure.peak(audio) > 0.02


def is_silent(audio):
    return measure.peak(audio) < 1e-4


def is_note(note):
    return lambda audio: (
        sounds(audio) and abs(measure.cents(measure.pitch(audio, RATE), measure.note_hz(note))) < 5
    )


def test_a_late_keyboard_plays_and_its_controllers_shape_the_take(server, tmp_path):
    def after(*controls):
        keyboard.send(*((0xB0, number, value) for number, value in controls))
        player.take.next(0.4)
        return player.take.next(0.3)

    def harmonic_db(audio, number):
        first, other = (measure.level_at(audio, RATE, 220 * each) for each in (1, number))
        return measure.decibels(other / first)

    preset = tmp_path / "pulse.toml"
    preset.write_text(PULSE)
    with Player(tmp_path, "--preset", preset, server_name=server.name) as player:
        assert is_silent(player.take.next())
        with Keyboard(server) as keyboard:
            player.wait_to_say("MIDI input: keyboard:out")
            keyboard.send((0x90, 57, 100))
            player.take.once(sounds, "the note")
            square = after((74, 127), (71, 0), (70, 0))
            narrow = after((70, 90))
            dark = after((74, 64))
            resonant = after((71, 127))
            keyboard.send((0x80, 57, 0))
            player.take.once(is_silent, "the release")
        assert player.stop() == 0
        assert player.errors == ""

    assert soundfile.info(player.take.path).samplerate == RATE
    assert abs(measure.cents(measure.pitch(square, RATE), 220)) < 1
    assert harmonic_db(narrow, 2) > harmonic_db(square, 2) + 15
    assert measure.band_level(dark, RATE, 6000, 12000) < measure.band_level(narrow, RATE, 6000, 12000) - 12
    assert max(harmonic_db(resonant, number) - harmonic_db(dark, number) for number in range(2, 20)) > 4


def test_a_killed_player_leaves_a_take_that_lacks_at_most_a_second(tmp_path):
    with (
        JackServer(sample_rate=RATE, synchronous=False) as server,  # or it would wait for the dead client
        Player(tmp_path, "--preset", "organ", server_name=server.name) as player,
        Keyboard(server) as keyboard,
    ):
        player.wait_to_say("MIDI input: keyboard:out")
        keyboard.send((0x90, 69, 100))
        time.sleep(1)
        player.stop(signal.SIGKILL)
    audio, _ = player.take.read()
    assert is_note(69)(audio[-RATE // 10 :])


def test_unplugging_a_keyboard_releases_its_notes_and_pedal_but_not_another_keyboards(server, tmp_path):
    with (
        Player(tmp_path, "--preset", "organ", server_name=server.name) as player,
        Keyboard(server, "upper") as upper,
        Keyboard(server, "lower") as lower,
    ):
        player.wait_to_say("MIDI input:", times=2)
        lower.send((0xB1, 64, 127), (0x91, 50, 100), (0x81, 50, 0), (0x91, 55, 100))
        player.take.once(sounds, "the lower notes")
        upper.send((0x90, 76, 100))
        lower.unplug()
        player.wait_to_say("unplugged: lower:out")
        player.take.once(is_note(76), "the upper note alone")
        upper.unplug()
        player.take.once(is_silent, "silence")


def test_a_flood_into_the_virtual_port_loses_no_note_off(server, tmp_path):
    dice = random.Random(1)
    flood = []
    for _ in range(5000):
        channel, note = dice.randrange(9), dice.randrange(30, 90)
        flood += [(0x90 | channel, note, 100), (0xB0 | channel, 74, note), (0x80 | channel, note, 0)]
    with (
        Player(tmp_path, "--preset", "organ", server_name=server.name) as player,
        Keyboard(server, connect_to="sidsynth:in") as keyboard,
    ):
        keyboard.send(*flood, (0x90, 100, 100))
        player.take.once(is_note(100), "the last note alone")
        keyboard.send((0x80, 100, 0))
        player.take.once(is_silent, "silence")


def test_midi_in_chooses_the_keyboard(server, tmp_path):
    with Keyboard(server, "wanted") as wanted, Keyboard(server, "other") as other:
        listing = sidsynth("devices", server_name=server.name)
        assert (listing.returncode, listing.stderr) == (0, "")
        assert f"system (JACK), {RATE} Hz, default" in listing.stdout
        assert "wanted:out" in listing.stdout
        arguments = ["--preset", "organ", "--midi-in", "WANT", "--device", "SYST", "--block-size", "256"]
        with Player(tmp_path, *arguments, server_name=server.name) as player:
            other.send((0x90, 48, 100))
            wanted.send((0x90, 71, 100))
            assert is_note(71)(player.take.once(sounds, "the note"))


def test_midi_through_alone_leaves_the_hint_that_there_is_no_keyboard(server):
    with Keyboard(server, "Midi Through"):
        listing = sidsynth("devices", server_name=server.name).stdout
    assert "Midi Through:out" in listing
    assert "no keyboard is plugged in" in listing


def test_a_lost_server_is_reported_and_rejoined_while_the_take_goes_on(tmp_path):
    with (
        JackServer(sample_rate=RATE) as server,
        Player(tmp_path, "--preset", "organ", server_name=server.name) as player,
    ):
        with Keyboard(server) as keyboard:
            player.wait_to_say("MIDI input: keyboard:out")
            keyboard.send((0x90, 60, 100))
            player.take.once(sounds, "the first note")
            server.stop()
            player.wait_to_say("Lost the audio output")
            player.take.once(is_silent, "the release")
        server.start()
        player.wait_to_say("Audio output: system", times=2)
        with Keyboard(server) as keyboard:
            player.wait_to_say("MIDI input: keyboard:out", times=2)
            keyboard.send((0x90, 67, 100))
            player.take.once(is_note(67), "the second note")
        assert player.stop(signal.SIGTERM) == 0
        assert all(line.startswith("sidsynth: ") for line in player.errors.splitlines())


def test_midi_rejoins_a_server_that_the_audio_could_not_use(tmp_path):
    server = JackServer(sample_rate=RATE)
    with Player(tmp_path, server_name=server.name) as player:
        with server:
            player.wait_to_say("other programs can send")
            player.wait_to_say("does not run at 48000")
        server.sample_rate = 48000
        with server, Keyboard(server) as keyboard:
            player.wait_to_say("MIDI input: keyboard:out")
            keyboard.send((0x90, 60, 100))
            player.take.once(sounds, "the note")
            assert player.stop() == 0


def test_a_live_input_passes_through_the_filter_under_a_knob_of_the_users_own_map(
    server, tmp_path, config_folder
):
    def inputs():
        return sidsynth("devices", server_name=server.name).stdout.partition("Audio inputs")[2]

    def level_with_knob_at(value):
        keyboard.send((0xB0, 21, value))
        player.take.next(0.3)
        return measure.level_at(player.take.next(0.5), RATE, 3000)

    (tmp_path / "filter.toml").write_text(LOW_PASS_INPUT)
    knob = 'controllers = [{ controller = 21, parameter = "filter.cutoff", range = [400, 10000] }]'
    (config_folder / "controllers.toml").write_text(knob)
    beeps = ["jack_metro", "--name", "beeps", "--bpm", "600", "-f", "3000", "-D", "90", "-A", "0.5"]
    source = subprocess.Popen(beeps, env=environment(server.name), stdout=subprocess.DEVNULL)
    try:
        wait_for(lambda: "beeps (JACK)" in inputs(), "the input to be listed")
        arguments = ["--preset", tmp_path / "filter.toml", "--audio-in", "beeps"]
        with Player(tmp_path, *arguments, server_name=server.name) as player, Keyboard(server) as keyboard:
            player.wait_to_say("MIDI input: keyboard:out")
            bright, dark = level_with_knob_at(127), level_with_knob_at(0)
            assert player.errors == ""
    finally:
        source.terminate()
        source.wait()
    assert bright > 0.03
    assert -45 < measure.decibels(dark / bright) < -25


def test_edited_and_new_presets_are_taken_up_and_a_killed_take_has_them_in_its_midi_file(
    tmp_path, config_folder
):
    preset, draft = tmp_path / "own.toml", tmp_path / "draft"
    preset.write_text(TRIANGLE)
    with (
        JackServer(sample_rate=RATE, synchronous=False) as server,
        Player(tmp_path, "--preset", preset, "--record-midi", server_name=server.name) as player,
        Keyboard(server) as keyboard,
    ):
        player.wait_to_say("MIDI input: keyboard:out")
        keyboard.send((0x90, 60, 100))
        player.take.once(is_note(60), "the note")
        preset.write_text(TRIANGLE + "osc1.interval = 7")
        player.take.once(is_note(67), "an edit in place")
        preset.write_text(TRIANGLE + "osc1.interval = 700")
        player.wait_to_say("The old sound stays")
        assert is_note(67)(player.take.next())
        draft.write_text(TRIANGLE + "osc1.interval = 12")
        draft.replace(preset)
        player.take.once(is_note(72), "an edit by renaming")
        (config_folder / "presets").mkdir()
        (config_folder / "presets/new.toml").write_text(TRIANGLE + "osc1.interval = 3")
        player.wait_to_say("New preset: new")
        keyboard.send((0x80, 60, 0), (0xB0, 0, 101), (0xC0, 0), (0x90, 60, 100))
        player.take.once(is_note(63), "the new preset")
        player.stop(signal.SIGKILL)
    again = tmp_path / "again.wav"
    assert sidsynth("render", tmp_path / "take.mid", "-o", again, "--sample-rate", RATE).returncode == 0
    take = player.take.read()[0][: -RATE // 5]
    assert np.array_equal(soundfile.read(again, dtype="float32")[0][: len(take)], take)


@openmsx.needs_openmsx
def test_a_song_played_live_has_the_samples_of_its_render(server, tmp_path):
    song = openmsx.FOLDER / "keep_on_rolling.mid"
    arguments = [song, "--preset", "piano", "--seconds", 2]
    live = sidsynth("play", *arguments, "--record", tmp_path / "live.wav", server_name=server.name)
    offline = sidsynth("render", *arguments, "--sample-rate", RATE, "-o", tmp_path / "offline.wav")
    assert (live.returncode, live.stderr, offline.returncode) == (0, "", 0)
    heard, rendered = (soundfile.read(tmp_path / name)[0] for name in ("live.wav", "offline.wav"))
    assert len(heard) == 2 * RATE
    assert sounds(heard)
    before_the_fade = int(1.9 * RATE)
    assert np.array_equal(heard[:before_the_fade], rendered[:before_the_fade])


@pytest.mark.parametrize(
    ("option", "value", "status", "cure"),
    [
        ("--device", "nothing like it", 2, "sidsynth devices"),
        ("--audio-in", "nothing like it", 2, "sidsynth devices"),
        ("--midi-in", "nothing like it", 2, "sidsynth devices"),
        ("--sample-rate", 96000, 1, f"--sample-rate {RATE}"),
    ],
)
def test_a_choice_that_cannot_be_met_is_one_line_and_leaves_no_take(
    server, tmp_path, option, value, status, cure
):
    result = sidsynth("play", option, value, "--record", tmp_path / "take.wav", server_name=server.name)
    assert result.returncode == status
    assert len(result.stderr.splitlines()) == 1
    assert cure in result.stderr
    assert not list(tmp_path.iterdir())
