import numpy as np
import pytest
from scipy.signal import max_len_seq, welch

from synth import Psg
from synth._native import ffi, lib
from synth.errors import InputError
from tests.support.measure import cents, decibels, level_at, peak, pitch, rms
from tests.support.psg_scenes import (
    CLOCK,
    FROM_ENVELOPE,
    LEVEL,
    MIXER,
    SHAPE,
    Ayumi,
    inharmonic_db,
    measured_levels,
    scene,
    set_up,
    volume_levels,
)

AY, YM = "ay-3-8910", "ym2149"
RATE = 48_000
SWING = lib.PSG_CHANNEL_SWING
MUSIC = scene([254, 339, 427], noise=8, envelope=(30, 14), levels=(15, 13, FROM_ENVELOPE))
ENVELOPED = (FROM_ENVELOPE, 0, 0)
# At this clock and rate a tick lasts 8 frames, so each can be read off the audio.
SLOW_CLOCK = SLOW_RATE = 128_000
DELAY_FRAMES = 7


def slow_chip(registers, model=AY):
    return set_up(Psg(model, SLOW_CLOCK, SLOW_RATE), registers)


def dac_levels(audio, ticks):
    """A slow chip's output in the middle of every span of `ticks`, with the 10 Hz high-pass undone."""
    audio = audio.astype(float)
    levels = audio + -np.expm1(-2 * np.pi * 10 / SLOW_RATE) * (np.cumsum(audio) - audio)
    return levels[DELAY_FRAMES + 4 * ticks :: 8 * ticks] / SWING


def flips(audio):
    """The ticks at which a slow chip's output changed sides."""
    return list(np.flatnonzero(np.diff(dac_levels(audio, 1) > 0.5)) + 1)


