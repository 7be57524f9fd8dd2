"""SID-Wizard's instruments, and those in GoatTracker's songs."""

import random

import pytest

from synth.cli.main import main
from synth.errors import InputError
from synth.instruments import goattracker_file, sidwizard_file
from synth.instruments.preset_loader import open_preset
from synth.instruments.tracker_files import from_goattracker, from_sidwizard
from synth.lift.lifting import lift
from synth.sound import library
from tests.instruments.test_goattracker import instrument
from tests.support.bank import Audition
from tests.support.measure import peak
from tests.support.playing import note_of


def swi(wave, pulse="", filter="", vibrato="0000", speed=0, transpose=0):
    tables = [bytes.fromhex(rows) + b"\xff" for rows in (wave, pulse, filter)]
    offsets = 16 + len(tables[0]), 16 + len(tables[0]) + len(tables[1])
    head = bytes.fromhex(f"1a0f0000a4{vibrato}") + bytes([speed, 1, transpose & 255, *offsets, 0, 0, 0, 9])
    body = (head + b"".join(tables))[:-1]
    return b"\xa1\x04" + body + bytes([len(body)]) + b"OURS...."


def sng(order_lists=3):
    """Two instruments that share the wave table, and one that is empty. The second is played more."""
    stored = [(1, b"Saw"), (3, b"Fifth"), (0, b"")]
    instruments = b"".join(
        bytes([0, 0xA4, row, 0, 0, 0, 0, 2, 9]) + name.ljust(16, b"\0") for row, name in stored
    )
    wave = bytes.fromhex("05 21ff1100ff 0000000703")
    pattern = bytes.fromhex("04 60010000 60020000 62020000 ff000000")
    credits = b"".join(text.ljust(32, b"\0") for text in (b"Ours", b"Us", b""))
    return (
        b"GTS5"
        + credits
        + b"\1"
        + b"\2\0\xff\0" * order_lists
        + b"\3"
        + instruments
        + wave
        + bytes(3)
        + b"\1"
        + pattern
    )


def converted(*tables, **fields):
    return from_sidwizard(sidwizard_file.read_instrument(swi(*tables, **fields)), "ours")


@pytest.fixture(scope="module")
def audition():
    return Audition()


@pytest.mark.parametrize(
    ("ours", "goattrackers"),
    [
        (("81d000 41aa00 410000 400c00",), ("81cf 41a9 4100 400c ff00",)),
        (("210000 020300 21f400 fe1000",), ("2100 0003 0003 2174 ff20",)),
        (("410000", "820000 102000 10e000 fe1700"), ("4100 ff00", "8200 1020 10e0 ff21")),
        (("210000", "", "ac4000 08f000"), ("2100 ff00", "", "a0c1 0040 08fe ff00")),
    ],
)
def test_a_program_gives_the_same_preset_from_either_tracker(ours, goattrackers):
    theirs = from_goattracker(goattracker_file.read_instrument(instrument(*goattrackers)), "ours").preset
    preset = converted(*ours).preset
    assert (preset.name, preset.values, preset.tables) == ("Ours", theirs.values, theirs.tables)


def test_speed_transposition_vibrato_and_chord(audition):
    assert converted("110000 110c00 fe1000", speed=1).preset.tables["pitch"].steps == (0, 0, 12, 12)
    assert note_of(audition.note(converted("210000", transpose=-12).preset, 72, 0.3)) == pytest.approx(
        60, abs=0.1
    )
    preset, (loss,) = converted("210000", vibrato="440a")
    assert preset.routes[0].target == "pitch" and preset["lfo1.delay"] == 200 and "estimates" in loss
    preset, (loss,) = converted("217f00")
    assert preset["arpeggiator.one_voice"] and "keys that you hold" in loss


def test_an_instrument_is_known_by_its_content(tmp_path, capsys):
    (path := tmp_path / "ours.prg").write_bytes(swi("210000"))
    assert open_preset(path, print).preset.name == "Ours"
    assert not main(["lift", str(path), "-o", str(tmp_path)])
    assert library.read_preset(tmp_path / "01-ours.toml").name == "Ours"
    assert main(["render", str(path), "-o", str(tmp_path / "a.wav")]) == 1
    assert "give it with --preset" in capsys.readouterr().err


@pytest.mark.parametrize("order_lists", [3, 6])
def test_a_songs_instruments_come_in_order_of_use(tmp_path, order_lists):
    (path := tmp_path / "a.sng").write_bytes(sng(order_lists))
    fifth, saw = lift(path).presets
    assert (fifth.key, fifth.description) == ("01-fifth", "From the GoatTracker song Ours by Us.")
    assert (fifth.category, saw.category) == ("arp", "lead")
    assert fifth.tables["pitch"].steps == (0, 7) and not saw.tables


@pytest.mark.parametrize(
    ("name", "content"), [("a.swi", swi("210000", "880000")), ("a.sng", sng())], ids=range(2)
)
def test_every_cut_is_refused(tmp_path, name, content):
    for length in range(len(content)):
        (tmp_path / name).write_bytes(content[:length])
        with pytest.raises(InputError, match=rf"{name}.*(cut off|not a GoatTracker song)"):
            lift(tmp_path / name)


@pytest.mark.parametrize("seed", range(16))
def test_an_altered_file_gives_presets_or_a_clear_error(tmp_path, seed):
    chance = random.Random(seed)
    name, first = ("a.sng", 100) if seed % 2 else ("a.swi", 2)
    content = bytearray(
        sng() if seed % 2 else swi("81d000 410000 020300 fe1300", "820000 102000", "ac4000 08f000")
    )
    for _ in range(chance.randint(1, 5)):
        content[chance.randrange(first, len(content))] = chance.choice(
            [0, 1, 0xFE, 0xFF, chance.randrange(256)]
        )
    (tmp_path / name).write_bytes(content)
    try:
        assert not main(["lift", str(tmp_path / name), "-o", str(tmp_path / "out")]) or lift(tmp_path / name)
    except InputError as error:
        assert str(error).startswith(str(tmp_path / name)) and ";" in str(error)
    else:
        assert [library.read_preset(path) for path in (tmp_path / "out").iterdir()]


def test_every_real_file_gives_presets_that_sound(shared, audition):
    paths = sorted([*shared.glob("tunes/swi/*.swi"), *shared.glob("tunes/sng/*.sng")])
    assert paths
    for path in paths:
        for preset in lift(path).presets:
            assert peak(audition.note(preset, 72, 0.5)) > 0.01, (path.name, preset.name)
