"""The host's transport, as each format tells of it."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.measure import peak
from tests.support.playing import TRIANGLE, notes_at, onsets
from tests.support.plugin_hosts import RATE, Song

KEY = [0x90, 84, 100]
PEDALLED = [(0, Song()), (10, KEY), (600, [0xB0, 64, 127]), (2000, [0x80, 84, 0])]
STEPS = {
    "lfo": 'lfo1 = { shape = "square", division = "1/2", retrigger = false }\n'
    'routes = [{ source = "lfo1", target = "pitch", amount = 2 }]',
    "table": 'tables.pitch = { steps = [2, -2], loop = 1, rate = "1/4" }',
}


def arpeggio(division):
    return TRIANGLE + f'arpeggiator = {{ pattern = "up", division = "{division}" }}'


def assert_steps_at(audio, seconds):
    assert onsets(audio, threshold=0.001) - seconds == pytest.approx(0.0005, abs=0.0005)


@pytest.mark.parametrize("song", [Song(0.5, playing=False), Song(16)], ids=["stop", "locate"])
def test_a_stop_or_a_jump_under_the_pedal_ends_in_silence(own_sound, song):
    audio = own_sound(TRIANGLE).play([*PEDALLED, (12000, song)], 19200).audio()
    assert peak(audio[11000:12000]) > 0.05
    assert peak(audio[16800:]) == 0


def test_a_change_of_tempo_or_meter_leaves_the_pedal_down(own_sound):
    changes = [(12000, Song(0.5, 240)), (54000, Song(4, 240, (7, 8), meter_since=(1, 4)))]
    assert peak(own_sound(TRIANGLE).play([*PEDALLED, *changes], 2 * RATE).audio()[-1000:]) > 0.05


@pytest.mark.parametrize("meter", [(4, 4), (6, 8), (7, 8), (3, 2), (1, 8), (5, 16)])
@pytest.mark.parametrize("beat", [-0.9, 1000.37])
def test_an_arpeggio_is_on_the_grid(own_sound, meter, beat):
    audio = own_sound(arpeggio("1/16")).play([(0, Song(beat, 97.5, meter)), (0, KEY)], RATE).audio()
    steps = (np.ceil(beat * 4) / 4 + np.arange(7) / 4 - beat) * 60 / 97.5
    assert_steps_at(audio, steps[steps < 1])


@pytest.mark.parametrize("kind", ["lv2"])
@pytest.mark.parametrize("meter", [(6, 8), (5, 16), (3, 2)])
@pytest.mark.parametrize("earlier_frames", [0, 12345], ids=["one tempo", "after other tempos"])
def test_ardours_fractions_of_a_beat_are_understood(own_sound, meter, earlier_frames):
    """It tells its position in every block, with the fraction of a beat in quarters."""
    player, (count, unit) = own_sound(arpeggio("1/16")), meter
    for block in range(100):
        beat = 0.35 + block * 512 / 24000
        bar, into_bar = divmod(beat, count * 4 / unit)
        whole, fraction = divmod(into_bar, 4 / unit)
        place = f"{round(beat * 24000) + earlier_frames} {(whole + fraction) * 4 / unit} 0"
        player.say("song", 0, f"1 {count}/{unit} {bar:.0f} 120 {place}")
        player.play([(0, KEY)] if block == 3 else [], 512)
    assert_steps_at(player.audio(), (np.arange(0.5, 2.4, 0.25) - 0.35) / 2)


def test_the_grid_starts_anew_with_a_new_meter(own_sound):
    songs = [(0, Song(2.75, meter=(7, 8))), (18000, Song(3.5, meter_since=(1, 3.5)))]
    audio = own_sound(arpeggio("1/4")).play([*songs, (21000, KEY)], 2 * RATE).audio()
    assert_steps_at(audio, (np.array([4.5, 5.5, 6.5]) - 2.75) / 2)


def test_an_arpeggio_keeps_to_the_grid_through_loops_that_end_within_a_block(own_sound):
    loop = 21600  # 0.9 beats
    events = [(0, Song(4)), (0, KEY), (loop, Song(4)), (2 * loop, Song(4))]
    audio = own_sound(arpeggio("1/8")).play(events, 3 * loop, blocks=(1024,)).audio()
    assert_steps_at(audio, np.array([0, 0.25, 0.45, 0.7, 0.9, 1.15]))


@pytest.mark.parametrize("modulator", STEPS)
@pytest.mark.parametrize("meter", [(4, 4), (6, 8)])
def test_a_synced_lfo_or_table_has_its_place_in_the_song_through_a_loop(own_sound, modulator, meter):
    song = Song(12.3, meter=meter)
    events = [(0, song), (0, KEY), (24000, replace(song, beat=12.7))]
    audio = own_sound(TRIANGLE + STEPS[modulator]).play(events, RATE).audio()
    around_beat_13 = [0.34, 0.36, 0.64, 0.66]
    assert notes_at(audio, around_beat_13) == pytest.approx([86, 82, 86, 82], abs=0.1)


@pytest.mark.parametrize("preset", ["rain-arp", "snare"])
def test_two_passes_of_a_song_are_equal(scripted, preset):
    def one_pass(player, block):
        events = [(0, Song(8)), (300, KEY), (12000, [0x80, 84, 0])]
        return player.play(events, 24000, blocks=(block,)).play([(0, Song(9, playing=False))], 3 * RATE)

    player = scripted(preset).set("delay_mix", -100).set("reverb_mix", -100)
    first, second = one_pass(one_pass(player, 512), 333).audio().reshape(2, -1, 2)
    assert peak(first) > 0.02
    assert np.array_equal(first, second)
