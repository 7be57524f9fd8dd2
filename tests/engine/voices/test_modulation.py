"""Step tables, LFOs, the modulation envelope and routes. Pitch shows most of them best."""

import numpy as np
import pytest

from tests.support.measure import band_level, centroid, decibels, level_at, rms
from tests.support.playing import PLAIN, RATE, SAW, TRIANGLE, between, note_track, notes_at

PSG = 'chip = "ay"\nenvelope = { attack = 0, decay = 0, sustain = 15, release = 0 }\n'


def route(source, target="pitch", amount=12, via="none"):
    return f'routes = [{{ source = "{source}", target = "{target}", amount = {amount}, via = "{via}" }}]\n'


def steps_of(audio, hz, count):
    """The middle of each step."""
    return [between(audio, (step + 0.25) / hz, (step + 0.9) / hz) for step in range(count)]


@pytest.mark.parametrize(("rate", "hz"), [(50, 50), (60, 60), (100, 100), ('"1/16"', 8)])
def test_a_table_runs_at_its_rate_from_its_loop_point_without_drift(play, rate, hz):
    player = play(TRIANGLE + f"tables.pitch = {{ steps = [12, 0, 4, 7], loop = 2, rate = {rate} }}")
    steps = np.arange(5 * hz)
    expected = np.where(steps == 0, 96, np.array([84, 88, 91])[(steps - 1) % 3])
    assert notes_at(player.on(84).listen(5.1), (steps + 0.55) / hz) == pytest.approx(expected, abs=0.15)


def test_a_table_without_a_loop_stays_on_its_last_step(play):
    assert play(TRIANGLE + "tables.pitch.steps = [12, 5]").on(60).note_heard() == pytest.approx(65, abs=0.01)


@pytest.mark.parametrize("key", [50, 80])
def test_a_fixed_step_ignores_the_key(play, key):
    audio = play(TRIANGLE + 'tables.pitch = { steps = ["A4", 0], rate = 5 }').on(key).listen(0.4)
    assert notes_at(audio, [0.1, 0.3]) == pytest.approx([69, key], abs=0.05)


def test_a_smooth_table_slides(play):
    audio = play(TRIANGLE + "tables.pitch = { steps = [0, 12], rate = 2, smooth = true }").on(69).listen(0.7)
    assert notes_at(audio, [0.25, 0.6]) == pytest.approx([75, 81], abs=0.1)


def test_a_table_follows_midi_clock(play):
    player = play(TRIANGLE + 'tables.pitch = { steps = [0, 12], loop = 1, rate = "1/8" }')
    for _ in range(24):
        player.send("clock").wait(60 / 150 / 24)
    audio = player.on(69).listen(1)
    assert notes_at(audio, [0.18, 0.22, 0.78, 0.82]) == pytest.approx([69, 81, 81, 69], abs=0.1)


@pytest.mark.parametrize("preset", [PLAIN, PSG])
def test_a_waveform_table(play, preset):
    table = 'tables.waveform = { steps = ["noise", "pulse", "pulse+release"], rate = 10 }'
    noise, tone, released = steps_of(play(preset + table).on(69).listen(0.3), 10, 3)
    assert level_at(tone, RATE, 440) > 1.1 * rms(tone)
    assert level_at(noise, RATE, 440) < 0.5 * rms(noise)
    assert level_at(released, RATE, 440) < 0.001 * rms(tone)


def test_a_pulse_width_table(play):
    audio = play(PLAIN + "tables.pulse_width = { steps = [0, -25], rate = 10 }").on(69).listen(0.2)
    square, narrow = (level_at(step, RATE, 880) for step in steps_of(audio, 10, 2))
    assert narrow > 30 * square


def test_cutoff_and_filter_mode_tables(play):
    tables = (
        "filter.cutoff = 500\ntables.cutoff = { steps = [0, 2, 2], rate = 10 }\n"
        'tables.filter_mode = { steps = ["lowpass", "lowpass", "highpass"], rate = 10 }'
    )
    dark, bright, thin = steps_of(play(SAW + tables).on(45).listen(0.3), 10, 3)
    assert band_level(bright, RATE, 5000, 8000) - band_level(dark, RATE, 5000, 8000) == pytest.approx(
        24, abs=2
    )
    assert level_at(thin, RATE, 110) < 0.02 * level_at(bright, RATE, 110)


def test_psg_level_and_noise_tables(play):
    audio = play(PSG + "tables.level = { steps = [15, 13, 0], rate = 5 }").on(69).listen(0.6)
    full, lower, off = (level_at(step, RATE, 440) for step in steps_of(audio, 5, 3))
    assert -6 < decibels(lower / full) < -3
    assert off < 0.001 * full
    noise = play(PSG + 'osc1.waveform = "noise"\ntables.noise_period = { steps = [1, 31], rate = 5 }').on(69)
    bright, dark = (centroid(step, RATE) for step in steps_of(noise.listen(0.4), 5, 2))
    assert bright > 1.5 * dark


def test_a_table_can_leave_oscillators_out(play):
    preset = TRIANGLE + 'osc2.waveform = "triangle"\ntables.pitch = { steps = [7], oscillators = [2] }'
    assert play(preset).on(60).keys_heard([60, 67]) == [60, 67]


