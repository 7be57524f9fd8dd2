"""The SID's oscillators and envelopes, in the audio and in OSC3 and ENV3."""

import numpy as np
import pytest

from synth import Sid
from tests.support.measure import band_level, decibels, envelope, level_at, peak, pitch
from tests.support.sid_hardware import read_each_cycle
from tests.support.sid_scenes import (
    ATTACK_DECAY,
    CLOCK,
    CONTROL,
    ENV3,
    GATE,
    MODELS,
    NOISE,
    OSC3,
    PULSE,
    RATE,
    RING,
    SAWTOOTH,
    SUSTAIN_RELEASE,
    SYNC,
    TEST,
    TRIANGLE,
    VOICE_3,
    VOICE_STRIDE,
    set_filter,
    set_voice,
    steady_sound,
)

# From the data sheet, for a clock of 1 MHz. Decay and release take three times as long.
ATTACK_MS = [2, 8, 16, 24, 38, 56, 68, 80, 100, 250, 500, 800, 1000, 3000, 5000, 8000]
HARMONICS = np.arange(1, 8)
both_models = pytest.mark.parametrize("model", MODELS)
each_voice = pytest.mark.parametrize("voice", range(3))


def hz_of(frequency):
    return frequency * CLOCK / 2**24


def ready_chip(model="8580", clock=CLOCK):
    """At full volume, with the envelopes at rest."""
    chip = Sid(model, clock)
    set_filter(chip)
    chip.clock(clock // 2)
    return chip


def tone(control, frequency=3000, voice=0, model="8580", source_frequency=0, source_control=0, **settings):
    chip = ready_chip(model)
    set_voice(chip, (voice - 1) % 3, source_frequency, source_control)
    set_voice(chip, voice, frequency, control | GATE, **settings)
    return steady_sound(chip, 0.5)


def started_from_zero(model, frequency, control, **settings):
    chip = Sid(model)
    set_voice(chip, 2, frequency, control | TEST, **settings)
    chip.clock(10)
    chip.write(VOICE_3 + CONTROL, control)
    return chip


def cycles_until_level(chip, level, step):
    for cycles in range(0, 2000 * step, step):
        if chip.read(ENV3) == level:
            return cycles
        chip.clock(step)
    pytest.fail(f"ENV3 never read {level}")


@each_voice
@pytest.mark.parametrize(
    ("control", "width", "series"),
    [
        (SAWTOOTH, 0, 1 / HARMONICS),
        (TRIANGLE, 0, HARMONICS % 2 / HARMONICS**2),
        *((PULSE, w, abs(np.sin(np.pi * HARMONICS * w / 4096)) / HARMONICS) for w in (0x800, 0x400, 0x1C7)),
    ],
)
def test_waveforms_have_their_harmonics(voice, control, width, series):
    audio = tone(control, voice=voice, width=width)
    levels = np.array([level_at(audio, RATE, hz) for hz in hz_of(3000) * HARMONICS])
    assert levels / levels[0] == pytest.approx(series / series[0], abs=0.008)


def test_pulse_width_0_is_silent_and_its_top_four_bits_are_unused():
    assert peak(tone(PULSE, width=0)) < 1e-5
    assert np.array_equal(tone(PULSE, width=0xF400), tone(PULSE, width=0x400))


def test_noise_is_broad_and_brightens_with_the_frequency():
    slow, fast = tone(NOISE, 0x0800), tone(NOISE, 0xFFFF)
    assert np.ptp([band_level(fast, RATE, hz, hz + 1000) for hz in range(200, 5000, 1000)]) < 6
    assert band_level(slow, RATE, 50, 500) > band_level(fast, RATE, 50, 500) + 6
    assert band_level(slow, RATE, 5000, 15_000) < band_level(fast, RATE, 5000, 15_000) - 6


@both_models
def test_noise_follows_the_23_bit_shift_register(model):
    chip, register = Sid(model), 0x7FFFFE
    set_voice(chip, 2, 0x8000, NOISE)  # a shift every 32 cycles
    chip.clock(1)
    for _ in range(500):
        taps = [register >> bit & 1 for bit in (20, 18, 14, 11, 9, 5, 2, 0)]
        assert chip.read(OSC3) == np.packbits(taps)[0]
        register = (register << 1 | (register >> 22 ^ register >> 17) & 1) & 0x7FFFFF
        chip.clock(32)


@both_models
def test_noise_with_another_waveform_locks_up_until_test_frees_it(model):
    chip = Sid(model)
    set_voice(chip, 2, 0x8000, NOISE | TRIANGLE)
    chip.clock(5000)
    chip.write(VOICE_3 + CONTROL, NOISE)
    assert not read_each_cycle(chip, OSC3, 2000).any()
    chip.write(VOICE_3 + CONTROL, NOISE | TEST)
    chip.clock(20_000)
    assert chip.read(OSC3) == 0
    chip.clock(12_000_000)
    assert chip.read(OSC3) == 0xFF


@pytest.mark.parametrize(("model", "delay"), [("6581", 0), ("8580", 1)])
def test_osc3_shows_the_sawtooth_a_cycle_later_on_the_8580(model, delay):
    readings = read_each_cycle(started_from_zero(model, 0x8000, SAWTOOTH), OSC3, 1000)
    assert list(readings[delay:]) == [cycle // 2 % 256 for cycle in range(1000 - delay)]


@both_models
@pytest.mark.parametrize("control", [0x30, 0x50, 0x60, 0x70])
def test_combined_waveforms_are_a_thinned_and_of_their_parts(model, control):
    readings = read_each_cycle(started_from_zero(model, 0x1000, control, width=0), OSC3, 2048)
    phases = np.maximum(np.arange(2048) - (model == "8580"), 0)
    joined = (phases << 1 if control & TRIANGLE else 0xFFF) & (phases if control & SAWTOOTH else 0xFFF)
    assert not (readings & ~(joined >> 4)).any()
    assert 0 < readings.sum() < 0.7 * (joined >> 4).sum()


@pytest.mark.parametrize(("model", "multiple"), [("6581", 2), ("8580", 1)])
def test_a_sawtooth_combination_sounds_an_octave_up_on_the_6581(model, multiple):
    audio = tone(PULSE | SAWTOOTH, model=model, width=0)
    assert pitch(audio, RATE) == pytest.approx(multiple * hz_of(3000), rel=0.002)


@both_models
def test_with_no_waveform_the_last_value_floats_and_then_drains(model):
    chip = started_from_zero(model, 0x1000, SAWTOOTH)
    chip.clock(0xC88)
    chip.write(VOICE_3 + CONTROL, 0)
    chip.clock(50_000)
    assert chip.read(OSC3) == 0xC8
    chip.clock(2_000_000)
    assert chip.read(OSC3) == 0


@both_models
@pytest.mark.parametrize(("waveform", "reading"), [(SAWTOOTH, 0), (TRIANGLE, 0), (PULSE, 255)])
def test_test_holds_the_oscillator(model, waveform, reading):
    chip = ready_chip(model)
    set_voice(chip, 2, 9000, waveform | TEST | GATE)
    assert peak(steady_sound(chip, 0.1)) < 1e-5
    assert chip.read(OSC3) == reading


@both_models
@each_voice
def test_sync_takes_the_pitch_of_the_voice_before(model, voice):
    audio = tone(SAWTOOTH | SYNC, 7100, voice, model, source_frequency=3000)
    assert pitch(audio, RATE) == pytest.approx(hz_of(3000), rel=0.001)
    assert level_at(audio, RATE, hz_of(7100)) < level_at(audio, RATE, hz_of(6000)) / 100


@each_voice
@pytest.mark.parametrize("others", [TRIANGLE, PULSE, PULSE | TRIANGLE, NOISE])
def test_a_6581_source_whose_top_bit_is_pulled_down_does_not_sync(voice, others):
    source = {"source_frequency": 3000, "source_control": SAWTOOTH | others}
    assert np.array_equal(*(tone(SAWTOOTH | sync, 7100, voice, "6581", **source) for sync in (0, SYNC)))


@pytest.mark.parametrize(
    ("model", "waveform"),
    [
        ("6581", SAWTOOTH),
        ("6581", PULSE | TRIANGLE),
        ("8580", SAWTOOTH | TRIANGLE),
        ("8580", SAWTOOTH | PULSE),
    ],
)
def test_every_other_source_syncs_at_its_own_pitch(model, waveform):
    audio = tone(SAWTOOTH | SYNC, 7100, 1, model, source_frequency=3000, source_control=waveform)
    assert pitch(audio, RATE) == pytest.approx(hz_of(3000), rel=0.001)


@both_models
@each_voice
def test_ring_modulation_gives_sum_and_difference_tones(model, voice):
    audio = tone(TRIANGLE | RING, 10_000, voice, model, source_frequency=1700)
    below, carrier, above = (decibels(level_at(audio, RATE, hz_of(f))) for f in (8300, 10_000, 11_700))
    assert below == pytest.approx(above, abs=0.5)
    assert carrier < below - 30


def test_ring_leaves_the_sawtooth_alone():
    assert np.array_equal(*(tone(SAWTOOTH | ring, source_frequency=1700) for ring in (0, RING)))


@pytest.mark.parametrize(("rate", "attack_ms"), list(enumerate(ATTACK_MS)))
def test_envelope_times_follow_the_data_sheet(rate, attack_ms):
    chip, step = ready_chip(), attack_ms * 2
    # The chip's shortest period is 9 cycles, where the data sheet's 2 ms would need 8.
    cycles = pytest.approx(attack_ms * 1000, rel=0.16 if rate == 0 else 0.03)
    set_voice(chip, 2, 0, GATE, attack_decay=rate * 0x11, sustain_release=rate)
    assert cycles_until_level(chip, 255, step) == cycles
    assert cycles_until_level(chip, 0, step) / 3 == cycles
    chip = ready_chip()
    set_voice(chip, 2, 0, GATE, attack_decay=rate * 0x11, sustain_release=0xF0 | rate)
    chip.clock(attack_ms * 1300)
    chip.write(VOICE_3 + CONTROL, 0)
    assert cycles_until_level(chip, 0, step) / 3 == cycles


@each_voice
def test_the_envelope_shapes_the_audio(voice):
    chip = ready_chip(clock=1_000_000)
    set_voice(chip, voice, 30_000, TRIANGLE | GATE, attack_decay=0x98, sustain_release=0x89)
    held = chip.render(RATE)
    chip.write(voice * VOICE_STRIDE + CONTROL, TRIANGLE)
    swing = envelope(np.concatenate([held, chip.render(RATE)]), 100)
    levels = {ms: swing[ms * RATE // 1000] / swing.max() for ms in (125, 250, 900, 1650, 1800)}
    assert levels == pytest.approx({125: 0.5, 250: 1, 900: 8 / 15, 1650: 0, 1800: 0}, abs=0.02)


@pytest.mark.parametrize("sustain", range(16))
def test_sustain_levels(sustain):
    chip = ready_chip()
    set_voice(chip, 2, 0, GATE, sustain_release=sustain << 4)
    chip.clock(50_000)
    assert chip.read(ENV3) == 17 * sustain


def test_raising_sustain_lets_the_decay_run_out():
    chip = ready_chip()
    set_voice(chip, 2, 0, GATE, sustain_release=0x80)
    chip.clock(50_000)
    chip.write(VOICE_3 + SUSTAIN_RELEASE, 0x90)
    chip.clock(50_000)
    assert chip.read(ENV3) == 0


def test_a_shorter_period_set_too_late_waits_for_the_counter_to_wrap():
    chip = ready_chip()
    set_voice(chip, 2, 0, GATE, attack_decay=0xFF)
    chip.clock(1000)
    chip.write(VOICE_3 + ATTACK_DECAY, 0)
    assert cycles_until_level(chip, 255, 20) == pytest.approx(32767 - 1000 + 255 * 9, abs=40)


@pytest.mark.parametrize("phase", range(9))
def test_an_attack_from_silence_starts_at_the_bottom_whenever_the_gate_rises(phase):
    chip = ready_chip()
    chip.clock(phase)
    set_voice(chip, 2, 0, GATE, attack_decay=0xA0)
    assert read_each_cycle(chip, ENV3, 100).max() <= 1
