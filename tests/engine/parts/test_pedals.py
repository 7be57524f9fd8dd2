"""Pedals, repeated keys and stealing, as on a stage piano."""

import mido
import numpy as np
import pytest

from synth.engine import commands
from synth.engine.engine import Engine
from synth.sound.library import load_preset
from tests.support.measure import decibels, level_at, note_hz, peak, rms
from tests.support.playing import RATE, TRIANGLE, Player

SINE = TRIANGLE + "filter = { cutoff = 260, key_tracking = 100 }\n"
SUSTAIN, SOSTENUTO = 64, 66
GAPS = [0.2, 0.2007, 0.2019, 0.2038, 0.2051]  # spread over a cycle of C3


class SongPlayer(Player):
    """Plays on a song's port, where each note-on has a note-off of its own."""

    def __init__(self, preset):
        self.engine, self.rate = Engine(RATE), RATE
        self.engine.prepare_song(load_preset(preset))
        self.synth = self

    def send(self, kind, **fields):
        self.engine.deliver(commands.song_midi(bytes(mido.Message(kind, **fields).bytes())))
        return self

    def render(self, frames):
        return self.engine.render(frames)


@pytest.fixture
def song(tmp_path):
    def song(text):
        (tmp_path / "song.toml").write_text(text)
        return SongPlayer(tmp_path / "song.toml")

    return song


def tap(player, key, velocity=100, gap=0.02):
    return player.on(key, velocity=velocity).wait(gap / 2).off(key).wait(gap / 2)


@pytest.mark.parametrize("pedal", [SUSTAIN, SOSTENUTO])
@pytest.mark.parametrize("voice", ["voice.polyphony = 3", 'voice.mode = "single-chip"'])
def test_notes_that_only_a_pedal_holds_are_stolen_first(play, pedal, voice):
    player = play(TRIANGLE + voice).on(48, 62, 64).cc(pedal, 127).wait(0.05).off(62, 64)
    assert player.on(65).keys_heard([48, 62, 64, 65]) == [48, 64, 65]


def test_a_held_bass_outlasts_more_pedalled_notes_than_there_are_chips(play):
    player = play(SINE).on(50)
    for note in range(300):
        tap(player.cc(SUSTAIN, 127, note % 15), 70 + note % 30, 5, 0.002).on(
            100, channel=1 + note % 14, velocity=1
        )
        player.off(100, channel=1 + note % 14)
    assert player.keys_heard([50]) == [50]


@pytest.mark.parametrize("mode", ["mono", "legato"])
@pytest.mark.parametrize("pedal", [SUSTAIN, SOSTENUTO])
def test_a_mono_part_returns_to_the_held_key_under_a_pedal(play, mode, pedal):
    player, keys = play(TRIANGLE + f'voice.mode = "{mode}"'), [60, 64, 67]
    assert player.on(60, 64, 67).cc(pedal, 127).off(64, 67).keys_heard(keys) == [60]
    assert player.off(60).keys_heard(keys) == [60]
    assert player.cc(pedal, 0).falls_silent()


@pytest.mark.parametrize(
    "name", ["grand-piano", "vibraphone", "psg-square", "music-box", "warm-pad", "pulse-lead"]
)
@pytest.mark.parametrize("velocity", [25, 70, 105, 120])
def test_a_second_strike_never_damps_the_first(name, velocity):
    for gap in GAPS:
        once, twice = (tap(Player(name).cc(SUSTAIN, 127), 48, 120, gap).wait(0.4) for _ in range(2))
        alone, both = once.listen(0.6), twice.on(48, velocity=velocity).off(48).listen(0.6)
        assert decibels(rms(both) / rms(alone)) > -3


@pytest.mark.parametrize("velocities", [[100] * 12, range(127, 7, -10), range(20, 128, 9)])
def test_repeated_strikes_do_not_pile_up(play, velocities):
    player = play(TRIANGLE).cc(SUSTAIN, 127)
    for velocity in velocities:
        tap(player, 60, velocity, 0.05)
    loudest = play(TRIANGLE).on(60, velocity=max(velocities)).wait(0.1).listen(0.2)
    assert -0.5 < decibels(rms(player.wait(0.05).listen(0.2)) / rms(loudest)) < 5.2
    assert player.cc(SUSTAIN, 0).falls_silent()


def test_a_slow_attack_takes_over_without_a_dip(play):
    player = play(TRIANGLE.replace("attack = 0", "attack = 10")).cc(SUSTAIN, 127).on(60).wait(0.8).off(60)
    before = rms(player.listen(0.05))
    player.on(60)
    assert min(rms(player.listen(0.02)) for _ in range(40)) > 0.7 * before
    assert rms(player.listen(0.05)) == pytest.approx(before, rel=0.05)


