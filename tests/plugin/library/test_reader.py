"""The plugin's reader and writer of presets against Python's. A sound text holds every bit of a preset."""

import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest

from synth.errors import InputError
from synth.plugin.sounds import sound_text
from synth.sound.document_writer import document_text
from synth.sound.library import factory_presets, read_preset
from synth.sound.preset_writer import preset_as_document, write_preset
from tests.support.preset_texts import BAD_ZONES, EXAMPLE, MISTAKES, SPELLINGS, naming, write
from tests.support.random_presets import random_preset

ZONE = """
[[zones]]
preset = "Acid Bass"
name = "Low"
keys = [3, 90]
velocities = 7
channel = 2
transpose = -1.5
level = -3.3
pan = 20
choke = 4
note = 0
cymbal = true
"""
MORE = """
[tables.waveform]
steps = ["noise+test", "off"]
rate = "1/8T"
oscillators = [3, 1]

[filter]
mode = "notch"
cutoff = 2.2e3

[speech]
phrase = "la [ss *aa ay], [EH]"
allophones = "[LL AA] [*SS AY]"
allophones_for = "la [ss *aa ay], [EH]"
"""
ODD_VALUES = """
[] {} -1 0 1 2 2.0 -0.0 0x10 1_0 128 1e999 inf true [[1]] {a=1} 1979-05-27 07:30:00 [1,2] [2,1] [1,2,3,1]
'' '+' 'OFF' 'ym' 'tone+notch' 'lfo2' '1/4' 'organ' '.' 'a/b' ['x'] ['c-4'] '[AA]' '[*]' '[]' 8580
"""


def agreed(model, path):
    """Whether both read it, and alike. Fails unless otherwise both refuse it."""
    try:
        expected = sound_text(read_preset(path))
    except InputError:
        with pytest.raises(InputError, match=path.name):
            model("read", path)
        return False
    assert model("read", path) == expected, path.read_bytes()
    return True


def assert_rewritten_alike(model, path):
    before = model("read", path)
    path.write_text(model("toml", path))
    assert sound_text(read_preset(path)) == before


def test_every_factory_preset_is_read_and_written_alike(model, tmp_path):
    folder = shutil.copytree(factory_presets()[0].path.parent, tmp_path / "Klänge 音")
    for path in folder.iterdir():
        assert agreed(model, path)
        assert_rewritten_alike(model, path)


def test_random_presets_are_read_and_written_alike(model, tmp_path):
    generator, path = np.random.default_rng(14), tmp_path / "random.toml"
    for _ in range(40):
        preset = replace(random_preset(generator), description='"\\ \n\t\0\x7f # é 😀')
        path.write_text(document_text(preset_as_document(preset)))
        assert agreed(model, path)
        assert_rewritten_alike(model, path)


def test_every_key_and_every_fixed_pitch_is_read_and_written_alike(model, tmp_path):
    notes = [
        f"{letter}{sign}{octave}" for letter in "CdEfGaB" for sign in ("", "#", "b-") for octave in range(10)
    ]
    for text in (EXAMPLE + MORE + ZONE, f"tables.pitch.steps = {notes}", "voice.glide = 1e-30"):
        path = write(tmp_path, a=text)
        assert agreed(model, path)
        assert_rewritten_alike(model, path)


def test_a_written_file_is_tidy(model, tmp_path):
    path = write(
        tmp_path, a="lfo1.rate = 2.2\nvoice.glide = 1e3\nvoice.pan = 0\nOSC1.Waveform = 'square + saw'"
    )
    assert model("toml", path) == (
        'format = 1\nname = "a"\ncategory = "other"\nchip = "6581"\n\n[voice]\nglide = 1000\n\n'
        '[osc1]\nwaveform = "saw+pulse"\n\n[lfo1]\nrate = 2.2\n'
    )


def test_the_same_encodings_and_spellings_are_read(model, tmp_path):
    names = {
        "cp932": ["ソフトな表", "音色", "ﾍﾞｰｽ", "表"],
        "cp1251": ["Флейта"],
        "cp1252": ["Bob\u2019s “lead”", "Ähnlich", "été"],
        **{f"utf-{kind}": ["笛 😀"] for kind in ("8", "16-le", "16-be", "32", "32-le", "32-be")},
    }
    encoded = [
        EXAMPLE.replace("Flûte", name).encode(encoding) for encoding in names for name in names[encoding]
    ]
    others = [EXAMPLE.upper(), EXAMPLE.replace("\n", "\r"), EXAMPLE + "\x1a", "\ufeff\ufeff" + EXAMPLE]
    path = tmp_path / "mine.toml"
    for content in (*SPELLINGS, *encoded, *others):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        assert agreed(model, path), content


