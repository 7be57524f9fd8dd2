"""Jazz-Soft's MIDI test files do what their texts say."""

from dataclasses import replace

import numpy as np
import pytest

from synth.engine.playback import render_song
from synth.errors import InputError
from synth.files.midi_file import read_song
from synth.sound.library import load_preset
from tests.support.measure import level_at, note_hz, peak, rms
from tests.support.playing import RATE, TRIANGLE, Player, between, note_of, note_track, notes_at

SCALE = [60, 62, 64, 65, 67, 69, 71, 72]
SHARP_SCALE = [61, 63, 65, 66, 68, 70, 72, 73]
ARPEGGIO = [60, 64, 67, 72]


@pytest.fixture
def render(shared, tmp_path):
    """With a plain triangle for every part, unless `general_midi`."""
    (tmp_path / "plain.toml").write_text(TRIANGLE)

    def render(name, general_midi=False, rate=RATE, last_event=np.inf):
        song = read_song(shared / f"tunes/midi/test-{name}.mid")
        song = replace(song, events=[event for event in song.events if event[0] <= last_event])
        preset = None if general_midi else load_preset(tmp_path / "plain.toml")
        return np.concatenate(list(render_song(song, rate, preset)))

    return render


def beats(audio, count, start=0):
    return [between(audio, start + beat / 2 + 0.05, start + beat / 2 + 0.45) for beat in range(count)]


def melody(audio, count, start=0):
    return [note_of(beat) for beat in beats(audio, count, start)]


def values_of(events, controller):
    return [(seconds, message[2]) for seconds, message in events if message[:2] == bytes([0xB0, controller])]


def keys_in(audio):
    levels = {note: level_at(audio, RATE, note_hz(note)) for note in range(58, 80)}
    return [note for note, level in levels.items() if level > max(levels.values()) / 4]


