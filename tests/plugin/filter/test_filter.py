"""The second plugin, in each format. Every run also fails if it allocates while it processes."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest

from tests.support.measure import decibels, level_at, peak, rms
from tests.support.plugin_hosts import PLUGINS, RATE, ClapNote

# Projects hold these places and ranges. CLAP and VST3 hold the base-2 logarithm of a frequency or a time.
CONTROLS = {
    "chip": (0, 1),
    "brightness": (0, 100),
    "mode": (0, 6),
    "cutoff": (30, 20000),
    "resonance": (0, 15),
    "drive": (-24, 24),
    "output": (-24, 24),
    "mix": (0, 100),
    "gate": (0, 1),
    "gate_attack": (1, 8000),
    "gate_release": (1, 24000),
    "lv2_enabled": (0, 1),
}
LOGARITHMIC = {"cutoff", "gate_attack", "gate_release"}
CHIP_8580, LOW_PASS, BAND_PASS, HIGH_PASS, NOTCH = 1, 0, 1, 3, 4
ANY_ONE = pytest.mark.parametrize("kind", ["clap"])


def tones(*hz, level=0.05, seconds=0.3, rate=RATE):
    wave = sum(level * np.sin(2 * np.pi * each * np.arange(round(seconds * rate)) / rate) for each in hz)
    return np.column_stack([wave, wave]).astype(np.float32)


def noise(frames=9600):
    return np.random.default_rng(1).uniform(-0.3, 0.3, (frames, 2)).astype(np.float32)


def position(kind, symbol, value):
    return math.log2(value) if symbol in LOGARITHMIC and kind != "lv2" else value


def turn(player, **settings):
    for symbol, value in settings.items():
        place = list(CONTROLS).index(symbol) + (player.kind == "vst3")  # there the latency comes first
        player.set_at(place, symbol, position(player.kind, symbol, value))
    return player


@pytest.fixture
def effect(scripted, tmp_path):
    """Starts a Session of the filter with this audio at its input."""
    paths = (tmp_path / f"input-{number}" for number in itertools.count())

    def effect(audio, rate=RATE, **settings):
        audio.tofile(path := next(paths))
        return turn(
            scripted(rate=rate, plugin=PLUGINS / "sidsynth-filter").say("input", text=path), **settings
        )

    return effect


@pytest.fixture
def gains(effect):
    """Decibels at these frequencies."""

    def gains(hz, rate=RATE, **settings):
        audio = tones(*hz, level=0.01, rate=rate)
        heard = effect(audio, rate, **settings).play([], len(audio)).audio()[rate // 10 :]
        return [float(decibels(level_at(heard, rate, each) / 0.01)) for each in hz]

    return gains


def test_the_parameters_keep_their_places_and_ranges(effect, kind):
    told = effect(noise()).play([], 64).description()["parameters"]
    expected = [[position(kind, symbol, end) for end in ends] for symbol, ends in CONTROLS.items()]
    assert np.allclose([[float(each.low), float(each.high)] for each in told.values()], expected, rtol=1e-5)
    assert kind == "lv2" or float(told["Cutoff"].text) == pytest.approx(1500, abs=0.01)


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_low_pass_falls_by_12_db_an_octave_from_its_cutoff(gains, rate):
    low, at, above, far = gains([150, 1000, 4000, 8000], rate, chip=CHIP_8580, cutoff=1000, resonance=0)
    assert [low, at, above, far] == pytest.approx([0, -3, -24, -36], abs=1.5)


@ANY_ONE
@pytest.mark.parametrize("chip", [0, 1])
@pytest.mark.parametrize(
    ("mode", "passed"), [(LOW_PASS, [0]), (BAND_PASS, [1]), (HIGH_PASS, [2]), (NOTCH, [0, 2])]
)
def test_each_mode_passes_its_bands(gains, chip, mode, passed):
    heard = np.array(gains([120, 1200, 9000], chip=chip, mode=mode, cutoff=1200, resonance=0))
    assert heard[passed] == pytest.approx(-1.5, abs=3), heard
    assert np.all(np.delete(heard, passed) < heard[passed].min() - 1), heard


@ANY_ONE
def test_resonance_brightness_and_output_raise_the_level(gains):
    [plain] = gains([1500], resonance=0)
    assert gains([1500], resonance=15)[0] > plain + 4
    assert gains([1500], resonance=0, brightness=100)[0] > plain + 1
    assert gains([1500], resonance=0, output=6)[0] == pytest.approx(plain + 6, abs=0.01)


@ANY_ONE
def test_drive_distorts_the_6581_and_not_the_8580(effect):
    def distortion(**settings):
        audio = effect(tones(300, level=0.25), **settings).play([], 14400).audio()[4800:]
        return decibels(max(level_at(audio, RATE, hz) for hz in (600, 900)) / level_at(audio, RATE, 300))

    assert distortion(drive=12) > distortion(drive=-12) + 15
    assert distortion(chip=CHIP_8580, drive=12) < -70


def test_the_sides_are_apart_and_alike(effect):
    left = noise() * np.float32([1, 0])
    audio = effect(left).play([], len(left)).audio()
    assert peak(audio[:, 1]) < 1e-5 < 0.02 < peak(audio[:, 0])
    assert np.array_equal(effect(left[:, ::-1]).play([], len(left)).audio(), audio[:, ::-1])


@pytest.mark.parametrize("rate", [22050, 44100, 48000, 192000])
def test_dry_and_bypassed_audio_is_the_input_after_the_latency(effect, kind, rate):
    bypassed = {"lv2_enabled": int(kind != "lv2"), "output": 6}
    for settings in ({"mix": 0}, bypassed):
        player = effect(noise(), rate, **settings).play([], 9600)
        latency = int(player.description()["latency"])
        assert 0 < latency < 0.004 * rate
        assert np.array_equal(player.audio()[latency:], noise()[:-latency])


@ANY_ONE
@pytest.mark.parametrize("chip", [0, 1])
@pytest.mark.parametrize(("mode", "cutoff"), [(LOW_PASS, 12000), (BAND_PASS, 1000), (HIGH_PASS, 30)])
def test_the_wet_sound_adds_to_the_dry(gains, chip, mode, cutoff):
    assert gains([1000], chip=chip, mode=mode, cutoff=cutoff, mix=50)[0] == pytest.approx(0, abs=2)


@pytest.mark.parametrize("ending", [[0x81, 62, 0], [0x91, 62, 0], [0xB1, 123, 0]])
def test_the_gate_is_open_while_any_key_is_down(effect, ending):
    keys = [(4800, [0x90, 60, 1]), (6000, [0x91, 62, 90]), (7000, [0x80, 60, 0]), (12000, ending)]
    audio = effect(tones(400, seconds=0.5), gate=1, gate_release=50).play(keys, 24000).audio()
    assert peak(audio[:4800]) < 1e-5
    assert rms(audio[5280:6000]) == pytest.approx(rms(audio[11280:12000]), rel=0.05)
    assert rms(audio[11280:12000]) > 0.03
    assert peak(audio[21600:]) < 1e-4


@ANY_ONE
def test_a_choke_or_a_reset_shuts_the_gate(effect):
    def opened():
        return effect(tones(400, seconds=0.5), gate=1, gate_release=10).play([(0, [0x90, 60, 90])], 4800)

    for player in (opened().play([(0, ClapNote("choke"))], 19200), opened().say("reset").play([], 19200)):
        assert peak(player.audio()[-2400:]) < 1e-4


def test_the_block_size_changes_nothing(effect):
    def played(blocks):
        return effect(noise(), gate=1).play([(777, [0x90, 60, 90])], 9600, blocks).audio()

    assert np.array_equal(played((1, 500, 17, 4096)), played((64,)))


def test_a_state_gives_the_same_audio(effect, tmp_path):
    player = effect(noise(), cutoff=733.3, mode=NOTCH, drive=4.5).save(tmp_path / "state")
    audio = player.play([], 9600).audio()
    assert peak(effect(noise()).load(tmp_path / "state").play([], 9600).audio() - audio) < 1e-6


@pytest.mark.parametrize("kind", ["clap", "vst3"])
def test_the_first_state_still_opens(effect):
    audio = effect(noise()).load(Path(__file__).with_name("saved.state")).play([], 9600).audio()
    assert peak(effect(noise(), cutoff=2**9.5, mode=NOTCH, drive=4.5).play([], 9600).audio() - audio) < 1e-6


@ANY_ONE
def test_it_recovers_from_any_knobs_and_any_input(effect):
    generator, wild = np.random.default_rng(2), noise(2 * RATE) * 30
    wild[generator.integers(RATE, size=50), 0] = generator.choice([np.nan, np.inf, -np.inf, 1e30], 50)
    wild[RATE:] = 0
    player = effect(wild)
    for symbol in generator.choice(list(CONTROLS), RATE // 160):
        turn(player, **{symbol: generator.uniform(*CONTROLS[symbol])}).play([], 160)
    tail = int(player.description()["tail"])
    audio = turn(player, drive=0, output=0).play([], RATE).audio()
    assert np.isfinite(audio).all()
    assert peak(audio[RATE + tail :]) < 1e-4
