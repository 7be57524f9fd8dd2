"""The engine under a DAW's transport, driven as the plugin drives it."""

import struct

import numpy as np
import pytest

from synth._native import ffi, lib
from synth.engine import commands
from synth.engine.engine import Engine
from synth.sound.library import load_preset
from tests.support.measure import peak
from tests.support.playing import RATE, TRIANGLE, notes_at, onsets

ARPEGGIO = TRIANGLE + 'arpeggiator = { pattern = "up", division = "1/8" }\n'


class Daw:
    def __init__(self, preset, tempo=120, bar=4, first_bar=0, block=256):
        self.engine, self.tempo, self.bar, self.first_bar, self.block = (
            Engine(RATE),
            tempo,
            bar,
            first_bar,
            block,
        )
        self.preset, self.beat, self.playing = load_preset(preset), 0.0, True
        self.rules(1)

    def command(self, kind, index=0, payload=b""):
        self.engine.deliver(struct.pack("=BBH", kind, lib.PORT_SONG, index) + payload)
        return self

    def rules(self, bits):
        return self.command(lib.COMMAND_PORT_RULES, bits).command(
            lib.COMMAND_PIN, self.engine.store(self.preset)
        )

    def tell_position(self):
        bar_start = self.beat - (self.beat - self.first_bar) % self.bar
        transport = ffi.new("Transport *", (self.beat, bar_start, self.tempo, self.playing, self.bar))
        return self.command(lib.COMMAND_TRANSPORT, payload=bytes(ffi.buffer(transport)))

    def send(self, *messages):
        self.tell_position()
        for message in messages:
            self.engine.deliver(commands.song_midi(bytes.fromhex(message)))
        return self

    def run(self, beats):
        frames, blocks = round(beats * 60 / self.tempo * RATE), []
        for start in range(0, frames, self.block):
            blocks.append(self.tell_position().engine.render(min(self.block, frames - start)))
            self.beat += len(blocks[-1]) / RATE * self.tempo / 60 * self.playing
        return np.concatenate(blocks)

    def at(self, beat, playing=True):
        self.beat, self.playing = beat, playing
        return self


@pytest.fixture
def daw(tmp_path):
    def daw(text, **settings):
        (tmp_path / "sound.toml").write_text(text)
        return Daw(tmp_path / "sound.toml", **settings)

    return daw


def beats_of_onsets(host, beats):
    start = host.beat
    return start + onsets(host.run(beats), threshold=0.001) * host.tempo / 60


@pytest.mark.parametrize(("tempo", "bar"), [(120, 4), (97.3, 3), (171, 3.5)])
@pytest.mark.parametrize("start", [-1, 8, 8.13, 1000.37])
def test_an_arpeggio_is_on_the_grid(daw, tempo, bar, start):
    heard = beats_of_onsets(daw(ARPEGGIO, tempo=tempo, bar=bar).at(start).send("90 54 64"), 3.9)
    grid = np.ceil(start * 2) / 2 + np.arange(len(heard)) / 2
    assert len(heard) >= 7
    assert (heard - grid) * 60 / tempo == pytest.approx(0.0005, abs=0.0005)


def test_the_grid_starts_with_the_bar_after_a_change_of_meter(daw):
    host = daw(ARPEGGIO.replace("1/8", "1/4"), first_bar=3.5).at(3.7).send("90 54 64")
    assert beats_of_onsets(host, 3) == pytest.approx([4.5, 5.5, 6.5], abs=0.002)


def test_swing_and_a_late_key(daw):
    host = daw(ARPEGGIO.replace(" }\n", ", swing = 60 }\n").replace("release = 0, swing = 60", "release = 0"))
    assert beats_of_onsets(host.at(4.02).send("90 54 64"), 1.9) == pytest.approx(
        [4.02, 4.6, 5, 5.6], abs=0.002
    )


def test_a_held_arpeggio_keeps_to_the_grid_through_a_loop_and_a_change_of_tempo(daw):
    host = daw(ARPEGGIO).send("90 54 64")
    host.run(1.9)
    assert beats_of_onsets(host.at(0), 1.4) == pytest.approx([0, 0.5, 1], abs=0.002)
    host.tempo = 83
    assert beats_of_onsets(host, 1.4) == pytest.approx([1.5, 2, 2.5], abs=0.002)