def test_letters_and_spaces_past_ascii_are_taken_or_refused_alike(model, tmp_path):
    for character in "éЖ\x85\xa0\u2028\u3000\ufeff😀":
        for layout in ('name = """a\\\n  {}b"""', "name = '{}'", "chip = 8580 # {}"):
            assert agreed(model, write(tmp_path, a=layout.format(character)))
        for layout in ('"{}" = 1', "name ={}''", 'name = """\\{}"""', 'name = """\\ {}"""'):
            assert not agreed(model, write(tmp_path, a=layout.format(character)))


def test_a_mistake_gets_the_same_complaint(model, tmp_path):
    for old, new, message in MISTAKES:
        with pytest.raises(InputError, match=f"mine.toml.*(?:{message})"):
            model("read", write(tmp_path, mine=EXAMPLE.replace(old, new)))
    for number, (texts, message) in enumerate(BAD_ZONES):
        (folder := tmp_path / str(number)).mkdir()
        with pytest.raises(InputError, match=message):
            model("read", write(folder, **texts))


def test_too_many_sounds_and_files_that_are_no_presets_are_refused_by_both(model, tmp_path):
    keys = [preset.key for preset in factory_presets() if preset.chip != "several"]
    assert agreed(model, write(tmp_path, a=naming(*keys[:64])))
    deep_keys = "a." * 100_000 + "a = 1", "[" + "a." * 100_000 + "a]"
    for text in (naming(*keys[:65]), "name = 'a\0'", "chip =\u00a06581", "[[[a]]]", "[", "[.]"):
        assert not agreed(model, write(tmp_path, a=text)), text
    for text in deep_keys:
        with pytest.raises(InputError, match="too many parts"):
            model("read", write(tmp_path, a=text))
    (tmp_path / "folder.toml").mkdir()
    assert not agreed(model, tmp_path / "folder.toml")
    assert not agreed(model, tmp_path / "missing.toml")


def test_a_zone_finds_the_same_preset(model, tmp_path, own):
    write(own, organ='name = "Mine"', piano='name = "My piano"', Größe="chip = 8580")
    (tmp_path / "more").mkdir()
    write(tmp_path / "more", deep=naming("../organ.toml"))
    names = "Organ", "piano.TOML", "Acid Bass", "GRÖSSE", "drum_kit"
    assert agreed(model, write(tmp_path, a=naming(*names), organ='name = "Beside"'))
    assert agreed(model, write(tmp_path, a=naming("more/deep.toml")))


def test_english_needs_its_allophones_and_a_save_in_python_adds_them(model, tmp_path):
    path = write(tmp_path, a='speech.phrase = "Dr. Who, 21 [SS AY]"')
    for _ in range(2):
        with pytest.raises(InputError, match=r"a\.toml: .*cannot pronounce.*save the preset once"):
            model("read", path)
        write_preset(path, read_preset(path))
        assert agreed(model, path)
        path.write_text(re.sub('phrase = "', 'phrase = "new ', path.read_text()))


def test_other_values_are_taken_or_refused_alike(model, tmp_path):
    generator = np.random.default_rng(3)
    lines, read = (EXAMPLE + MORE + ZONE).splitlines(), 0
    for _ in range(600):
        index = generator.integers(len(lines))
        line = f"{lines[index].partition('=')[0].strip('[] ')} = {generator.choice(ODD_VALUES.split())}"
        try:
            read += agreed(model, write(tmp_path, a="\n".join([*lines[:index], line, *lines[index + 1 :]])))
        except InputError as error:  # only Python reads English that has lost its allophones
            assert line.startswith(("phrase", "allophones")) and "cannot pronounce" in str(error)
    assert 40 < read < 400


def test_damaged_bytes_are_taken_or_refused_alike(model, tmp_path):
    generator, path, read = np.random.default_rng(4), tmp_path / "a.toml", 0
    for _ in range(600):
        content = bytearray((EXAMPLE + ZONE).encode(generator.choice(["utf-8", "utf-8", "cp1252", "utf-16"])))
        for at in generator.integers(len(content), size=generator.integers(1, 3)):
            new = generator.choice([generator.integers(256), *b"[]{}\"'\\.,=#\n"], generator.integers(3))
            content[at : at + generator.integers(2)] = bytes(new.tolist())
        path.write_bytes(content)
        read += agreed(model, path)
    assert 60 < read < 500


def test_a_decimal_comma_locale_changes_no_number(request, monkeypatch, driver, tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    # The C library leaks its copy of LOCPATH.
    for name, value in {"LOCPATH": tmp_path, "LC_ALL": "de_DE", "ASAN_OPTIONS": "detect_leaks=0"}.items():
        monkeypatch.setenv(name, str(value))
    model, path = request.getfixturevalue("model"), write(tmp_path, a="filter.cutoff = 12345.5")
    assert agreed(model, path)
    assert "cutoff = 12345.5\n" in model("toml", path)
