import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from synth.errors import InputError
from tests.support.measure import band_level, centroid, decibels, level_at, note_hz, peak, rms
from tests.support.playing import PLAIN, RATE

VOICE = PLAIN + 'osc1.waveform = "off"\n'


def phrase(text, more=""):
    return f'{VOICE}speech.phrase = "{text}"\n{more}'


def fundamental(audio):
    """By autocorrelation, since a formant is louder than the first harmonic."""
    mono = audio.mean(axis=1)
    likeness = np.fft.irfft(np.abs(np.fft.rfft(mono, 2 * len(mono))) ** 2)[: RATE // 50]
    rising = np.argmax(np.diff(likeness) > 0)
    near_best = rising + np.argmax(likeness[rising:] > 0.9 * likeness[rising:].max())
    lag = near_best + np.argmax(np.diff(likeness[near_best:]) < 0)
    before, top, after = likeness[lag - 1 : lag + 2]
    return RATE / (lag + (before - after) / (2 * (before - 2 * top + after)))


def word_heard(player, note=48):
    audio = player.on(note).wait(0.3).listen(0.2)
    player.off(note).wait(0.5)
    return "see" if band_level(audio, RATE, 2000, 3300) > band_level(audio, RATE, 600, 1300) else "saw"


@pytest.mark.parametrize("note", [36, 48, 61, 76])
def test_the_held_vowel_has_the_keys_pitch_and_follows_the_wheel(play, note):
    player = play(phrase("saw")).on(note).wait(1)
    assert fundamental(player.listen(0.3)) == pytest.approx(note_hz(note), rel=0.003)
    assert fundamental(player.bend(1).wait(0.1).listen(0.3)) == pytest.approx(note_hz(note + 2), rel=0.003)


def test_each_note_takes_the_next_word_until_the_phrase_starts_again(play):
    player = play(phrase("See, saw. [SS AO]!"))
    assert [word_heard(player) for _ in range(4)] == ["see", "saw", "saw", "see"]
    assert word_heard(player.cc(123, 0)) == "see"


def test_a_chord_shares_a_word_and_legato_stays_on_it(play):
    player = play(phrase("see saw see see"))
    player.on(48).wait(0.02).on(55).wait(0.3).off(48, 55).wait(0.5)
    assert word_heard(player) == "saw"
    player = play(phrase("see saw", 'voice.mode = "legato"')).on(41).wait(0.3)
    assert word_heard(player) == "see"


def test_the_word_is_finished_after_the_key_however_short_the_touch(play):
    for held in (0, 1):
        player = play(phrase("peace")).on(48).wait(held).off(48)
        ending = player.listen(1)
        last = np.flatnonzero(np.abs(ending[:, 0]) > 0.002)[-1]
        assert centroid(ending[last - 1500 : last], RATE) > 3000
        assert player.falls_silent()


def test_a_buzzers_envelope_leaves_the_word_alone(play):
    def ending(waveform):
        text = PLAIN.replace("8580", "ym2149") + f'osc1.waveform = "{waveform}"\nspeech.phrase = "peace"\n'
        return rms(play(text).on(48).wait(0.5).off(48).wait(0.05).listen(0.5))

    assert decibels(ending("saw") / ending("off")) == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize("words", ["saw law", "law see", "ah pea"])
def test_on_a_single_chip_a_word_follows_a_held_one_without_a_click(play, words):
    above_speech = butter(8, 8000, "highpass", fs=RATE, output="sos")
    for held in np.arange(0.4, 0.408, 0.001):
        player = play(phrase(words, 'voice.mode = "single-chip"')).on(48).wait(held)
        audio = np.concatenate([player.listen(0.05), player.on(52).listen(0.05)])[:, 0]
        assert peak(sosfilt(above_speech, audio)[1000:]) < 0.001
    assert fundamental(player.wait(0.4).listen(0.3)) == pytest.approx(note_hz(52), rel=0.003)
    assert player.off(48, 52).falls_silent(within=1)


def test_without_hold_a_word_has_its_spoken_length(play):
    player = play(phrase("saw", "speech.hold = false")).on(48)
    assert peak(player.listen(0.6)) > 0.05
    assert peak(player.listen(0.2)) < 1e-4


@pytest.mark.parametrize("chip", ["6581", "8580", "ym2149"])
def test_the_level_is_the_same_on_any_chip_and_through_an_open_filter(play, chip):
    def level(text):
        return decibels(rms(play(text).on(48).wait(0.4).listen(0.2)))

    filtered = phrase("saw", "speech.filtered = true").replace("8580", chip)
    assert level(filtered) == pytest.approx(level(phrase("saw")), abs=2)
    assert level(phrase("saw", "speech.level = 50")) == pytest.approx(level(phrase("saw")) - 6, abs=0.2)


def test_the_filter_darkens_the_voice_only_if_asked(play):
    def brightness(filtered):
        audio = (
            play(phrase("see", f"filter.cutoff = 400\nspeech.filtered = {filtered}"))
            .on(48)
            .wait(0.4)
            .listen(0.2)
        )
        return band_level(audio, RATE, 2000, 3300) - band_level(audio, RATE, 100, 400)

    assert brightness("true") < brightness("false") - 20


def test_the_speech_rate_leaves_no_images(play):
    audio = play(phrase("saw")).on(57).wait(0.4).listen(0.5)
    assert decibels(level_at(audio, RATE, 10_000 - 660) / level_at(audio, RATE, 660)) < -60


def test_blocks_of_any_size_give_the_same_samples(play):
    whole = play(phrase("sixty", "speech.filtered = true")).on(50).synth.render(20_000)
    synth, chance = play(phrase("sixty", "speech.filtered = true")).on(50).synth, np.random.default_rng(7)
    split = np.concatenate([synth.render(int(size)) for size in chance.integers(1, 300, 200)])
    assert np.array_equal(split[:20_000], whole)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[HH EH]", "nearest is HH"),
        ("?!", "nothing to sing"),
        ("la " * 600, "keep it to 1024"),
        ("a" * 2001, "2000"),
    ],
    ids=["name", "empty", "sounds", "characters"],
)
def test_a_phrase_that_cannot_be_sung_is_named(play, text, cause):
    with pytest.raises(InputError, match=rf"speech\.phrase.*{cause}"):
        play(phrase(text))