@pytest.mark.parametrize("key", [46, 49, 51, 81])
def test_a_soft_hit_lets_a_cymbal_ring(key):
    once, twice = (Player("drum-kit").on(key, velocity=127).wait(0.06) for _ in range(2))
    assert decibels(rms(twice.on(key, velocity=10).listen(0.15)) / rms(once.listen(0.15))) > -1


@pytest.mark.parametrize("pedal", [SUSTAIN, SOSTENUTO])
def test_a_pedal_never_ends_a_key_that_is_down(play, pedal):
    """A sequencer strikes the key again just before it ends the last note."""
    player = play(TRIANGLE).on(60).cc(pedal, 127).wait(0.5).on(60).wait(0.01).off(60).wait(0.1)
    assert player.cc(pedal, 0).keys_heard([60]) == [60]
    assert player.off(60).falls_silent()


@pytest.mark.parametrize("mode", ["poly", "mono", "legato", "single-chip"])
@pytest.mark.parametrize("velocity", [30, 100])
def test_a_songs_overlapping_notes_each_get_their_length(song, mode, velocity):
    player = song(TRIANGLE + f'voice.mode = "{mode}"').on(60).wait(1).on(60, velocity=velocity).wait(0.25)
    assert player.off(60).keys_heard([60]) == [60]
    assert player.off(60).falls_silent()


def test_a_songs_loud_note_ends_on_time_under_a_soft_one(song):
    player = song(TRIANGLE).on(60, velocity=120).wait(0.3).on(60, velocity=30)
    both, soft = rms(player.listen(0.2)), rms(player.off(60).wait(0.05).listen(0.2))
    assert both / soft == pytest.approx(150 / 30, rel=0.05)


class StagePiano:
    """The plain model: which keys should sound."""

    def __init__(self, polyphony):
        self.polyphony = polyphony
        self.down, self.caught, self.sounding, self.pedals = set(), set(), [], set()

    def press(self, key):
        self.down.add(key)
        if key in self.sounding:
            self.sounding.remove(key)
        elif len(self.sounding) == self.polyphony:
            self.sounding.remove(min(self.sounding, key=lambda other: other in self.down))
        self.sounding.append(key)

    def lift(self, key):
        self.down.discard(key)
        self.damp()

    def pedal(self, pedal):
        self.pedals ^= {pedal}
        if pedal == SOSTENUTO:
            self.caught = set(self.down) if pedal in self.pedals else set()
        self.damp()

    def damp(self):
        if SUSTAIN not in self.pedals:
            self.sounding = [key for key in self.sounding if key in self.down | self.caught]


@pytest.mark.parametrize("seed", range(12))
def test_random_keys_and_pedals_follow_the_plain_model(play, song, seed):
    generator, keys = np.random.default_rng(seed), [69, 71, 73, 76, 78, 80]
    polyphony, softest = (16, 40) if seed % 3 else (3, 100)
    player = (play, song)[seed % 2](SINE + f"voice = {{ polyphony = {polyphony}, level = -9 }}")
    model = StagePiano(polyphony)
    for step in range(120):
        key, pedal = int(generator.choice(keys)), int(generator.choice([SUSTAIN, SOSTENUTO]))
        if generator.random() < 0.25:
            model.pedal(pedal)
            player.cc(pedal, 127 * (pedal in model.pedals))
        elif key in model.down:
            model.lift(key)
            player.off(key)
        else:
            model.press(key)
            player.on(key, velocity=int(generator.integers(softest, 101)))
        if step % 3 == 2:
            audio = player.wait(0.04).listen(0.1)
            assert {key for key in keys if level_at(audio, RATE, note_hz(key)) > 0.002} == set(
                model.sounding
            ), step
    assert player.off(*keys).cc(SUSTAIN, 0).cc(SOSTENUTO, 0).falls_silent()


@pytest.mark.parametrize("key", [46, 49, 51, 52, 55, 57, 59])
def test_key_pressure_chokes_a_cymbal(key):
    free, touched, grabbed = (
        Player("drum-kit").on(key).wait(0.02).off(key).send("polytouch", note=key, value=value).wait(0.045)
        for value in (0, 20, 127)
    )
    ringing = free.listen(0.05)
    assert peak(ringing) > 0.003
    assert np.array_equal(touched.listen(0.05), ringing)
    assert peak(grabbed.listen(0.05)) == 0


def test_key_pressure_leaves_other_drums_ringing():
    assert not Player("drum-kit").on(49, 41).send("polytouch", note=41, value=127).falls_silent()


@pytest.mark.parametrize(("edge", "bow"), [(22, 42), (26, 46)])
def test_the_hi_hats_edge_sounds_as_its_bow(edge, bow):
    assert np.array_equal(Player("drum-kit").on(edge).listen(0.2), Player("drum-kit").on(bow).listen(0.2))
    assert Player("drum-kit").on(26).wait(0.05).on(22).falls_silent(within=0.15)