@pytest.mark.parametrize("rate", [22_050, 44_100, 48_000, 96_000, 192_000])
@pytest.mark.parametrize(("clock", "period"), [(CLOCK, 3421), (CLOCK, 254), (CLOCK, 14), (2_000_000, 284)])
def test_tone_pitch(rate, clock, period):
    audio = set_up(Psg(clock=clock, sample_rate=rate), scene([period])).render(rate)
    assert abs(cents(pitch(audio[rate // 4 :], rate), clock / 16 / period)) < 0.1


def test_no_drift_after_ten_minutes():
    chip = set_up(Psg(), scene([254]))
    for _ in range(600):
        chip.render(RATE)
    later = chip.render(RATE)
    # 600 s are a whole number of waves and this many cycles, so a new chip reaches the same phase there.
    ahead = 600 * CLOCK % (16 * 254) / CLOCK
    early = set_up(Psg(), scene([254])).render(2 * RATE)[RATE // 2 :][:RATE]
    hz = CLOCK / 16 / 254
    probe = np.hanning(RATE) * np.exp(-2j * np.pi * hz * np.arange(RATE) / RATE)
    assert abs(np.angle((later @ probe) / (early @ probe) / np.exp(2j * np.pi * hz * (ahead - 0.5)))) < 1e-4


@pytest.mark.parametrize("rate", [22_050, 32_000, 44_100, 48_000, 88_200, 123_156, 192_000])
@pytest.mark.parametrize("period", [61, 17])
def test_tones_do_not_alias(rate, period):
    assert inharmonic_db(Psg(sample_rate=rate), period, rate) < -85


@pytest.mark.parametrize("rate", [44_100, 48_000, 96_000, 123_156])
def test_treble_is_flat_to_18_khz(rate):
    audio = set_up(Psg(sample_rate=rate), scene([56])).render(rate)
    for harmonic in (1, 5, 9):
        level = level_at(audio, rate, harmonic * CLOCK / 16 / 56)
        assert abs(decibels(level / (SWING * 2 / np.pi / harmonic))) < 0.1


@pytest.mark.parametrize("period", [0, 1, 2, 3])
def test_ultrasonic_tones_are_silent(period):
    assert decibels(rms(set_up(Psg(), scene([period])).render(RATE)[RATE // 2 :]) / SWING) < -85


@pytest.mark.parametrize(
    "registers",
    [
        lambda period: scene([period]),
        lambda period: scene(noise=period),
        lambda period: scene(envelope=(period, 8), levels=ENVELOPED),
    ],
    ids=["tone", "noise", "envelope"],
)
def test_period_0_acts_as_1(registers):
    zero, one, two = (slow_chip(registers(period)).render(4000) for period in range(3))
    assert np.array_equal(zero, one)
    assert not np.array_equal(one, two)


@pytest.mark.parametrize(
    ("period", "expected"), [(20, [51, 71, 91]), (80, [80, 160, 240]), (200, [200, 400])]
)
def test_a_new_period_does_not_restart_the_count(period, expected):
    chip = slow_chip(scene([100]))
    before = chip.clock(50 * 8)
    chip.write(0, period)
    assert flips(np.concatenate([before, chip.clock(400 * 8)]))[:3] == expected


def test_a_muted_tone_keeps_its_phase():
    chip = slow_chip(scene([100]) | {MIXER: 0x3F, LEVEL: 0})
    before = chip.clock(250 * 8)
    assert flips(np.concatenate([before, set_up(chip, scene([100])).clock(200 * 8)])) == [300, 400]


def test_noise_is_the_17_bit_sequence():
    bits = dac_levels(slow_chip(scene(noise=1)).clock(16 * 140_000), 2) > 0.5
    expected, _ = max_len_seq(17, state=[1] + [0] * 16, length=len(bits), taps=[3])
    assert np.array_equal(bits, expected)
    assert np.array_equal(bits[131_071:], bits[: len(bits) - 131_071])


def test_tone_and_noise_are_anded():
    tone, noise, both = (
        dac_levels(slow_chip(registers).clock(40_000), 1) > 0.5
        for registers in (scene([7]), scene(noise=3), scene([7], noise=3))
    )
    assert both.any()
    assert np.array_equal(both, tone & noise)


SHAPES = ["\\__"] * 4 + ["/__"] * 4 + ["\\\\\\", "\\__", "\\/\\", "\\^^", "///", "/^^", "/\\/", "/__"]


@pytest.mark.parametrize(("model", "steps"), [(AY, 16), (YM, 32)])
def test_envelope_shapes(model, steps):
    def ramps(shape):
        audio = slow_chip(scene(envelope=(5, shape), levels=ENVELOPED), model).clock(3 * 256 * 5)
        return dac_levels(audio, 5 * 32 // steps)

    rise = ramps(13)[:steps]
    assert np.all(np.diff(rise[1:]) > 0.002)
    assert rise[steps // 16 - 1 :: steps // 16] == pytest.approx(volume_levels(model), abs=1e-4)
    pieces = {"/": rise, "\\": rise[::-1], "_": np.zeros(steps), "^": np.ones(steps)}
    for shape, picture in enumerate(SHAPES):
        assert ramps(shape) == pytest.approx(np.concatenate([pieces[sign] for sign in picture]), abs=1e-4)


@pytest.mark.parametrize("model", [AY, YM])
@pytest.mark.parametrize("ticks", [3, 7, 58, 1000])
def test_writing_the_same_shape_restarts_the_envelope(model, ticks):
    chip = slow_chip(scene(envelope=(5, 10), levels=ENVELOPED), model)
    start = chip.clock(8 * ticks)
    chip.write(SHAPE, 10)
    again = dac_levels(np.concatenate([start, chip.clock(4000)]), 1)[ticks:]
    fresh = dac_levels(slow_chip(scene(envelope=(5, 10), levels=ENVELOPED), model).clock(4000), 1)
    assert again[1:] == pytest.approx(fresh[1:], abs=1e-3)


def test_a_volume_write_is_heard_from_its_own_cycle():
    def step_after(cycles):
        chip = slow_chip(scene(levels=(0, 0, 0)))
        chip.clock(cycles)
        chip.write(LEVEL, 15)
        return chip.render(40)

    for cycles in range(1, 9):
        assert step_after(cycles) == pytest.approx(step_after(0), abs=1e-6)
    assert step_after(0)[20] == pytest.approx(SWING, rel=0.01)


@pytest.mark.parametrize(
    ("chip", "limit_db"), [("AY-3-8912 in a ZX Spectrum", 0.5), ("AY-3-8910 into 1 kohm", 1.25)]
)
def test_ay_levels_match_real_chips(shared, chip, limit_db):
    assert np.abs(decibels(volume_levels(AY)[1:] / measured_levels(shared)[chip][1:])).max() < limit_db


@pytest.mark.parametrize("model", [AY, YM])
@pytest.mark.parametrize("registers", [MUSIC, scene(noise=5), scene(envelope=(9, 12), levels=ENVELOPED)])
def test_spectrum_matches_ayumi(model, registers):
    def octaves(chip):
        hz, power = welch(set_up(chip, registers).render(4 * RATE), RATE, nperseg=4096)
        bands = np.array([power[(hz >= low) & (hz < 2 * low)].sum() for low in 500 * 2 ** np.arange(5)])
        return decibels(np.sqrt(bands / bands.sum()))

    assert octaves(Psg(model)) == pytest.approx(octaves(Ayumi(model)), abs=0.3)


def test_read_masks():
    def read_back(model):
        chip = set_up(Psg(model), dict.fromkeys(range(16), 0xFF))
        return bytes(map(chip.read, range(16))).hex(" ")

    assert read_back(AY) == read_back("AY-3-8912") == "ff 0f ff 0f ff 0f 1f ff 1f 1f 1f ff ff 0f ff ff"
    assert read_back("YM2149") == " ".join(["ff"] * 16)


@pytest.mark.parametrize(("layout", "lefts"), [("abc", [2, 1, 0]), ("ACB", [2, 0, 1])])
def test_stereo_places_the_channels(layout, lefts):
    for channel, left in enumerate(lefts):
        registers = scene([254, 339, 427], levels=15 * (np.arange(3) == channel))
        mono, stereo = (set_up(Psg(stereo=choice), registers).render(2000) for choice in (None, layout))
        assert stereo == pytest.approx(np.outer(mono, [left, 2 - left]), abs=1e-6)
    assert Psg(stereo=layout).clock(CLOCK).shape == (RATE, 2)


def test_silent_at_power_on_and_again_after_a_note():
    chip = Psg()
    assert not chip.render(1000).any()
    assert peak(set_up(chip, MUSIC).render(1000)) > SWING
    assert not set_up(chip, scene(levels=(0, 0, 0))).render(RATE)[RATE // 2 :].any()


def test_three_full_channels_fit_without_clipping():
    audio = set_up(Psg(), scene([254] * 3, levels=(15, 15, 15))).render(RATE)
    assert 0.9 < peak(audio) < 1
    assert abs(audio[RATE // 2 :].mean()) < 1e-3


def test_reset_is_power_on():
    chip = set_up(Psg(stereo="abc"), MUSIC)
    chip.clock(12_345)
    chip.reset()
    assert not any(map(chip.read, range(16)))
    assert np.array_equal(set_up(chip, MUSIC).render(2000), set_up(Psg(stereo="abc"), MUSIC).render(2000))


@pytest.mark.parametrize("rate", [22_050, 44_100, 192_000])
def test_clock_and_render_give_the_same_samples_for_any_split(rate):
    chip = set_up(Psg(sample_rate=rate), MUSIC)
    waits = np.random.default_rng(rate).integers(0, 2 ** np.tile(np.arange(14), 40))
    pieces = [chip.clock(cycles) for cycles in waits]
    assert np.array_equal(np.cumsum([len(piece) for piece in pieces]), np.cumsum(waits) * rate // CLOCK)
    audio = np.concatenate([*pieces, chip.render(0), chip.render(100)])
    assert audio.dtype == np.float32
    assert np.array_equal(audio, set_up(Psg(sample_rate=rate), MUSIC).render(len(audio)))


def random_writes(seed, count=1500):
    """Mostly volumes, as in sampled sound, and from none to thousands of cycles apart."""
    random = np.random.default_rng(seed)
    cycles = np.cumsum(random.integers(0, 2 ** random.integers(0, 13, count)))
    is_volume = random.random(count) < (0.5, 0.9, 0.99)[seed % 3]
    registers = np.where(is_volume, LEVEL + random.integers(0, 3, count), random.integers(0, 16, count))
    values = random.integers(0, 2 ** random.choice([2, 4, 4, 4, 8], count))
    values[(registers == MIXER) & (random.random(count) < 0.6)] = 0x3F
    return np.column_stack([cycles, registers, values])


@pytest.mark.parametrize("seed", range(24))
def test_timed_writes_equal_clock_and_write(seed):
    model, stereo = [(AY, None), (YM, None), (YM, "abc"), (AY, "acb")][seed % 4]
    clock, rate = [(CLOCK, RATE), (100_000, 192_000), (10_000_000, 22_050), (2_000_000, 44_100)][seed // 6]
    played, stepped = (set_up(Psg(model, clock, rate, stereo=stereo), MUSIC) for _ in range(2))
    for writes in random_writes(seed), random_writes(seed + 100):
        pieces = []
        for wait, (_, register, value) in zip(np.diff(writes[:, 0], prepend=0), writes, strict=True):
            pieces.append(stepped.clock(wait))
            stepped.write(register, value)
        pieces.append(stepped.clock(777))
        assert np.array_equal(played.play(writes, writes[-1, 0] + 777), np.concatenate(pieces))
    assert np.array_equal(played.render(500), stepped.render(500))


def test_timed_writes_end_at_the_last_which_is_made():
    chip = Psg()
    assert len(chip.play([(0, 0, 9), (CLOCK, LEVEL, 15)])) == RATE
    assert (chip.read(0), chip.read(LEVEL)) == (9, 15)
    assert (len(chip.play([])), len(chip.play([], CLOCK))) == (0, RATE)


def test_refused_writes_leave_the_chip_as_it_was():
    chip = set_up(Psg(), MUSIC)
    with pytest.raises(InputError, match=r"register of writes\[1\] .*0 to 15, not 16"):
        chip.play([(100, LEVEL, 0), (200, 16, 0)])
    assert np.array_equal(chip.render(500), set_up(Psg(), MUSIC).render(500))


def test_the_clock_can_glide_without_a_click():
    tables, chip = ffi.new("PsgTables *"), ffi.new("Psg *")
    lib.psg_tables_init(tables, lib.PSG_AY, RATE, lib.cpu_best_path())
    lib.psg_init(chip, tables, CLOCK)
    for register, value in scene([12]).items():  # only the fundamental lies below half the rate
        lib.psg_write(chip, register, value)
    blocks = np.empty((1000, 48), np.float32)
    for index, block in enumerate(blocks):
        lib.psg_set_clock(chip, round(CLOCK * np.interp(index, [250, 750], [1, 1.25])))
        lib.psg_render(chip, ffi.from_buffer("float[]", block), len(block))
    assert abs(cents(pitch(blocks[750:].ravel(), RATE), 1.25 * CLOCK / 16 / 12)) < 0.1
    hz, power = welch(blocks[200:].ravel(), RATE, window="blackmanharris", nperseg=1024)
    assert decibels(np.sqrt(power[(hz > 200) & (hz < 6000)].sum() / power.sum())) < -70


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Psg("sn76489"), "model .*ym2149.*sn76489"),
        (lambda: Psg(stereo="cab"), "stereo .*abc, acb"),
        (lambda: Psg(clock=0), "clock"),
        (lambda: Psg(sample_rate=8000), "sample_rate .*22050"),
        (lambda: Psg().write(16, 0), "register .*0 to 15"),
        (lambda: Psg().write(0, 256), "value .*0 to 255"),
        (lambda: Psg().read(-1), "register"),
        (lambda: Psg().render(-1), "frames"),
        (lambda: Psg().clock(1.5), "cycles"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(InputError, match=words):
        call()
