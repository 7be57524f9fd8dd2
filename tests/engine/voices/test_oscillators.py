"""What one note's three oscillators, or its PSG, can do."""

import numpy as np
import pytest

from tests.support.measure import band_level, centroid, decibels, level_at, note_hz, peak, rms, spectrum
from tests.support.playing import PLAIN, RATE, SAW, TRIANGLE, between, note_of

PSG = 'chip = "ym2149"\nenvelope = { attack = 0, decay = 0, sustain = 15, release = 0 }\n'


def strongest_hz(audio):
    hz, amplitudes = spectrum(audio, RATE)
    return hz[np.argmax(amplitudes)]


def test_each_has_its_own_interval_and_envelope(play):
    player = play(
        TRIANGLE
        + 'osc2 = { waveform = "triangle", interval = 7, decay = 5, sustain = 0 }\n'
        + 'osc3 = { waveform = "triangle", interval = 16, attack = 11 }\n'
    ).on(60)
    early, late = player.listen(0.06), player.wait(1).listen(0.06)
    levels = np.array([[level_at(part, RATE, note_hz(n)) for n in (60, 67, 76)] for part in (early, late)])
    assert (levels > 0.03).tolist() == [[True, True, False], [True, False, True]]


def test_detune(play):
    assert play(TRIANGLE + "osc1.detune = -30").on(69).note_heard() == pytest.approx(68.7, abs=0.01)


def test_each_has_its_own_pulse_width(play):
    audio = play(PLAIN + 'osc2 = { waveform = "pulse", interval = 1, pulse_width = 25 }').on(57).listen(1)
    square, narrow = (level_at(audio, RATE, 2 * note_hz(note)) for note in (57, 58))
    assert narrow > 30 * square


@pytest.mark.parametrize("chip", ["6581", "8580"])
@pytest.mark.parametrize("note", [45, 57, 62, 70])
def test_a_muted_sync_source_follows_the_note(play, chip, note):
    preset = SAW.replace("8580", chip) + "osc1.sync = true\nosc1.interval = 16.4\nosc3.muted = true\n"
    audio = play(preset).on(note).wait(0.1).listen(0.5)
    hz, amplitudes = spectrum(audio, RATE)
    harmonic = np.abs(hz / note_hz(note) - np.round(hz / note_hz(note))) * note_hz(note) < 15
    low = hz < 3000
    assert np.sum(amplitudes[low & ~harmonic] ** 2) < 0.01 * np.sum(amplitudes[low] ** 2)
    assert strongest_hz(audio) > 1.9 * note_hz(note)


@pytest.mark.parametrize("note", [57, 64])
def test_a_muted_ring_source_follows_the_note(play, note):
    player = play(TRIANGLE + "osc1.ring = true\nosc3 = { interval = -19.5, muted = true }").on(note)
    audio = player.wait(0.1).listen(0.5)
    carrier, source = note_hz(note), note_hz(note - 19.5)
    assert min(level_at(audio, RATE, carrier + side * source) for side in (-1, 1)) > 0.05
    assert level_at(audio, RATE, source) < 0.01


def test_a_fixed_oscillator_ignores_the_key_and_the_wheel(play):
    assert play(TRIANGLE + "osc1.fixed = 440").on(40).bend(1).note_heard() == pytest.approx(69, abs=0.01)


def test_an_oscillator_can_pass_the_filter_by(play):
    dark, bypassed = (
        play(SAW + f"filter.cutoff = 200\nosc1.filtered = {filtered}").on(48).listen(0.3)
        for filtered in ("true", "false")
    )
    assert band_level(bypassed, RATE, 2000, 8000) > band_level(dark, RATE, 2000, 8000) + 30


def test_key_tracking_keeps_the_tone_across_octaves(play):
    clips = [
        play(SAW + "filter = { cutoff = 500, key_tracking = 100 }").on(note).wait(0.1).listen(0.3)
        for note in (48, 72)
    ]
    low, high = (
        decibels(level_at(clip, RATE, 5 * note_hz(note)) / level_at(clip, RATE, note_hz(note)))
        for clip, note in zip(clips, (48, 72), strict=True)
    )
    assert high == pytest.approx(low, abs=1.5)


@pytest.mark.parametrize("waveform", ["saw", "triangle"])
@pytest.mark.parametrize("note", [28, 40, 47, 60])
def test_the_buzzers_period_tracks_the_note(play, waveform, note):
    preset = PSG + f'osc1.waveform = "{waveform}"\n'
    assert play(preset).on(note).note_heard(0.6) == pytest.approx(note, abs=0.7)
    exact = play(preset + "psg.exact_tuning = true").on(note)
    assert exact.note_heard(0.6) == pytest.approx(note, abs=0.02)


def test_the_buzzer_is_a_ramp_and_not_a_square(play):
    audio = play(PSG + 'osc1.waveform = "saw"\npsg.exact_tuning = true').on(45).wait(0.1).listen(0.5)
    assert level_at(audio, RATE, 220) > 0.4 * level_at(audio, RATE, 110)


@pytest.mark.parametrize("waveform", ["pulse", "saw"])
def test_the_psg_has_an_adsr(play, waveform):
    envelope = "envelope = { attack = 10, decay = 8, sustain = 5, release = 9 }\n"
    player = play(f'chip = "ay"\nosc1.waveform = "{waveform}"\n' + envelope).on(57)
    held, released = player.listen(1.2), player.off(57).listen(1)
    levels = [rms(between(held, start, start + 0.04)) for start in (0.1, 0.46, 1.1)]
    assert levels[0] / levels[1] == pytest.approx(0.25, abs=0.1)
    assert levels[2] / levels[1] == pytest.approx(1 / 3, abs=0.1)
    assert 0 < rms(between(released, 0.1, 0.14)) < 0.7 * levels[2]
    assert peak(between(released, 0.8, 1)) == 0


def test_psg_noise_darkens_with_its_period(play):
    bright, dark = (
        centroid(play(PSG + f'osc1.waveform = "noise"\npsg.noise_period = {period}').on(60).listen(0.3), RATE)
        for period in (1, 31)
    )
    assert bright > 1.5 * dark


def test_transpose(play):
    assert note_of(play(TRIANGLE + "voice.transpose = -12").on(69).listen(0.4)) == pytest.approx(57, abs=0.01)
