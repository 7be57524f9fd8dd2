"""The chorus, the delay and the reverb, measured in the engine's audio."""

import numpy as np
import pytest
from scipy.ndimage import uniform_filter1d
from scipy.signal import correlate, fftconvolve, hilbert, welch
from scipy.stats import kurtosis

from synth import render
from synth.cli.main import main
from synth.engine import commands
from synth.engine.engine import Engine
from synth.rendering import Settings, open_rendering
from tests.support import smf
from tests.support.effects import BURST, PURE, RATE, TONE, Rig, band, decay_seconds, sound
from tests.support.measure import centroid, decibels, note_hz, peak, rms
from tests.support.playing import between, random_message

RATES = [22050, 44100, 48000, 96000, 192000]
ALL = {"chorus": {"mix": 40}, "delay": {"mix": 40, "time": 120}, "reverb": {"mix": 40, "decay": 1000}}
ECHO = {"mix": 50, "time": 200, "feedback": 50, "damping": 0}


def set_tempo(rig, beats_per_minute):
    return rig.send(*smf.tempo(round(60e6 / beats_per_minute)))


def echo_time(audio, near, rate=RATE):
    """Where the first 30 ms come again, looking within 20 ms of a time."""
    samples = audio.sum(axis=1)
    start = round((near - 0.02) * rate)
    likeness = correlate(
        samples[start : start + round(0.07 * rate)], between(samples, 0, 0.03, rate), "valid"
    )
    return (start + np.argmax(likeness)) / rate


