"""The real command on a machine with no sound card, no MIDI and no terminal."""

import signal
import wave

import pytest
import soundfile

from tests.support import measure, smf
from tests.support.disk import files_limited_to
from tests.support.jack import environment
from tests.support.player import NO_SERVER, Player, sidsynth


@pytest.fixture
def song(tmp_path):
    path = tmp_path / "song.mid"
    path.write_bytes(smf.midi_file(smf.note_track(69, seconds=0.6)))
    return path


def test_a_song_is_recorded_to_the_end_of_its_tail_with_each_lack_explained_once(song, tmp_path):
    result = sidsynth("play", song, "--preset", "violin", "--record", tmp_path / "take.wav")
    assert result.returncode == 0
    no_sound, no_midi = result.stderr.splitlines()
    assert "no sound card" in no_sound and "internal clock" in no_sound
    assert "No MIDI input" in no_midi
    audio, rate = soundfile.read(tmp_path / "take.wav")
    assert abs(measure.cents(measure.pitch(audio[rate // 4 : rate // 2], rate), 440)) < 2
    assert measure.peak(audio[int(0.7 * rate) :]) > 0.005
    assert measure.peak(audio[-rate // 100 :]) < 0.001
    assert len(audio) < 4 * rate


def test_a_take_whose_name_has_no_suffix_gets_wav(tmp_path):
    assert sidsynth("play", "--seconds", 0.1, "--record", tmp_path / "foo").returncode == 0
    assert [(path.name, soundfile.info(path).frames) for path in tmp_path.glob("foo*")] == [("foo.wav", 4800)]


def test_a_song_with_effects_plays_to_the_end_of_its_reverb(song, tmp_path):
    assert sidsynth("play", song, "--effects", "--record", tmp_path / "take.wav").returncode == 0
    audio, rate = soundfile.read(tmp_path / "take.wav")
    assert measure.peak(audio[int(1.3 * rate) :]) > 1e-4
    assert measure.peak(audio[-rate // 20 :]) < 2e-5


def test_without_portaudio_it_names_the_package_and_still_records(tmp_path):
    (tmp_path / "sounddevice.py").write_text("raise OSError('PortAudio library not found')")
    without = environment(NO_SERVER) | {"PYTHONPATH": str(tmp_path)}
    result = sidsynth("play", "--demo", "--seconds", 1, "--record", tmp_path / "demo.wav", env=without)
    assert result.returncode == 0
    assert "libportaudio2" in result.stderr
    assert "libportaudio2" in sidsynth("devices", env=without).stdout
    audio, rate = soundfile.read(tmp_path / "demo.wav")
    assert len(audio) == rate
    assert measure.peak(audio) > 0.02


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_closes_the_take(tmp_path, signal_number):
    with Player(tmp_path) as player:
        player.take.next(0.1)
        assert player.stop(signal_number) == 0
        player.wait_to_say("Saved")
    with wave.open(str(player.take.path)) as take:
        assert take.getnframes() >= 4800


def test_an_existing_take_is_kept(tmp_path):
    (tmp_path / "take.wav").write_bytes(b"precious")
    result = sidsynth("play", "--seconds", 0.1, "--sample-rate", 22050, "--record", tmp_path / "take.wav")
    assert result.returncode == 0
    assert "take-2.wav" in result.stderr
    assert (tmp_path / "take.wav").read_bytes() == b"precious"
    assert soundfile.info(tmp_path / "take-2.wav").frames == 2205


def test_a_full_disk_stops_the_recording_and_not_the_music(tmp_path):
    with files_limited_to(100_000):
        player = Player(tmp_path, "--demo")
    with player:
        player.wait_to_say("Recording stopped")
        player.wait_to_say("Saved")
        assert player.process.poll() is None
        assert player.stop() == 1
    assert 0 < len(player.take.read()[0]) < 100_000 / 6


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["--demo", "song.mid"], 2, "either"),
        (["--block-size", "3"], 2, "16 to 8192"),
        (["--device", "usb"], 2, "no sound card"),
        (["--midi-in", "usb"], 2, "sequencer"),
        (["missing.mid"], 1, "missing.mid"),
        (["--record", "missing/take.wav"], 1, "folder"),
        (["--record", "."], 1, "folder"),
        *((["--record", name], 2, "writes WAV") for name in ("take.mp3", "take.MID", "tune.sid", "-")),
    ],
)
def test_a_wrong_call_is_one_line(tmp_path, arguments, status, cause):
    result = sidsynth("play", *arguments, cwd=tmp_path)
    assert result.returncode == status
    [line] = result.stderr.splitlines()
    assert cause in line


def test_no_browser_alone_starts_the_panel():
    assert "Panel: http://127.0.0.1" in sidsynth("play", "--no-browser", "--seconds", 0.1).stdout
