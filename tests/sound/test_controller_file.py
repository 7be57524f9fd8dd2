import random
from dataclasses import replace
from pathlib import Path

import mido
import numpy as np
import pytest

from synth import SidsynthError, Synth
from synth.engine.engine import Engine
from synth.engine.mappings import Mappings
from synth.engine.playback import render_song
from synth.files.midi_file import Song
from synth.live.bridge import Bridge
from synth.sound.controller_file import read_map, write_map
from synth.sound.controllers import ENCODINGS, FIXED, TARGETS, usual_binding
from tests.support import measure
from tests.support.disk import files_limited_to
from tests.support.playing import RATE, TRIANGLE, note_of
from tests.support.saving import WAYS_TO_SAVE

FIXTURES = Path(__file__).with_name("fixtures")
MAP = (FIXTURES / "controllers-1.toml").read_text()


@pytest.fixture
def path(tmp_path):
    (tmp_path / "map.toml").write_text(MAP)
    return tmp_path / "map.toml"


def played(path, *controls):
    (preset := path.with_name("plain.toml")).write_text(TRIANGLE)
    synth = Synth(preset, RATE, controllers=path)
    synth.send(mido.Message("note_on", note=69))
    for control, value in controls:
        synth.send(mido.Message("control_change", control=control, value=value))
    return synth.render(RATE // 2)[RATE // 5 :]


def test_a_map_adds_and_removes_bindings_and_keeps_the_rest(path):
    assert note_of(played(path, (21, 0))) == pytest.approx(81, abs=0.01)
    assert note_of(played(path, (21, 127))) == pytest.approx(57, abs=0.01)
    assert measure.level_at(played(path, (22, 127)), RATE, 880) > 20 * measure.level_at(
        played(path), RATE, 880
    )
    assert np.array_equal(played(path, (7, 0)), played(path))
    assert measure.peak(played(path, (11, 0))) < 1e-4


def test_the_keyboards_map_leaves_a_song_alone(path):
    def render(**maps):
        song = Song([(0, b"\xb0\x07\x30"), (0, b"\x90\x45\x64")], 0.2)
        return np.concatenate(list(render_song(song, RATE, mappings=Mappings(**maps))))

    assert np.array_equal(render(keyboard_controllers=read_map(path)), render())
    assert measure.peak(render(song_controllers=read_map(path))) > 2 * measure.peak(render())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("= 21", "= 64", "sustain pedal"),
        ("= 21", "= 128", "0 to 127"),
        ("osc1.interval", "cutoff", 'did you mean "filter.cutoff"'),
        ("[12, -12]", "[12, 99]", "-48 to 48"),
        ("[12, -12]", "12", "value at 0"),
        ("format = 1", "format = 3", "update sidsynth"),
        ("= 21", '= 21\nencoding = "relative"', "twos-complement"),
        ("= 21", '= 53\nencoding = "14-bit"', "coarse one"),
        ("= 21", "= 21\nclicks = 10", "only for an endless encoder"),
        ("= 21", '= 21\nencoding = "binary-offset"\nclicks = 0', "1 to 10000"),
        ("= 22", '= 21\nencoding = "14-bit"', "one encoding"),
        (
            "= 22",
            '= 20\nencoding = "14-bit"\nparameter = "pan"\n[[controllers]]\ncontroller = 52',
            "fine half",
        ),
    ],
)
def test_a_mistake_is_named(path, old, new, cause):
    path.write_text(MAP.replace(old, new))
    with pytest.raises(SidsynthError, match=f"map.toml.*{cause}"):
        read_map(path)


@pytest.mark.parametrize("save", WAYS_TO_SAVE)
def test_however_the_map_was_saved(path, save):
    plain = read_map(path)
    path.write_bytes(WAYS_TO_SAVE[save](MAP))
    assert read_map(path) == plain


def test_any_map_is_read_back_as_written_and_plays_within_full_scale(tmp_path):
    dice, path = random.Random(1), tmp_path / "new" / "map.toml"
    free = [number for number in range(128) if number not in FIXED]
    for _ in range(10):
        controllers = {
            number: tuple(
                dice.choice([usual := usual_binding(number, target), replace(usual, high=target.default)])
                for target in dice.sample(list(TARGETS.values()), dice.randrange(3))
            )
            for number in free
        }
        write_map(path, controllers)
        assert read_map(path) == controllers
        assert measure.peak(played(path, *((number, dice.randrange(128)) for number in free))) <= 1


