"""Reading and writing zones, and carrying their sounds along."""

import numpy as np
import pytest

from synth.engine import commands, cues
from synth.engine.engine import Engine
from synth.engine.mappings import USUAL_MAPPINGS
from synth.errors import InputError
from synth.sound import library, zones
from synth.sound.parameters import INDEX
from synth.sound.preset_writer import edited, write_preset
from tests.support.playing import RATE, TRIANGLE, note_of
from tests.support.preset_texts import BAD_ZONES, naming, write


@pytest.mark.parametrize(("texts", "complaint"), BAD_ZONES)
def test_a_bad_zone_is_named(tmp_path, texts, complaint):
    with pytest.raises(InputError, match=complaint):
        library.load_preset(write(tmp_path, **texts))


def test_a_name_is_a_neighbour_then_the_users_then_the_factorys(tmp_path, config_folder):
    (config_folder / "presets").mkdir()
    write(config_folder / "presets", organ='name = "Mine"', piano='name = "My piano"')
    (tmp_path / "more").mkdir()
    write(tmp_path / "more", deep='name = "Deep"')
    path = write(tmp_path, a=naming("Organ", "piano", "Acid Bass", "more/deep.toml"), organ='name = "Beside"')
    assert [zone.sound.name for zone in library.load_preset(path).zones] == [
        "Beside",
        "My piano",
        "Acid Bass",
        "Deep",
    ]


def test_an_editor_cannot_bring_in_a_path_or_the_preset_itself(tmp_path):
    preset = library.load_preset(write(tmp_path, a=naming("organ"), b="name = 'b'"))
    for name, complaint in ((str(tmp_path / "b.toml"), "no preset is called"), ("a", "itself")):
        with pytest.raises(InputError, match=complaint):
            library.read_zones([{"preset": name}], preset)


def test_zones_are_written_back_whole(tmp_path):
    settings = (
        "keys = [3, 9]\nvelocities = 7\nchannel = 2\ntranspose = -1.5\nlevel = -3\npan = 20\nchoke = 4\n"
    )
    path = write(
        tmp_path, a="# mine\n" + naming("organ") + settings + 'note = 0\ncymbal = true\nname = "Ding"\n'
    )
    preset = library.load_preset(path)
    longer = edited(preset, zones=preset.zones + library.read_zones([{"preset": "piano"}], preset))
    write_preset(path, longer)
    assert library.load_preset(path) == longer
    assert "# mine" in path.read_text()


def test_a_kits_keys_have_names():
    names = zones.key_names(library.DRUM_KIT)
    assert (names[36], names[26]) == ("Bass drum", "Open hi-hat edge")
    assert zones.key_names(library.editable(library.DRUM_KIT)) == names
    assert zones.key_names(library.load_preset("organ")) == {}


def transposed(preset, semitones):
    values = list(preset.values)
    values[INDEX["voice.transpose"]] = semitones
    return edited(preset, values=tuple(values))


def test_an_edit_to_a_zones_sound_is_heard_in_the_split_and_travels_in_its_cues(tmp_path):
    path = write(
        tmp_path, a=naming("b", "c") + "keys = 0", b=naming("own"), c=naming("drum-kit"), own=TRIANGLE
    )
    split = library.load_preset(path)
    live = Engine(RATE, split)
    live.send(bytes([0x90, 60, 100]))
    live.store(transposed(library.load_preset(tmp_path / "own.toml"), 5))
    heard = live.render(RATE // 4)
    assert note_of(heard) == pytest.approx(65, abs=0.01)

    recorded = cues.choose(split), cues.edit(live.as_heard(split), split)
    assert len(recorded[1]) < len(recorded[0]) / 10
    for file in tmp_path.iterdir():
        file.unlink()
    again, reader = Engine(RATE), cues.CueReader(USUAL_MAPPINGS, keeps_sound=False)
    for command in (
        *(each for cue in recorded for each in reader.read(cue)),
        commands.song_midi(b"\x90\x3c\x64"),
    ):
        again.deliver(command)
    assert np.array_equal(again.render(RATE // 4), heard)
