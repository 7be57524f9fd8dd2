"""Every run in our own hosts also fails if the plugin allocates while it processes."""

import numpy as np
import pytest

from synth.cli.main import main
from synth.plugin.knobs import knobs
from synth.sound.programs import FACTORY_PROGRAMS
from tests.support.measure import centroid, decibels, peak
from tests.support.playing import TRIANGLE, note_of, onset, onsets, random_message
from tests.support.plugin_hosts import RATE, Song
from tests.support.plugin_phrase import phrase, rendered

SCRIPTED = pytest.mark.parametrize("kind", ["clap", "lv2"])
A4 = [(0, [0x90, 69, 100])]


@pytest.mark.parametrize("preset", ["pulse-lead", "violin", "psg-noise", "general-midi"])
def test_a_phrase_equals_its_render(session, tmp_path, preset):
    audio = session(preset).play(phrase(), RATE).audio()
    assert peak(audio) > 0.05
    assert decibels(peak(audio - rendered(tmp_path, preset))) < -90


@SCRIPTED
def test_every_factory_preset_equals_its_render(session, tmp_path, kind):
    presets = FACTORY_PROGRAMS[kind == "lv2" :: 2]
    player = session(rate=24000)
    for preset in presets:
        player.restart(24000).choose(preset).play(phrase(24000), 24000)
    for preset, audio in zip(presets, player.audio().reshape(len(presets), -1, 2), strict=True):
        assert decibels(peak(audio - rendered(tmp_path, preset, 24000))) < -90, preset


@pytest.mark.parametrize("frame", [1, 511, 512, 777])
def test_a_note_starts_at_its_frame_after_silence(scripted, frame):
    audio = scripted("organ").play([(frame, [0x90, 69, 100])], 2000).audio()
    assert peak(audio[:frame]) == 0
    at_zero = scripted("organ").play(A4, 2000).audio()
    assert onset(audio) * RATE - frame == pytest.approx(onset(at_zero) * RATE, abs=1)
    assert onset(at_zero) < 0.002


def test_the_block_size_may_change_and_changes_nothing(session):
    uneven = session("violin").play(phrase(), RATE, blocks=(1, 500, 17, 300, 64)).audio()
    assert np.array_equal(uneven, session("violin").play(phrase(), RATE, blocks=(20,)).audio())


def test_a_block_may_be_long(scripted):
    audio = scripted("violin").play(A4, RATE, blocks=(4096,)).audio()
    assert np.array_equal(audio, scripted("violin").play(A4, RATE).audio())


@pytest.mark.parametrize("rate", [8000, 44100, 96000, 384000])
def test_the_sample_rate_may_change(scripted, rate):
    audio = scripted("organ").play(A4, 1000).restart(rate).play(A4, rate // 2).audio()[1000:]
    assert note_of(audio, rate) == pytest.approx(69, abs=0.01)
    assert np.array_equal(audio, scripted("organ", rate).play(A4, rate // 2).audio())


def test_activating_clears_the_voices(scripted):
    audio = scripted("cymbal").play(phrase()[:6], 12000).restart().play(phrase(), RATE).audio()
    assert np.array_equal(audio[12000:], scripted("cymbal").play(phrase(), RATE).audio())


def test_automating_cutoff_changes_the_spectrum_of_a_held_note(session):
    player = session("pulse-lead").play(A4, 24000)
    for octaves in (-2, -4, 0):
        player.set("filter_cutoff", octaves).play([], 24000)
    own, darker, darkest, back = (centroid(part[12000:], RATE) for part in player.audio().reshape(4, -1, 2))
    assert darkest < 0.8 * darker < 0.64 * own
    assert back == pytest.approx(own, rel=0.05)


def test_knobs_give_what_a_preset_with_those_values_gives(scripted, tmp_path, play):
    (tmp_path / "own.toml").write_text(TRIANGLE + "filter.cutoff = 1000")
    assert main(["presets", "export", str(tmp_path / "own.toml")]) == 0
    player = scripted().set("user_preset", 1).set("chip", 1).set("osc2_waveform", 3).set("osc2_interval", -12)
    audio = player.set("filter_cutoff", 3.5).set("osc2_attack", 7).play(A4, 9600).audio()
    osc2 = 'osc2 = { waveform = "saw", interval = -12, attack = 5 }'
    expected = play(TRIANGLE.replace("8580", "6581") + f"filter.cutoff = {1000 * 2**3.5}\n{osc2}").on(69)
    assert decibels(peak(audio - expected.listen(0.2))) < -90


def test_the_arpeggiator_follows_the_tempo_of_a_stopped_host(own_sound):
    player = own_sound(TRIANGLE + 'arpeggiator.pattern = "up"')
    audio = player.play([(0, Song(tempo=90, playing=False)), *A4], RATE).audio()
    assert onsets(audio) == pytest.approx(np.arange(6) / 6, abs=0.002)


def test_eight_instances_do_not_affect_each_other(scripted, hosts):
    presets = ["violin", "cymbal", "piano", "organ", "saw-bass", "psg-square", "psg-noise", "cymbal"]
    chord = [(10, [0x90, note, 100]) for note in (57, 64)]
    together = scripted(presets[0])
    for number, preset in enumerate(presets[1:], 1):
        together.open().choose(preset).set("voice_transpose", number)
    for events in (chord, [], []):
        for number in range(8):
            together.use(number).play(events, 2048)
    turns = together.audio().reshape(3, 8, -1, 2)
    for number, preset in enumerate(presets):
        alone = hosts["clap"](preset).set("voice_transpose", number).play(chord, 3 * 2048).audio()
        assert np.array_equal(turns[:, number].reshape(-1, 2), alone)


@pytest.mark.parametrize("seed", range(3))
def test_random_knobs_and_midi_allocate_nothing_and_stay_within_full_scale(scripted, seed):
    generator, player, all_knobs = np.random.default_rng(seed), scripted(), knobs()
    for _ in range(300):
        knob = all_knobs[generator.integers(len(all_knobs)) if generator.random() < 0.9 else 0]
        player.set(knob.symbol, generator.uniform(knob.low - 1, knob.high + 1))
        player.play([(frame, random_message(generator).bytes()) for frame in (3, 50)], 64)
    audio = player.audio()
    assert 0 < peak(audio) <= 1


def test_the_host_would_notice_an_allocation(scripted):
    assert b"used the allocator" in scripted().say("allocate").run().stderr


def test_a_crowded_block_loses_no_note_off(scripted):
    events = [(frame // 4, [0x80 if frame % 2 else 0x90, 40 + frame // 2 % 50, 100]) for frame in range(2000)]
    audio = scripted("organ").play(events, 9600).audio()
    assert peak(audio[:1000]) > 0.05
    assert peak(audio[4800:]) == 0
