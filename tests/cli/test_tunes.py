import pytest
import soundfile

from tests.support.measure import pitch
from tests.support.player import sidsynth
from tests.support.sid_files import make, note, store

# Each song is an octave above the one before.
TWO_SONGS = make(
    f"tax; {note()}; cpx #0; beq done; lda #58; sta 54273; done: rts; play: rts", songs=2, title=b"A\x1b[2J"
)


@pytest.fixture
def tune(tmp_path):
    path = tmp_path / "no-suffix"
    path.write_bytes(TWO_SONGS)
    return path


@pytest.mark.parametrize(("song", "hz"), [(1, 440), (2, 876)])
def test_a_song_is_chosen_and_named_as_text(tune, song, hz):
    done = sidsynth("render", tune, "-o", tune.with_suffix(".wav"), "--song", song, "--seconds", 1)
    audio, rate = soundfile.read(tune.with_suffix(".wav"))
    assert (len(audio), pitch(audio, rate)) == (rate, pytest.approx(hz, abs=1))
    assert f"by Us (PSID, 6581, PAL; song {song} of 2)" in done.stdout
    assert "\x1b" not in done.stdout


@pytest.mark.parametrize(
    ("option", "cause"), [("--song=3", "1 to 2"), ("--seconds=20000", "hours"), ("--stems", "MIDI")]
)
def test_what_a_tune_cannot_give_is_refused(tune, option, cause):
    done = sidsynth("render", tune, "-o", tune.with_suffix(".wav"), option)
    [line] = done.stderr.splitlines()
    assert (done.returncode, cause in line, list(tune.parent.iterdir())) == (1, True, [tune]), line


@pytest.mark.parametrize("command", ["render -o", "play --record"])
def test_a_tune_that_is_ended_for_its_silence_says_so(tmp_path, command):
    path = tmp_path / "jingle.sid"
    path.write_bytes(make(f"{store(0xD418, 15)}; {note()}; rts; play: {store(0xD404, 0x20)}; rts"))
    done = sidsynth(*command.split(), tmp_path / "out.wav", path)
    assert (done.returncode, done.stderr.count("Test was ended after 8 s of silence")) == (0, 1)