@pytest.mark.parametrize("lfo", ["lfo1", "lfo2"])
@pytest.mark.parametrize(
    ("shape", "eighths"),
    [
        ("triangle", [0.5, 0.5, -0.5, -0.5]),
        ("sine", [0.707, 0.707, -0.707, -0.707]),
        ("ramp-up", [-0.75, -0.25, 0.25, 0.75]),
        ("ramp-down", [0.75, 0.25, -0.25, -0.75]),
        ("square", [1, 1, -1, -1]),
    ],
)
def test_lfo_shapes(play, lfo, shape, eighths):
    audio = (
        play(TRIANGLE + route(lfo, amount=4) + f'{lfo} = {{ shape = "{shape}", rate = 1 }}').on(81).listen(1)
    )
    assert notes_at(audio, np.array([1, 3, 5, 7]) / 8) == pytest.approx(81 + 4 * np.array(eighths), abs=0.05)


def test_sample_and_hold_holds_a_new_value_for_each_cycle(play):
    audio = play(TRIANGLE + route("lfo1") + 'lfo1 = { shape = "sample-hold", rate = 10 }').on(81).listen(2)
    early, late = (notes_at(audio, (np.arange(19) + part) / 10) for part in (0.3, 0.8))
    assert early == pytest.approx(late, abs=0.05)
    assert 4 < np.std(early) < 12


def test_an_lfo_waits_for_its_delay(play):
    times, notes = note_track(
        play(TRIANGLE + route("lfo1", amount=1) + "lfo1.delay = 400").on(81).listen(1.2)
    )
    assert np.ptp(notes[(times > 0.05) & (times < 0.39)]) < 0.05
    assert np.ptp(notes[(times > 0.7) & (times < 1.1)]) == pytest.approx(2, abs=0.1)


def test_the_modulation_envelope(play):
    envelope = "mod_envelope = { attack = 200, decay = 200, sustain = 50, release = 300 }"
    player = play(TRIANGLE.replace("release = 0", "release = 14") + route("mod_envelope") + envelope).on(69)
    assert notes_at(player.listen(0.6), [0.1, 0.5]) == pytest.approx([75, 75], abs=0.1)
    assert notes_at(player.off(69).listen(0.6), 0.5) == pytest.approx(69, abs=0.05)


@pytest.mark.parametrize(
    ("source", "act", "expected"),
    [
        ("velocity", lambda player: player.on(72, velocity=64), 72 + 12 * 64 / 127),
        ("key", lambda player: player.on(66), 72),
        ("wheel", lambda player: player.on(72).cc(1, 127), 84),
        ("pressure", lambda player: player.on(72).send("aftertouch", value=127), 84),
        ("pressure", lambda player: player.on(72).send("polytouch", note=72, value=127), 84),
        ("pressure", lambda player: player.on(72).send("polytouch", note=73, value=127), 72),
    ],
)
def test_the_players_sources(play, source, act, expected):
    player = act(play(TRIANGLE + route(source) + "vibrato.depth = 0"))
    assert player.note_heard() == pytest.approx(expected, abs=0.02)


def test_via_scales_a_route(play):
    player = play(TRIANGLE + route("velocity", via="wheel") + "vibrato.depth = 0").on(60, velocity=127)
    assert [player.note_heard(), player.cc(1, 64).note_heard()] == pytest.approx([60, 66], abs=0.02)


@pytest.mark.parametrize(
    ("target", "amount", "same_as"),
    [
        ("cutoff", 2, "filter.cutoff = 2000"),
        ("resonance", 12, "filter.cutoff = 500\nfilter.resonance = 12"),
        ("pulse_width", -30, "filter.cutoff = 500\nosc1.pulse_width = 20"),
        ("level", -12, "filter.cutoff = 500\nvoice.level = -12"),
        ("pan", 60, "filter.cutoff = 500\nvoice.pan = 60"),
    ],
)
def test_a_route_moves_its_target_by_its_amount(play, target, amount, same_as):
    routed, plain, expected = (
        play(PLAIN + extra).on(48, velocity=127).listen(0.2)
        for extra in (
            route("velocity", target, amount) + "filter.cutoff = 500",
            "filter.cutoff = 500",
            same_as,
        )
    )
    assert np.std(routed - expected) < 0.01 * np.std(plain - expected)


def test_osc3_as_a_vibrato(play):
    third = 'osc3 = { waveform = "triangle", fixed = 4, muted = true }'
    times, notes = note_track(play(TRIANGLE + route("osc3", amount=2) + third).on(81).listen(2))
    settled = notes[times > 0.1][:-20]
    assert np.ptp(settled) == pytest.approx(4, abs=0.15)
    assert np.count_nonzero(np.diff((settled > 82)[::20].astype(int)) > 0) in (7, 8)


def test_env3_as_a_sweep(play):
    third = 'osc3 = { waveform = "triangle", muted = true, attack = 10 }'
    audio = play(TRIANGLE + route("env3") + third).on(69).listen(0.8)
    assert notes_at(audio, [0.254, 0.7]) == pytest.approx([75, 81], abs=0.15)