@pytest.mark.parametrize("general_midi", [False, True])
@pytest.mark.parametrize(
    "name",
    [
        "c-major-scale",
        "non-midi-track",
        "running-status-sysex",
        "vlq-2-byte",
        "vlq-4-byte",
        "rpn-00-02-coarse-tuning",
        "sysex-7f-04-04-master-coarse-tuning",
    ],
)
def test_the_c_major_scale(render, name, general_midi):
    audio = render(name, general_midi)
    if general_midi:  # the last note's release overlaps the start of the next
        heard = [note_of(beat[len(beat) // 2 :]) for beat in beats(audio, 8)]
        assert heard == pytest.approx(SCALE, abs=0.1)
    else:
        assert melody(audio, 8) == pytest.approx(SCALE, abs=0.01)


@pytest.mark.parametrize("kind", [0, 1])
def test_two_tracks_play_together(render, kind):
    heard = [keys_in(beat) for beat in beats(render(f"2-tracks-type-{kind}"), 8, start=0.5)]
    assert heard == [list(pair) for pair in zip(SCALE, SHARP_SCALE, strict=True)]


def test_type_2_tracks_play_in_turn(render):
    audio = render("2-tracks-type-2")
    assert melody(audio, 8, 0.5) + melody(audio, 8, 5) == pytest.approx(SCALE + SHARP_SCALE, abs=0.01)


@pytest.mark.parametrize("number", [0, 1, 2])
def test_chords(render, number):
    white = [*SCALE, 74, 76, 77, 79]
    heard = [keys_in(beat) for beat in beats(render(f"multichannel-chords-{number}"), 8)]
    assert heard == [white[step : step + 5 : 2] for step in range(8)]


def test_karaoke(render):
    times = np.array([0.2, 0.6, 0.85, 1.15, 1.5])
    assert notes_at(render("karaoke-kar"), times) == pytest.approx([64, 62, 60, 62, 64], abs=0.05)


def test_velocity(render):
    levels = [rms(beat) for beat in beats(render("note-on-velocity"), 9)]
    assert levels[0] > 0
    assert np.all(np.diff(levels) > 0)


def test_damper(render):
    audio = render("control-40-damper")
    assert [keys_in(beat) for beat in beats(audio, 4)] == [[note] for note in ARPEGGIO]
    assert [keys_in(beat) for beat in beats(audio, 6, 4.5)] == [ARPEGGIO[: n + 1] for n in range(6)]
    assert peak(audio[round(7.6 * RATE) :]) == 0


@pytest.mark.parametrize(("start", "on_the_way"), [(0, 64), (4.5, 62)])
def test_portamento(render, start, on_the_way):
    whole, first_note = (render("control-41-portamento", last_event=last) for last in (np.inf, start + 0.25))
    second_note = between(whole, start, start + 1) - between(first_note, start, start + 1)
    assert notes_at(second_note, [0.55, 0.8]) == pytest.approx([on_the_way, 64], abs=0.1)


def test_bend_ranges(render):
    audio = render("rpn-00-00-pitch-bend-range")
    for start, reach in zip(range(0, 30, 6), (2, 0.64, 12, 24, 36), strict=True):
        ends = [note_of(between(audio, start + at - 0.1, start + at + 0.1)) for at in (1.65, 3.85)]
        assert ends == pytest.approx([60 - reach, 60 + reach], abs=0.02 * reach + 0.02)


def test_modulation_depth_ranges(render, shared):
    name = "rpn-00-05-modulation-depth-range"
    events = read_song(shared / f"tunes/midi/test-{name}.mid").events
    depths = [
        high + low / 128
        for (_, high), (_, low) in zip(values_of(events, 6), values_of(events, 38), strict=True)
    ]
    starts = [seconds for seconds, _ in values_of(events, 6)]
    times, notes = note_track(render(name))
    assert len(set(depths)) > 3
    for start, end, depth in zip(starts, starts[1:], depths, strict=False):
        swing = notes[(times > start + 0.4) & (times < end - 1)]
        assert np.percentile(swing, 99.9) - 60 == pytest.approx(depth, rel=0.07)


def test_master_fine_tuning(render):
    heard = melody(render("sysex-7f-04-03-master-fine-tuning"), 5)
    assert heard == pytest.approx([59, 59.5, 60, 60.5, 61], abs=0.01)


def test_scale_tuning(render):
    audio, chromatic = render("sysex-7x-08-0x-scale-tuning"), np.arange(60, 73)
    assert melody(audio, 13) == pytest.approx(chromatic, abs=0.01)
    for start in (6.5, 13.5, 20.5, 27.5):
        assert melody(audio, 13, start) == pytest.approx(chromatic + 0.62 * (-1) ** chromatic, abs=0.01)


def test_gs_scale_tuning(render):
    assert melody(render("sysex-gs-40-1x-4x-scale-tuning"), 3) == pytest.approx(
        [60.63, 59.36, 60.63], abs=0.01
    )


@pytest.mark.parametrize(
    ("name", "key"), [("control-00-20-bank-select", 60), ("sysex-gs-40-1x-15-drum-part-change", 48)]
)
def test_drums_and_melody_change_channels(render, name, key):
    audio, drum = render(name, general_midi=True), Player("drum-kit").on(key, velocity=127).listen(0.1)
    assert np.corrcoef(audio[: len(drum), 0], drum[:, 0])[0, 1] > 0.99
    assert note_of(between(audio, 3.05, 3.45)) == pytest.approx(key, abs=0.1)


@pytest.mark.parametrize(
    ("name", "count", "seconds"), [("all-gm-sounds", 128, 2.75), ("all-gm-percussion", 61, 2.25)]
)
def test_every_program_and_drum_sounds(render, name, count, seconds):
    audio = render(name, general_midi=True, rate=22050)
    peaks = [peak(between(audio, n * seconds, n * seconds + 2, 22050)) for n in range(count)]
    assert min(peaks) > 0.02


@pytest.mark.parametrize("name", ["all-notes-off", "end-of-track", "text-metaevent"])
def test_five_seconds_of_silence(render, name):
    audio = render(f"silence-{name}")
    assert peak(audio) == 0
    assert len(audio) / RATE == pytest.approx(5, abs=0.05)


@pytest.mark.parametrize(
    "name",
    [
        "empty",
        *(
            f"control-7{mode}"
            for mode in ("c-omni-mode-off", "d-omni-mode-on", "e-mono-mode-on", "f-poly-mode-on")
        ),
        *(f"sysex-7e-{kind}" for kind in ("06-01-id-request", "09-01-gm1-enable", "09-02-gm-disable")),
        "sysex-7e-09-03-gm2-enable",
    ],
)
def test_a_lone_message_makes_no_sound(render, name):
    assert peak(render(name)) == 0


@pytest.mark.parametrize("name", ["empty-file", "not-a-midi-file"])
def test_what_is_not_midi_is_refused_by_name(render, name):
    with pytest.raises(InputError, match=f"test-{name}.mid.* not a MIDI file"):
        render(name)
