import numpy as np
import pytest

from tests.support.measure import band_level, decibels, level_at, note_hz, peak
from tests.support.playing import RATE, TRIANGLE, Player

# A triangle whose overtones are filtered away, and soft enough that the limiter rests.
SINE = TRIANGLE + "filter = { cutoff = 260, key_tracking = 100 }\n"


def sounding(player, notes):
    audio = player.wait(0.1).listen(1)
    levels = np.array([level_at(audio, RATE, note_hz(note)) for note in notes])
    return [note for note, level in zip(notes, levels, strict=True) if level > levels.max() / 4]


@pytest.mark.parametrize(
    ("setting", "limit"), [("", 16), ("voice.polyphony = 32", 32), ("voice.polyphony = 3", 3)]
)
def test_the_oldest_notes_give_way(play, setting, limit):
    notes = list(range(58, 94))
    assert sounding(play(SINE + setting).on(*notes, velocity=20), notes) == notes[-limit:]


def test_released_notes_give_way_first(play):
    player = play(SINE.replace("release = 0", "release = 15") + "voice.polyphony = 3")
    player.on(60, 62, 64).wait(0.1).off(62).wait(0.01).on(65)
    assert sounding(player, [60, 62, 64, 65]) == [60, 64, 65]


@pytest.mark.parametrize("channels", [1, 4])
def test_128_chips_are_shared_by_all_channels(play, channels):
    player, notes = play(SINE + "voice.polyphony = 128"), list(range(58, 94))
    for index, note in enumerate(notes):
        player.on(note, channel=index % channels, velocity=20)
    for index in range(96):
        player.on(index % 48, channel=8 + index // 48, velocity=1)
    assert sounding(player, notes) == notes[-32:]


def test_one_part_plays_128_notes(play):
    notes = list(range(58, 94))
    player = play(SINE + "voice.polyphony = 128").on(*notes, velocity=20)
    assert sounding(player.on(*range(58), *range(94, 128), velocity=1), notes) == notes


@pytest.mark.parametrize("others", [1, 6, 7, 8, 20])
@pytest.mark.parametrize("name", ["saw-bass", "strings", "robot-choir"])
def test_a_note_does_not_depend_on_its_neighbours_in_the_vector(name, others):
    """The others play at no volume. Chance follows the count of notes, so both players strike as many."""
    crowded, lonely = (Player(name).cc(7, 20, 1).cc(10, 127, 1).cc(7, 0).cc(0, 100) for _ in range(2))
    for player in (crowded, lonely):
        for index in range(others):
            player.send("program_change", program=index % 7).on(40 + index).wait(0.0003)
    lonely.cc(120, 0)
    assert np.array_equal(*(player.wait(0.02).on(57, channel=1).listen(0.2) for player in (crowded, lonely)))


@pytest.mark.parametrize("chip", ["6581", "8580"])
@pytest.mark.parametrize("held", [0.1, 0.102, 0.104, 0.106])
def test_stealing_does_not_click(play, chip, held):
    player = play(SINE.replace("8580", chip) + "voice.polyphony = 1").on(48)
    before = player.listen(held)[-2400:]
    audio = np.concatenate([before, player.cc(73, 127).on(50).listen(0.05)])
    assert band_level(audio, RATE, 3000, 20000) - band_level(audio, RATE, 50, 1000) < -55


@pytest.mark.parametrize("name", ["organ", "saw-bass", "cymbal", "psg-square"])
def test_dense_loud_music_never_clips(name):
    player = Player(name).cc(7, 127).cc(71, 127)
    for channel in (0, 1):
        player.on(*range(40, 72, 2), velocity=127, channel=channel)
    audio = player.listen(0.5)
    assert 0.7 < peak(audio) < 0.95
    assert np.count_nonzero(np.abs(audio) == peak(audio)) <= 2


def test_the_limiter_leaves_a_steady_chord_clean(play):
    loud, soft = (
        play(SINE + "voice.level = 8")
        .cc(7, volume)
        .on(45, 52, 57, 64, 69, 76, velocity=127)
        .wait(2)
        .listen(1)
        for volume in (127, 30)
    )
    scale = np.sum(loud * soft) / np.sum(soft * soft)
    assert scale < (127 / 30) ** 2 * 0.8
    assert decibels(np.std(loud - scale * soft) / np.std(loud)) < -30


@pytest.mark.parametrize("name", ["marimba", "grand-piano", "electric-piano", "harp", "organ", "steel-drum"])
@pytest.mark.parametrize(
    "chord", [(48, 55, 60, 64, 67, 72), (60, 64, 67, 72, 76, 79), (36, 48, 52, 55, 60, 64)]
)
def test_the_limiter_leaves_the_attack_of_a_hard_chord_clean_and_on_time(name, chord):
    loud, soft = (Player(name).cc(7, volume).on(*chord, velocity=127).listen(0.08) for volume in (100, 20))
    scale = np.sum(loud * soft) / np.sum(soft * soft)
    assert scale < 25 * 0.9
    assert decibels(np.std(loud - scale * soft) / np.std(loud)) < -35


def test_a_chord_below_the_limiters_knee_is_left_as_it_is():
    loud, soft = (Player("marimba").cc(7, volume).on(60, 64, 67).listen(0.1) for volume in (64, 16))
    assert 0.3 < peak(loud) < 0.6
    assert loud == pytest.approx(16 * soft, abs=1e-5)