def treble(audio):
    """The highest peak above 3 kHz, in dBFS."""
    return decibels(peak(band(audio, RATE, 3000, 20000)[RATE // 20 :]))


def test_settings_change_no_sample_while_the_mixes_are_0():
    idle = {"chorus": {"depth": 100}, "delay": {"feedback": 95}, "reverb": {"decay": 20000}}
    assert np.array_equal(Rig(TONE, **idle).on().listen(0.3), Rig(TONE).on().listen(0.3))


@pytest.mark.parametrize(("mix", "dry", "wet"), [(10, 1, 0.2), (50, 1, 1), (75, 0.5, 1), (100, 0, 1)])
def test_mix_sets_both_levels_and_the_dry_sound_is_not_late(mix, dry, wet):
    short = TONE | {"voice": {"one_shot": 50}}
    plain, audio = (
        Rig(short).on(69).listen(0.19),
        Rig(short, delay=ECHO | {"mix": mix, "time": 250}).on(69).listen(0.5),
    )
    assert peak(audio[: len(plain)] - dry * plain) < 1e-6
    assert peak(between(audio, 0.25, 0.44) - wet * plain) < 0.01 * peak(plain)


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("ms", [61.3, 250, 2000])
def test_echoes_fall_at_the_set_time(rate, ms):
    audio = Rig(BURST, rate, delay=ECHO | {"time": ms}).on().listen(3 * ms / 1000 + 0.1)
    for echo in (1, 2, 3):
        assert echo_time(audio, echo * ms / 1000, rate) == pytest.approx(echo * ms / 1000, abs=7e-5)


@pytest.mark.parametrize(
    ("division", "tempo", "seconds"), [("1/8.", 100, 0.45), ("1/4", 140, 60 / 140), ("2/1", 80, 1.5)]
)
def test_a_division_follows_the_tempo(division, tempo, seconds):
    audio = set_tempo(Rig(BURST, delay=ECHO | {"division": division}), tempo).on().listen(seconds + 0.1)
    assert echo_time(audio, seconds) == pytest.approx(seconds, abs=7e-5)


def test_feedback_sets_each_echos_level_and_damping_darkens_it():
    def echoes(base, key, damping):
        audio = Rig(base, delay=ECHO | {"damping": damping}).on(key).listen(0.8)
        return [between(audio, start, start + 0.1) for start in (0.2, 0.4, 0.6)]

    first, second, third = map(rms, echoes(BURST, 96, 0))
    assert [second / first, third / second] == pytest.approx([0.5, 0.5], rel=0.01)
    first, second, third = (centroid(echo, RATE) for echo in echoes(BURST, 96, 70))
    assert first > 1.5 * second > 1.7 * third


def test_ping_pong_changes_sides():
    audio = Rig(BURST, delay=ECHO | {"ping_pong": True}).on().listen(0.8)
    for start, side in ((0.2, 0), (0.4, 1), (0.6, 0)):
        echo = between(audio, start, start + 0.1)
        assert peak(echo[:, side]) > 0.01 > 1000 * peak(echo[:, 1 - side])


def test_the_chorus_detunes_the_sides_in_opposite_ways_at_its_rate():
    audio = Rig(PURE, chorus={"mix": 100, "rate": 2, "depth": 50}).on(69).listen(2.5)
    phase = np.unwrap(np.angle(hilbert(band(audio, RATE, 300, 600), axis=0)), axis=0)
    hz = between(uniform_filter1d(np.diff(phase, axis=0), 960, axis=0), 0.25, 2.25) * RATE / (2 * np.pi)
    cents = 1200 * np.log2(hz / note_hz(69))
    assert np.abs(cents).max(axis=0) == pytest.approx([29, 29], abs=3)
    assert np.corrcoef(cents.T)[0, 1] < -0.99
    assert np.argmax(np.abs(np.fft.rfft(cents[:, 0]))) == 4  # cycles in 2 s


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("ms", [200, 700, 2000, 8000])
def test_the_reverb_decays_as_set(rate, ms):
    audio = Rig(BURST, rate, reverb={"mix": 100, "decay": ms}).on().listen(0.2 + ms / 1000)
    assert decay_seconds(audio, rate) == pytest.approx(ms / 1000, rel=0.2)
    assert decay_seconds(band(audio, rate, 350, 1400), rate) == pytest.approx(ms / 1000, rel=0.1)


@pytest.mark.parametrize(("damping", "treble_share"), [(0, 1), (40, 0.68), (100, 0.26)])
def test_damping_shortens_the_treble(damping, treble_share):
    audio = Rig(BURST, reverb={"mix": 100, "decay": 3000, "damping": damping}).on().listen(3)
    assert decay_seconds(band(audio, RATE, 4700, 5300), RATE) == pytest.approx(3 * treble_share, rel=0.12)
    assert decay_seconds(band(audio, RATE, 150, 600), RATE) == pytest.approx(3, rel=0.1)


@pytest.mark.parametrize("ms", [1000, 4000, 20000])
def test_no_mode_rings_in_the_tail(ms):
    """Its spectrum has no taller peaks than an ideal reverb's: noise, convolved with the same burst."""
    burst = Rig(BURST).on().listen(0.1)[:, 0]
    colour = np.abs(np.fft.rfft(burst, 8192)) ** 2
    is_excited = colour > 0.5 * uniform_filter1d(colour, 41)

    def tallest_peak(samples):
        hz, power = welch(samples, RATE, nperseg=8192)
        response = (power / colour)[is_excited & (hz > 100) & (hz < 8000)]
        return 10 * np.log10(response.max() / response.mean())

    seconds = ms / 1000
    audio = Rig(BURST, reverb={"mix": 100, "decay": ms, "damping": 0}).on().listen(0.8 * seconds)
    tail = between(audio, 0.3 * seconds, 0.8 * seconds)
    tail = tail * 1000 ** (np.arange(len(tail)) / RATE / seconds)[:, None]
    noise = np.random.default_rng(0).normal(size=(8, len(tail)))
    ideal = fftconvolve(noise, burst[None], "same", axes=1)
    assert max(map(tallest_peak, tail.T)) < max(map(tallest_peak, ideal)) + 2


def test_the_reverb_is_dense_smooth_and_wide_from_its_pre_delay_on():
    audio = Rig(BURST, reverb={"mix": 100, "damping": 0, "pre_delay": 100}).on().listen(1.2)
    assert peak(between(audio, 0, 0.099)) == 0 < peak(between(audio, 0.1, 0.105))
    tail = between(audio, 0.2, 1.2)
    windows = (tail * 1000 ** (np.arange(len(tail)) / RATE / 2)[:, None]).T.reshape(-1, RATE // 20)
    assert np.abs(kurtosis(windows, axis=1)).max() < 1  # 0 for noise, and far more for separate echoes
    assert np.ptp(decibels(windows.std(axis=1))) < 3
    assert abs(np.corrcoef(tail.T)[0, 1]) < 0.1


@pytest.mark.parametrize("ms", [300, 3000])
def test_the_reverb_is_as_loud_as_steady_noise_that_feeds_it(ms):
    noise = TONE | {"osc1": {"waveform": "noise"}}
    wet = Rig(noise, reverb={"mix": 100, "decay": ms, "damping": 0}).on(84).wait(1).listen(1)
    assert decibels(wet.std() / Rig(noise).on(84).wait(1).listen(1).std()) == pytest.approx(0, abs=1.5)


@pytest.mark.parametrize(
    ("effect", "key", "values"),
    [
        *((effect, "mix", [0, 100, 0, 30, 90, 0, 50]) for effect in ALL),
        ("chorus", "depth", [0, 100, 0]),
        ("chorus", "rate", [0.05, 10, 1]),
        ("delay", "time", [120, 10, 333, 47, 48, 150]),
        ("delay", "feedback", [0, 80, 0]),
        ("delay", "damping", [0, 100, 0]),
        ("delay", "ping_pong", [False, True, False]),
        ("reverb", "decay", [200, 20000, 200]),
        ("reverb", "damping", [0, 100, 0]),
        ("reverb", "pre_delay", [0, 200, 30]),
    ],
)
def test_a_setting_jumps_without_a_click(effect, key, values):
    def settings(value):
        return {effect: ALL[effect] | {key: value}}

    rig = Rig(PURE, **settings(values[0])).on(57).wait(3)
    audio = np.concatenate([rig.edit(**settings(value)).listen(0.173) for value in values * 2])
    assert treble(audio) < max(treble(Rig(PURE).on(57).wait(1).listen(1)) + 12, -85)


def test_echoes_follow_a_change_of_tempo_without_a_click():
    rig = Rig(PURE, delay=ECHO | {"division": "1/8"}).on(57).wait(4)
    audio = np.concatenate([set_tempo(rig, tempo).listen(0.03) for tempo in range(120, 160)])
    assert treble(audio) < max(treble(Rig(PURE).on(57).wait(1).listen(1)) + 12, -85)


@pytest.mark.parametrize("effects", [ALL, *({name: ALL[name]} for name in ALL)], ids=["all", *ALL])
def test_a_tail_ends_in_silence_within_the_time_that_the_engine_tells(effects):
    rig = Rig(BURST, **effects).on().wait(0.01)
    audio = rig.listen(0.1 + rig.engine.tail_seconds)
    assert rig.engine.tail_seconds == 0 == peak(rig.listen(0.1))
    last = np.flatnonzero(audio.any(axis=1))[-1]
    assert peak(audio[last - 100 :]) < 2e-5


def test_a_tail_rings_on_through_a_change_of_preset_beside_the_new_ones():
    def play(first_note, second_note):
        rig = Rig(BURST, **ALL)
        (rig.on() if first_note else rig).wait(0.1)
        rig.engine.choose(sound(TONE, "other", delay=ECHO))
        return (rig.on(60) if second_note else rig).listen(1)

    old_tail = Rig(BURST, **ALL).on().wait(0.1).listen(1)
    assert np.array_equal(play(True, False), old_tail)
    assert rms(play(True, True) - old_tail) == pytest.approx(rms(play(False, True)), rel=0.01)


def test_every_preset_of_many_in_a_row_gets_its_effects_and_the_oldest_tails_fade():
    short = PURE | {"voice": {"one_shot": 30}}
    rig = Rig(short)
    for number in range(20):
        rig.engine.choose(sound(short, f"long-{number}", reverb={"mix": 50, "decay": 20000}))
        rig.on(57).wait(0.1)
    rig.engine.choose(sound(BURST, "last", delay=ECHO))
    assert echo_time(band(rig.on().listen(0.3), RATE, 3000, 9000), 0.2) == pytest.approx(0.2, abs=7e-5)


def test_an_edit_reaches_a_tail_whose_notes_have_ended():
    rig = Rig(BURST, reverb={"mix": 50, "decay": 20000}).on().wait(0.5)
    assert rig.engine.voices == 0 < peak(rig.listen(0.1))
    assert peak(rig.edit(reverb={"mix": 0}).wait(0.4).listen(0.1)) == 0


@pytest.mark.parametrize("stop", [commands.PANIC, commands.keyboard_midi(bytes([0xB0, 120, 0]))])
def test_panic_and_all_sound_off_stop_a_tail_for_good(stop):
    rig = Rig(TONE, **ALL).on(60).wait(0.5)
    rig.engine.deliver(stop)
    assert peak(rig.wait(0.015).listen(1)) == 0
    again = rig.on(72).listen(0.6)
    assert rms(again) == pytest.approx(rms(Rig(TONE, **ALL).on(72).listen(0.6)), rel=0.02)


def test_all_sound_off_on_another_channel_leaves_a_playing_notes_effects():
    audio = Rig(TONE, **ALL).on(60).wait(0.3).send(0xB5, 120, 0).listen(0.3)
    assert np.array_equal(audio, Rig(TONE, **ALL).on(60).wait(0.3).listen(0.3))


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
def test_every_block_size_gives_the_same_samples(rate):
    bases = [BURST, TONE, TONE | {"arpeggiator": {"pattern": "up"}}, TONE | {"chip": "ym2149"}]
    quick = {"delay": {"mix": 70, "time": 15, "feedback": 10}}
    sounds = [sound(bases[n % 4], f"sound-{n}", **[ALL, quick, {}][n % 3]) for n in range(18)]

    def play(block):
        generator, engine, blocks = np.random.default_rng(rate), Engine(rate), []
        engine.prepare_song(sounds[1])
        engine.follow_song_effects()
        for _ in range(250):
            roll, message = generator.random(), bytes(random_message(generator).bytes())
            if roll < 0.2:
                engine.choose(sounds[generator.integers(len(sounds))])
            elif roll < 0.23:
                engine.panic()
            elif roll < 0.33:
                send = [0xB0, generator.choice([91, 93]), generator.choice([0, 50, 127])]
                engine.deliver(commands.song_midi(bytes(send)))
            engine.deliver(commands.song_midi(message) if roll > 0.7 else commands.keyboard_midi(message))
            frames = int(generator.choice([0, 5, rate // 100, rate // 30]))
            blocks += [engine.render(min(block, frames - done)) for done in range(0, frames, block)]
        return np.concatenate(blocks)

    whole = play(rate)
    assert peak(whole) > 0.1
    for block in (7, 64, 500):
        assert np.array_equal(play(block), whole)


def write_song(folder, *controllers):
    events = [(0, bytes([0xB0, *controller])) for controller in controllers]
    path = folder / "song.mid"
    path.write_bytes(smf.midi_file(smf.track(*events, (0, "c0 50"), (0, "90 45 64"), (240, "80 45 00"))))
    return path


def test_a_render_keeps_a_tail_of_any_length(tmp_path):
    preset = tmp_path / "echoes.toml"
    preset.write_text("format = 1\n[delay]\nmix = 50\ntime = 2000\nfeedback = 70\n")
    audio = render(write_song(tmp_path), preset, 22050)
    assert peak(between(audio, 36, 37, 22050)) > 1e-4
    assert peak(audio[-22050:]) < 2e-5


def test_a_songs_sends_are_followed_only_when_asked(tmp_path):
    def added(*controllers):
        path = write_song(tmp_path, *controllers)
        blocks = open_rendering(path, Settings(RATE, effects=True)).streams[None].blocks()
        audio = np.frombuffer(b"".join(block.tobytes() for block in blocks), np.float32).reshape(-1, 2).copy()
        dry = render(path)
        assert np.array_equal(dry, render(write_song(tmp_path)))
        audio[: len(dry)] -= dry
        return audio

    assert peak(added((91, 0))) == 0
    assert np.array_equal(added(), added((91, 40)))
    assert peak(added((91, 120))) == pytest.approx(3 * peak(added()), rel=0.01)
    assert decay_seconds(band(added()[RATE // 2 :], RATE, 300, 1400), RATE) == pytest.approx(1.8, rel=0.2)
    chorus = added((91, 0), (93, 127))
    assert rms(between(chorus, 0.05, 0.2)) > 0.01
    assert len(chorus) < RATE


def test_the_command_takes_the_option(tmp_path):
    song, dry, wet = write_song(tmp_path), tmp_path / "dry.wav", tmp_path / "wet.wav"
    assert main(["render", str(song), "-o", str(dry)]) == 0
    assert main(["render", str(song), "-o", str(wet), "--effects"]) == 0
    assert wet.stat().st_size > 3 * dry.stat().st_size
