"""A take's MIDI file must render to the take."""

from dataclasses import replace

import mido
import numpy as np
import pytest
import soundfile

from synth.cli.main import main
from synth.engine import cues
from synth.engine.engine import Engine
from synth.engine.mappings import Mappings
from synth.files.midi_writer import MidiWriter
from synth.live.bridge import Bridge
from synth.live.notices import Notices
from synth.live.performance import Performance
from synth.live.recorder import Recorder
from synth.sound.controllers import TARGETS, usual_binding
from synth.sound.library import load_preset
from synth.sound.tuning import equal_temperament
from tests.support import measure
from tests.support.playing import RATE, SAW, TRIANGLE, note_of, random_message


class Studio:
    def __init__(self, folder, mappings):
        self.wav, self.midi, self.preset = (folder / name for name in ("take.wav", "take.mid", "own.toml"))
        self.preset.write_text(TRIANGLE)
        self.engine = Engine(RATE, load_preset(self.preset), mappings)
        self.bridge = Bridge(self.engine)
        self.engine.deliver = self.bridge.keyboard.add
        self.recorder = Recorder(self.bridge, Notices(), Performance(self.engine))

    def play(self, *messages, frames=1001):
        for message in messages:
            self.engine.send(bytes(message))
        self.bridge.keyboard.flush()
        self.bridge.render(frames)
        self.recorder.drain()

    def rendered(self):
        self.preset.unlink()
        out = self.wav.with_stem("again")
        assert main(["render", str(self.midi), "-o", str(out)]) == 0
        return soundfile.read(out)[0]


@pytest.fixture
def studio(tmp_path):
    knob = replace(usual_binding(21, TARGETS["osc1.interval"]), low=0, high=7)
    return Studio(tmp_path, Mappings(equal_temperament(415), {21: (knob,)}))


@pytest.mark.parametrize("seed", range(3))
def test_an_unfinished_midi_take_renders_to_the_samples_of_the_wav(studio, seed):
    generator = np.random.default_rng(seed)
    studio.recorder.start(studio.wav)
    studio.play([0x99, 60, 100], [0xB9, 21, 127], [0xFA], [0xF8])
    studio.preset.write_text(SAW)
    studio.engine.refresh(load_preset(studio.preset))
    for name in ("piano", "general-midi", "psg-pluck", "violin"):
        for _ in range(10):
            studio.play(*(random_message(generator).bytes() for _ in range(4)))
        studio.engine.choose(load_preset(name))
    studio.engine.panic()
    studio.play()
    take = soundfile.read(studio.wav)[0]
    assert measure.peak(take) > 0.05
    assert mido.MidiFile(studio.midi).length == pytest.approx(len(take) / RATE)
    assert np.array_equal(studio.rendered()[: len(take)], take)


def test_a_take_that_starts_late_has_the_knobs_and_keys_as_they_were(studio):
    bend_range, null = ([[0xB0, 101, number], [0xB0, 100, number]] for number in (0, 127))
    studio.play([0x90, 40, 100], [0x80, 40, 0], *bend_range, [0xB0, 6, 12], *null)
    studio.play([0xB0, 21, 127], [0xE0, 0, 0], [0x90, 69, 100])
    studio.recorder.start(studio.wav)
    studio.play(frames=RATE // 2)
    studio.recorder.stop()
    expected = 69 + 7 - 12 + measure.cents(415, 440) / 100
    assert note_of(studio.rendered()[RATE // 10 : RATE // 2]) == pytest.approx(expected, abs=0.01)


def test_a_take_keeps_the_tempo_and_its_changes(studio):
    studio.engine.choose(load_preset("ladder-arp"))
    studio.engine.set_tempo(97.3)
    studio.recorder.start(studio.wav)
    studio.play([0x90, 60, 100], frames=RATE // 2)
    for tempo in (20, 999, 171):
        studio.engine.set_tempo(tempo)
        studio.play(frames=RATE // 2)
        assert studio.bridge.status().tempo == pytest.approx(tempo, abs=0.011)
    take = soundfile.read(studio.wav)[0]
    assert np.array_equal(studio.rendered()[: len(take)], take)


def test_a_take_that_starts_late_has_every_click_of_an_encoder(studio):
    encoder = usual_binding(22, TARGETS["voice.transpose"], "twos-complement")
    studio.engine.map_keyboard({22: (encoder,)})
    studio.play([0xB0, 22, 5])
    studio.engine.choose(load_preset(studio.preset))
    studio.play(
        *[[0xB0, 22, 1], [0xB0, 22, 127]] * 300, [0xB0, 22, 1], [0xB0, 1, 0], [0xB0, 22, 2], frames=RATE
    )
    studio.engine.map_keyboard({})
    studio.play()
    studio.recorder.start(studio.wav)
    studio.play([0x90, 69, 100], frames=RATE // 2)
    studio.recorder.stop()
    take = soundfile.read(studio.wav)[0]
    assert note_of(studio.rendered()[RATE // 10 : RATE // 2]) == pytest.approx(note_of(take), abs=0.01)
    assert note_of(take) > 70


def test_an_existing_midi_file_is_kept_and_the_pair_shares_a_new_name(studio):
    studio.midi.write_bytes(b"precious")
    studio.recorder.start(studio.wav)
    studio.recorder.stop()
    assert studio.midi.read_bytes() == b"precious"
    assert {path.name for path in studio.wav.parent.glob("take*")} == {"take.mid", "take-2.mid", "take-2.wav"}


def test_hours_between_notes_keep_their_time(tmp_path):
    writer = MidiWriter(tmp_path / "a.mid", 96000)
    writer.write([(96000 * 10_000, b"\x90\x40\x40")], 96000 * 20_000)
    writer.close()
    assert mido.MidiFile(tmp_path / "a.mid").length == pytest.approx(20_000)


@pytest.mark.parametrize(
    "content",
    [
        b"{",
        b"[]",
        b'{"format":99}',
        b'{"tempo":0}',
        b'{"tempo":"fast"}',
        b'{"tuning":[1]}',
        b'{"choose":{"chip":1}}',
    ],
)
def test_a_bad_cue_is_skipped_with_a_warning(tmp_path, capsys, content):
    writer = MidiWriter(tmp_path / "a.mid", RATE)
    writer.write([(0, cues.PREFIX + content + b"\xf7"), (0, b"\x90\x45\x64")], RATE // 10)
    writer.close()
    assert main(["render", str(tmp_path / "a.mid"), "-o", str(tmp_path / "a.wav")]) == 0
    assert "recorded setting that is skipped" in capsys.readouterr().err
    assert measure.peak(soundfile.read(tmp_path / "a.wav")[0]) > 0.02
