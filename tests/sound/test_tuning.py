import numpy as np
import pytest

from synth.engine import cues
from synth.engine.engine import Engine
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.sound import tuning
from synth.sound.tuning import equal_temperament, psg_periods, sid_frequencies
from tests.support.measure import cents, note_hz, pitch
from tests.support.playing import RATE, TRIANGLE, Player, note_of

EQUAL = equal_temperament()


@pytest.mark.parametrize(
    ("table", "clock", "note", "in_the_manual"),
    [
        (sid_frequencies, 1_000_000, 69, 7382),
        (sid_frequencies, 1_022_730, 12, 268),
        (sid_frequencies, 1_022_730, 69, 7217),
        (sid_frequencies, 1_022_730, 107, 64814),
        (psg_periods, 1_789_770, 24, 3421),
        (psg_periods, 1_789_770, 69, 254),
        (psg_periods, 1_789_770, 119, 14),
    ],
)
def test_tables_agree_with_the_manuals(table, clock, note, in_the_manual):
    assert abs(round(table(EQUAL, clock)[note]) - in_the_manual) <= 1


@pytest.mark.parametrize("clock", [500_000, 985_248, 1_789_773, 4_000_000])
def test_every_note_fits_its_register_and_keeps_its_pitch_class(clock):
    frequencies, periods = np.array(sid_frequencies(EQUAL, clock)), np.array(psg_periods(EQUAL, clock))
    assert 1 <= frequencies.round().min() <= frequencies.round().max() <= 0xFFFF
    assert 1 <= periods.round().min() <= periods.round().max() <= 0xFFF
    for hz in (frequencies * clock / 2**24, clock / (16 * periods)):
        octaves = np.log2(hz / EQUAL)
        assert octaves == pytest.approx(octaves.round(), abs=1e-9)
        assert not octaves[36:90].round().any()


@pytest.mark.parametrize("rate", [44100, 48000, 96000])
@pytest.mark.parametrize("note", [45, 69, 93])
def test_organ_is_within_a_cent(rate, note):
    audio = Player("organ", rate).on(note).wait(0.1).listen(1)
    assert abs(cents(pitch(audio, rate), note_hz(note))) < 1


@pytest.mark.parametrize(("note", "heard"), [(106, 106), (107, 95), (120, 96), (127, 103)])
def test_high_sid_notes_fold(play, note, heard):
    assert play(TRIANGLE).on(note).note_heard() == pytest.approx(heard, abs=0.01)


@pytest.mark.parametrize(("note", "heard"), [(21, 21), (20, 32), (0, 24)])
def test_low_psg_notes_fold(note, heard):
    assert Player("psg-square").on(note).wait(0.3).note_heard(1.5) == pytest.approx(heard, abs=0.03)


def test_a_bend_past_the_top_stops_there(play):
    assert play(TRIANGLE).on(106).bend(1).note_heard() == pytest.approx(106.54, abs=0.02)


def test_an_interval_past_the_top_folds(play):
    assert play(TRIANGLE + "osc1.interval = 19").on(100).note_heard() == pytest.approx(95, abs=0.01)


def test_a_take_notes_the_way_back_to_the_usual_tuning():
    low = Mappings(tuning.equal_temperament(415))
    engine, reader = Engine(RATE), cues.CueReader(USUAL_MAPPINGS, keeps_sound=False)
    for cue in (cues.mappings(low), cues.mappings(USUAL_MAPPINGS, low)):
        for command in reader.read(cue):
            engine.deliver(command)
    engine.send(bytes([0x90, 69, 100]))
    assert note_of(engine.render(RATE // 2)) == pytest.approx(69, abs=0.05)