def test_a_failed_write_leaves_the_old_map(path):
    controllers = read_map(path)
    with files_limited_to(20), pytest.raises(SidsynthError, match=r"map\.toml"):
        write_map(path, controllers)
    assert path.read_text() == MAP
    assert list(path.parent.iterdir()) == [path]


@pytest.fixture
def encoders(path):
    path.write_text((FIXTURES / "controllers-2.toml").read_text())
    return path


def interval(path, *controls):
    return pytest.approx(note_of(played(path, *controls)) - 69, abs=0.005)


@pytest.mark.parametrize(("controller", "right", "left"), [(21, 3, 127), (22, 67, 63), (23, 3, 65)])
def test_an_encoder_moves_on_from_the_value_and_stops_at_the_ends(encoders, controller, right, left):
    right, left = (controller, right), (controller, left)
    assert interval(encoders, right, (controller, 0)) == 3
    assert interval(encoders, left, left) == -2
    assert interval(encoders, *[right] * 9, left) == 11
    assert interval(encoders, *[left] * 20, right) == -9


def test_clicks_and_a_swapped_range(encoders):
    assert interval(encoders, (24, 6)) == -1.5


def test_an_encoder_does_not_jump_from_outside_its_range(path):
    path.write_text(MAP.replace("range = [12, -12]", 'range = [5, 12]\nencoding = "twos-complement"'))
    assert interval(path, (21, 127)) == 0
    assert interval(path, (21, 1)) == 1


def test_an_encoder_sweeps_by_ratio_and_moves_a_parts_volume(path):
    path.write_text(
        'controllers = [{ controller = 21, parameter = "volume", encoding = "binary-offset" },\n'
        '{ controller = 22, parameter = "filter.cutoff", range = [120, 12000], encoding="binary-offset" },\n'
        '{ controller = 23, parameter = "filter.cutoff", range = [120, 1200] }]'
    )
    assert measure.rms(played(path, (21, 127))) == pytest.approx(measure.rms(played(path, (7, 127))))
    turned, set_outright = played(path, (22, 64 - 50)), played(path, (23, 127))
    assert turned == pytest.approx(set_outright, abs=1e-4)


def test_an_encoder_moves_each_zone_from_its_own_value(encoders):
    encoders.with_name("plain.toml").write_text(TRIANGLE)
    (zoned := encoders.with_name("zoned.toml")).write_text('zones = [{ preset = "plain", transpose = 2 }]')
    synth = Synth(zoned, RATE, controllers=encoders)
    for message in ([0x90, 69, 100], [0xB0, 21, 4], [0xB0, 21, 127]):
        synth.send(mido.Message.from_bytes(message))
    assert note_of(synth.render(RATE // 2)[RATE // 5 :]) == pytest.approx(69 + 2 + 3, abs=0.01)


@pytest.mark.parametrize("value", [0, 4100, 8192, 8232, 12345, 16383])
def test_a_14_bit_controller_has_all_its_steps(encoders, value):
    assert interval(encoders, (16, value >> 7), (48, value & 127)) == 24 * value / 16383 - 12


def test_a_14_bit_controllers_halves_come_alone(encoders):
    assert interval(encoders, (48, 100)) == 0
    assert interval(encoders, (16, 32), (48, 100), (48, 64)) == -6 + 24 / 256
    assert interval(encoders, (16, 32), (48, 100), (16, 127)) == 12


def test_a_map_is_written_in_the_oldest_format_that_holds_it(tmp_path):
    for version in (1, 2):
        write_map(path := tmp_path / "again.toml", kept := read_map(FIXTURES / f"controllers-{version}.toml"))
        assert read_map(path) == kept
        assert f"format = {version}" in path.read_text()


@pytest.mark.parametrize("encoding", ENCODINGS[2:])
def test_any_turns_keep_every_parameter_in_its_range(encoding):
    dice = random.Random(2)
    for targets in (list(TARGETS.values())[start::2] for start in range(2)):
        bindings = tuple(usual_binding(21, target, encoding) for target in targets)
        engine = Engine(RATE, mappings=Mappings(keyboard_controllers={21: bindings}))
        bridge = Bridge(engine)
        for _ in range(100):
            engine.send(bytes([0xB0, 21, dice.randrange(128)]))
            bridge.render(16)
            status = bridge.status()
            for target, value in zip(TARGETS.values(), status.values + status.controls, strict=True):
                assert target.low - 1e-6 <= value <= target.high + 1e-6, target.name
