"""The SID's analogue half: filter, mixer, volume and output stage."""

from functools import partial

import numpy as np
import pytest

from synth import Sid
from tests.support.measure import band_level, decibels, level_at, peak, rms
from tests.support.sid_circuit import Circuit, high_pass_db
from tests.support.sid_scenes import (
    BANDPASS,
    CLOCK,
    FC_LO,
    FILT_EXT,
    GATE,
    HIGHPASS,
    LOWPASS,
    MODE_VOL,
    MODELS,
    PULSE,
    RATE,
    SAWTOOTH,
    TEST,
    TRIANGLE,
    VOICE_3_OFF,
    Residfp,
    set_filter,
    set_voice,
    steady_sound,
)
from tests.support.sid_sound import SCENES, cutoff_hz, gain_db, inharmonic_db, scene_distances_db

FC_FOR_1500_HZ = {"6581": 1100, "8580": 220}
both_models = pytest.mark.parametrize("model", MODELS)


def voice_level(model, voice=0, sustain=15, **settings):
    chip = Sid(model)
    set_filter(chip, **settings)
    set_voice(chip, voice, 50_000, TRIANGLE | GATE, sustain_release=sustain << 4)
    return rms(steady_sound(chip, 0.1))


def sine_through(chip, hz, amplitude):
    return chip.render(RATE, ext_in=amplitude * np.sin(2 * np.pi * hz / RATE * np.arange(RATE)))[RATE // 2 :]


@pytest.mark.parametrize(("model", "tolerance"), [("6581", 1.5), ("8580", 0.5)])
@pytest.mark.parametrize(
    ("mode", "hz", "slope"),
    [(LOWPASS, 4500, -12), (BANDPASS, 4500, -6), (BANDPASS, 300, 6)],
)
def test_slopes_in_db_per_octave(model, tolerance, mode, hz, slope):
    gain = partial(gain_db, model, fc=FC_FOR_1500_HZ[model], mode=mode)
    assert gain(2 * hz) - gain(hz) == pytest.approx(slope, abs=tolerance)


@pytest.mark.parametrize(("model", "leak"), [("6581", 1 / 5), ("8580", 0)])
def test_the_high_pass_falls_by_12_db_an_octave_until_its_integrators_leak(model, leak):
    gain = partial(gain_db, model, fc=FC_FOR_1500_HZ[model], mode=HIGHPASS)
    for hz in 175, 350:
        below, above = ((octave / 1500) ** 2 + leak**2 for octave in (hz, 2 * hz))
        assert gain(2 * hz) - gain(hz) == pytest.approx(20 * np.log10(above / below), abs=0.5)


@pytest.mark.parametrize(("fc", "mean_gap"), [(1230, 3), (1506, 1.2)])
def test_a_loud_6581_high_pass_follows_a_circuit_of_the_measured_amplifiers(shared, fc, mean_gap):
    gaps = np.abs(high_pass_db(Sid, fc) - Circuit(shared).high_pass_db(cutoff_hz(Sid, fc)))
    assert gaps[0] < 2.5
    assert gaps.mean() < mean_gap


@both_models
def test_low_pass_with_high_pass_makes_a_notch(model):
    gain = partial(gain_db, model, fc=FC_FOR_1500_HZ[model], mode=LOWPASS | HIGHPASS)
    assert min(map(gain, range(1200, 2000, 100))) < min(gain(100), gain(15_000)) - 10


@pytest.mark.parametrize(("model", "most_db"), [("6581", 9), ("8580", 11.3)])
def test_each_step_of_resonance_raises_the_peak(model, most_db):
    gains = [gain_db(model, 1500, fc=FC_FOR_1500_HZ[model], mode=BANDPASS, resonance=r) for r in range(16)]
    assert np.all(np.diff(gains) > 0.2)
    assert gains[-1] - gains[0] == pytest.approx(most_db, abs=0.5)


def test_only_three_bits_of_the_low_cutoff_register_count():
    def level(low_byte):
        chip = Sid("8580")
        set_filter(chip, 16, routing=FILT_EXT, mode=LOWPASS)
        chip.write(FC_LO, low_byte)
        return rms(sine_through(chip, 1000, 0.5))

    assert level(0xF8) == level(0) < level(1) < level(7)


@both_models
@pytest.mark.parametrize("voice", range(3))
def test_each_routing_bit_sends_its_own_voice_through_the_filter(model, voice):
    level = partial(voice_level, model, voice, fc=30)
    assert level(routing=1 << voice, mode=LOWPASS) < level() / 10
    assert level(routing=1 << voice) < 1e-5
    assert level(routing=15 ^ 1 << voice, mode=LOWPASS) == pytest.approx(level(), rel=0.1)


@both_models
def test_3off_mutes_voice_3_only_where_it_bypasses_the_filter(model):
    assert voice_level(model, 2, mode=VOICE_3_OFF) < 1e-5
    assert voice_level(model, 0, mode=VOICE_3_OFF) > 0.05
    assert voice_level(model, 2, fc=2047, routing=4, mode=VOICE_3_OFF | LOWPASS) > 0.03


@both_models
def test_volume_is_linear(model):
    levels = np.array([voice_level(model, volume=volume) for volume in range(16)])
    assert levels / levels[-1] == pytest.approx(np.arange(16) / 15, abs=0.005)


def test_samples_written_to_the_volume_are_loud_on_the_6581_and_faint_on_the_8580():
    def level(model):
        chip, audio = Sid(model), []
        for volume in np.round(7.5 + 7.5 * np.sin(np.arange(2000) * np.pi / 8)):
            chip.write(MODE_VOL, volume)
            audio.append(chip.clock(CLOCK // 8000))
        return level_at(np.concatenate(audio), RATE, 500)

    assert level("6581") > 0.1
    assert 0 < level("8580") < level("6581") / 10


def test_the_6581s_envelope_thumps_because_its_waveforms_are_off_centre():
    def thump(model):
        chip = Sid(model)
        set_filter(chip)
        chip.clock(CLOCK)
        set_voice(chip, 0, 0xFFFF, TRIANGLE | GATE)
        return peak(np.convolve(chip.render(2000), np.hanning(200) / 100))

    assert thump("6581") > 10 * thump("8580")


def test_the_6581s_waveform_dac_steps_back_at_the_major_carry():
    def step_at_half(model):
        chip = Sid(model)
        set_filter(chip)
        set_voice(chip, 0, 16, SAWTOOTH | TEST | GATE)
        chip.clock(CLOCK)
        set_voice(chip, 0, 16, SAWTOOTH | GATE)
        chip.clock(2**19 - 1000)
        audio = chip.render(200)
        return (audio - audio[0]).min()

    assert step_at_half("6581") < -0.005
    assert step_at_half("8580") > -0.0002


def test_the_6581s_cutoff_dips_at_1024_and_rises_with_brightness():
    assert cutoff_hz(Sid, 1024) < 0.9 * cutoff_hz(Sid, 1023)
    cutoffs = [cutoff_hz(partial(Sid, brightness=brightness), 1024) for brightness in (0, 0.25, 0.5, 0.75, 1)]
    assert cutoffs == sorted(cutoffs)
    assert cutoffs[0] < 400
    assert cutoffs[-1] > 15_000


def test_loud_input_distorts_in_the_6581s_filter_but_not_in_the_8580s():
    def distortion_db(model, amplitude):
        chip = Sid(model)
        set_filter(chip, FC_FOR_1500_HZ[model], 8, FILT_EXT, LOWPASS)
        audio = sine_through(chip, 700, amplitude)
        return band_level(audio, RATE, 1000, 20_000) - band_level(audio, RATE, 600, 800)

    assert distortion_db("6581", 0.01) < -45
    assert distortion_db("6581", 0.6) > -26
    assert distortion_db("8580", 0.6) < -70


@pytest.mark.parametrize(
    ("frequency", "harmonic"), [(272, 1), (1700, 1), (17000, 5), (17000, 10), (17000, 16)]
)
def test_the_output_stage_has_corners_at_16_hz_and_16_khz(frequency, harmonic):
    chip, hz = Sid("8580"), harmonic * frequency * CLOCK / 2**24
    set_filter(chip)
    set_voice(chip, 0, frequency, SAWTOOTH | GATE)
    at_the_pin = 0.25 / np.pi / harmonic
    expected = -10 * np.log10((1 + (15.9 / hz) ** 2) * (1 + (hz / 15_900) ** 2))
    assert decibels(level_at(steady_sound(chip), RATE, hz) / at_the_pin) == pytest.approx(expected, abs=0.3)


@both_models
def test_offsets_do_not_reach_the_output(model):
    chip = Sid(model)
    set_filter(chip)
    set_voice(chip, 0, 7000, PULSE | GATE, width=0x100)
    assert abs(steady_sound(chip).mean()) < 1e-4


@both_models
def test_a_sawtooth_aliases_no_more_than_residfps(model):
    assert inharmonic_db(Sid(model)) == pytest.approx(inharmonic_db(Residfp(model)), abs=1)


@pytest.mark.parametrize(("model", "filtered_limit"), [("6581", 3), ("8580", 2)])
def test_third_octave_levels_are_close_to_residfps(model, filtered_limit):
    distances = scene_distances_db(model, peer_fcs=[600])
    assert max(distance for name, distance in distances.items() if not SCENES[name].mode) < 2
    assert np.mean([distance for name, distance in distances.items() if SCENES[name].mode]) < filtered_limit
    assert distances["high-pass"] < filtered_limit