@pytest.mark.parametrize("start", [4, 4.3, 5.6])
@pytest.mark.parametrize(
    "modulator",
    [
        'lfo1 = { shape = "square", division = "1/2", retrigger = false }\n'
        'routes = [{ source = "lfo1", target = "pitch", amount = 2 }]',
        'tables.pitch = { steps = [2, -2], loop = 1, rate = "1/4" }',
    ],
)
def test_a_synced_lfo_or_pattern_has_its_place_in_the_song(daw, modulator, start):
    audio = daw(TRIANGLE + modulator).at(start).send("90 54 64").run(4)
    beats = np.array([6.02, 6.98, 7.02, 7.98])
    assert notes_at(audio, (beats - start) / 2) == pytest.approx([86, 86, 82, 82], abs=0.1)


def test_a_slow_lfo_that_retriggers_starts_from_the_nearest_beat(daw):
    sweep = 'lfo1 = { shape = "square", division = "1/2" }\n'
    sweep += 'routes = [{ source = "lfo1", target = "pitch", amount = 2 }]'
    audio = daw(TRIANGLE + sweep).at(4.8).send("90 54 64").run(3)
    assert notes_at(audio, (np.array([4.9, 5.98, 6.02]) - 4.8) / 2) == pytest.approx([86, 86, 82], abs=0.1)


def test_a_table_with_a_beginning_starts_with_its_note_and_steps_on_the_grid(daw):
    audio = (
        daw(TRIANGLE + 'tables.pitch = { steps = [0, 3, 7], rate = "1/4" }').at(4.7).send("90 54 64").run(3)
    )
    assert notes_at(audio, (np.array([4.8, 5.98, 6.02, 7.02]) - 4.7) / 2) == pytest.approx(
        [84, 84, 87, 91], abs=0.1
    )


@pytest.mark.parametrize("playing", [False, True])
@pytest.mark.parametrize("pedal", ["40", "42"])
def test_a_stop_or_a_jump_lets_go_of_the_pedal(daw, playing, pedal):
    host = daw(TRIANGLE).send("90 3c 64", f"b0 {pedal} 7f", "80 3c 00")
    assert peak(host.run(1)[-1000:]) > 0.05
    assert peak(host.at(16 if playing else host.beat, playing).run(0.4)[-1000:]) == 0


def test_a_pedal_holds_while_the_song_stands_still(daw):
    host = daw(TRIANGLE).at(0, playing=False).send("90 3c 64", "b0 40 7f", "80 3c 00")
    assert peak(host.at(8, playing=False).run(0.5)[-1000:]) > 0.05


@pytest.mark.parametrize("name", ["snare", "unison-lead", "ladder-arp", "glide-lead", "singer", "ym-pad"])
def test_two_exports_are_equal_for_any_block_size(name):
    host, exports = Daw(name, tempo=133), []
    for host.block in (256, 1000):
        exports.append(np.concatenate([host.at(0).send("90 3c 64").run(0.7), host.send("90 43 50").run(0.6)]))
        host.at(3, playing=False).run(9.01)
    assert peak(exports[0]) > 0.02
    assert np.array_equal(*exports)


def test_the_rules_for_channel_10_and_program_changes(daw):
    def first_moment(host, *messages):
        return host.send(*messages).run(0.2)

    plain = first_moment(daw(TRIANGLE), "90 26 64")
    assert not np.array_equal(first_moment(daw(TRIANGLE), "99 26 64"), plain)
    assert np.array_equal(first_moment(daw(TRIANGLE).rules(0), "99 26 64"), plain)
    assert np.array_equal(first_moment(daw(TRIANGLE), "c0 03", "90 26 64"), plain)
    assert np.array_equal(
        first_moment(daw(TRIANGLE).rules(3), "c0 03", "90 26 64"), first_moment(Daw("organ"), "90 26 64")
    )


def test_a_choke_cuts_one_key_whatever_the_pedal(daw):
    host = daw(TRIANGLE.replace("release = 0", "release = 15")).send("b2 40 7f", "92 3c 64", "92 54 64")
    host.run(0.1)
    assert notes_at(host.command(lib.COMMAND_CHOKE, 2 * 128 + 60).run(0.4), 0.1) == pytest.approx(
        84, abs=0.02
    )
    assert peak(host.command(lib.COMMAND_CHOKE, 2 * 128 + 84).run(0.1)[-1000:]) == 0
