"""GoatTracker instruments as presets, against a plain player of the manual on a bare SID."""

import itertools
import json
import random
import warnings

import mido
import numpy as np
import pytest
from scipy.signal import spectrogram

from synth import Sid, Synth
from synth.cli.main import main
from synth.engine import cues
from synth.engine.engine import Engine
from synth.errors import InputError
from synth.instruments.goattracker_file import read_instrument
from synth.instruments.preset_loader import open_preset
from synth.instruments.steps import step_table
from synth.instruments.tracker_files import from_goattracker
from synth.sound import library
from synth.sound.preset_file import preset_from_document
from tests.support.bank import Audition, excess_level, measure_level
from tests.support.measure import mono, note_hz, peak
from tests.support.playing import RATE, Player, note_of, onset

FRAME = RATE // 50
START = 0x20  # the row at which every table stood in its song


def instrument(
    wave, pulse="", filter="", speed="", adsr="00a4", delay=0, first=0x09, version=5, name=b"Ours"
):
    tables = [bytes.fromhex(rows) for rows in (wave, pulse, filter, speed)]
    header = bytes.fromhex(adsr) + bytes([*(START * bool(rows) for rows in tables), delay, 2, first])
    stored = (bytes([len(rows) // 2]) + rows[::2] + rows[1::2] for rows in tables)
    return b"GTI%d" % version + header + name.ljust(16, b"\0") + b"".join(stored)


SOUNDS = {
    "arpeggio": {"wave": "2100 0203 0207 0274 ff21", "adsr": "0a84"},
    "snare": {"wave": "81d0 41aa 41a4 80d4 80d1 ff00", "pulse": "8800 ff00", "adsr": "00f9"},
    "pulse sweep": {"wave": "4100 ff00", "pulse": "8110 0840 0ce0 0c20 ff22", "adsr": "48c6"},
    "pulse wrap": {"wave": "4100 ff00", "pulse": "8d00 7f70 ff21"},
    "combined": {"wave": "5100 0580 6180 0580 e180 0380 ff20", "pulse": "8200 ff00"},
    "filter": {"wave": "2100 ff00", "filter": "90c1 0070 0cfc a0c1 0a05 c0c1 0040 ff22"},
    "cutoff wrap": {"wave": "2100 ff00", "filter": "9042 0030 7ffc ff22"},
    "vibrato": {"wave": "2100 ff00", "speed": "8300", "delay": 9},
    "plain vibrato": {"wave": "2118 0380 ff21", "speed": "04f0", "delay": 1},
    "commands": {
        "wave": "4100 0480 fc30 0480 f922 0480 f721 0480 fd06 0480 f120 f120 f634 ff00",
        "pulse": "8800 ff00 8100 ff00",
        "filter": "9081 0080 ff00",
        "speed": "0100",
    },
}


def rows_run(text, entry=START):
    """The rows in the order that they run, each with the one below it."""
    rows = dict(enumerate(map(bytes.fromhex, text.split()), START))
    while entry in rows:
        if rows[entry][0] == 0xFF:
            entry = rows[entry][1]
        else:
            yield *rows[entry], rows.get(entry + 1, b"\xff")[0]
            entry += 1


class ManualPlayer:
    """Writes a SID's registers from the tables. Each table is a generator that yields at a frame's end."""

    def __init__(self, key, wave, pulse="", filter="", speed="", adsr="00a4", delay=0):
        self.sid, self.key, self.pulse_rows, self.delay = Sid("6581"), key, pulse, delay
        self.speed = bytes.fromhex(speed)
        self.width = self.cutoff = self.passband = self.control = 0
        self.volume = 15
        self.wave, self.pulse, self.filter = self.waves(wave), self.pulses(START), self.filters(filter)
        self.adsr = bytes.fromhex(adsr)

    def register(self, note):
        return round(note_hz(note) * 2**24 / 985248)

    def waves(self, text):
        for left, right, _ in rows_run(text):
            if left < 0x10:
                yield from (self.vibrate() for _ in range(left))
            elif left < 0xF0:
                self.control = left if left < 0xE0 else left - 0xE0
            if left >= 0xF0:
                self.command(left, right)
            elif right == 0x80:
                self.vibrate()
            else:
                self.note = right - 0x80 + 12 if right > 0x80 else self.key + (right + 32) % 128 - 32
                self.frequency, self.swings = self.register(self.note), self.directions()
            yield
        while True:
            yield self.vibrate()

    def command(self, left, right):
        if left == 0xF1:
            self.frequency += int.from_bytes(self.speed, "big")
        elif left == 0xF6:
            self.sid.write(6, right)
        elif left == 0xF9:
            self.pulse = self.pulses(right)
        else:
            setattr(self, {0xF7: "control", 0xFC: "cutoff", 0xFD: "volume"}[left], right)

    def directions(self):
        swing = self.speed[0] % 128 + 2
        yield from [1] * (swing // 2)
        yield from itertools.cycle([-1] * swing + [1] * swing)

    def vibrate(self):
        if self.delay > 1:
            self.delay -= 1
        elif self.delay:
            semitone = self.register(self.note + 1) - self.register(self.note)
            depth = semitone >> self.speed[1] if self.speed[0] >= 128 else self.speed[1]
            self.frequency += next(self.swings) * depth

    def pulses(self, entry):
        for left, right, _ in rows_run(self.pulse_rows, entry):
            for _ in range(left if left < 0x80 else 1):
                self.width = (self.width + (right ^ 128) - 128 if left < 0x80 else left * 256 + right) % 4096
                yield

    def filters(self, text):
        for left, right, below in rows_run(text):
            if left >= 0x80:
                self.passband = left & 0x70
                self.sid.write(23, right & 0xF0 | bool(right & 7))
                if below:
                    yield
                continue
            for _ in range(left or 1):
                self.cutoff = (self.cutoff + right if left else right) % 256
                yield

    def frame(self, is_held):
        for table in ("filter", "wave", "pulse"):
            next(getattr(self, table), None)
        for register, value in enumerate(
            (*divmod(self.frequency, 256)[::-1], *divmod(self.width, 256)[::-1])
        ):
            self.sid.write(register, value)
        self.sid.write(22, self.cutoff)
        self.sid.write(24, self.passband | self.volume)
        self.sid.write(4, self.control & (0xFF if is_held else 0xFE))
        return self.sid.render(FRAME)

    def play(self, held, frames):
        self.sid.write(24, 15)
        self.sid.render(RATE // 2)  # until the thump of the volume has gone
        # The envelope's rates were 0 until now, as after a hard restart, so the attack starts at once.
        self.sid.write(4, 0x09)
        self.sid.clock(8)
        self.sid.write(5, self.adsr[0])
        self.sid.write(6, self.adsr[1])
        return np.concatenate([self.frame(n < held) for n in range(frames)])


def picture(audio):
    """Decibels in each frame and each sixth of an octave, with the whole at unit power."""
    hz, _, power = spectrogram(mono(audio), RATE, "hann", FRAME, 0, 8 * FRAME)
    edges = np.searchsorted(hz, 200 * 2 ** (np.arange(34) / 6))
    bands = np.add.reduceat(power, edges)[:-1]
    return 10 * np.log10(bands / bands.sum() + 1e-12)


def distance(ours, theirs):
    """The mean gap in decibels, where either is within 30 dB of the top."""
    ours, theirs = picture(ours), picture(theirs)
    floor = theirs.max() - 30
    gaps = np.abs(np.maximum(ours, floor) - np.maximum(theirs, floor))
    return gaps[np.maximum(ours, theirs) > floor].mean()


def converted(*arguments, **fields):
    return from_goattracker(read_instrument(instrument(*arguments, **fields)), "ours")


@pytest.fixture(scope="module")
def audition():
    return Audition()


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "Bass.ins"
    path.write_bytes(instrument(**SOUNDS["commands"] | {"wave": "81df 4300 0380 4104 f3ff ff21"}))
    return path


@pytest.mark.parametrize("name", SOUNDS)
def test_sounds_as_the_manual_says(audition, name):
    preset, _ = converted(**SOUNDS[name])
    ours = audition.note(preset, 60, 1.0, 0.2)
    gap = distance(ours, ManualPlayer(60, **SOUNDS[name]).play(50, 60))
    assert gap < (3 if name == "snare" else 1)  # two runs of noise differ


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("arpeggio", {"wave": "2100 0103 0207 0374 ff21"}),
        ("pulse sweep", {"pulse": "8110 0840 0ce0 0c20 ff00"}),
        ("filter", {"filter": "90c1 0070 0cfc 90c1 0a05 c0c1 0040 ff22"}),
        ("vibrato", {"delay": 11}),
    ],
)
def test_the_measure_hears_a_small_mistake(name, change):
    right, wrong = (ManualPlayer(60, **SOUNDS[name] | each).play(50, 60) for each in ({}, change))
    assert distance(wrong, right) > 1


def test_a_vibrato_that_follows_the_note_is_right_on_other_keys(audition):
    preset, losses = converted(**SOUNDS["vibrato"])
    assert distance(audition.note(preset, 84, 1.0), ManualPlayer(84, **SOUNDS["vibrato"]).play(50, 50)) < 1
    assert not losses


def test_the_pulse_is_high_for_as_long_as_the_chips(audition):
    sound = {"wave": "4100 ff00", "pulse": "8200 ff00"}
    clips = audition.note(converted(**sound)[0], 60, 0.6), ManualPlayer(60, **sound).play(30, 30)
    ours, theirs = (np.mean(tail > tail.mean()) for tail in (mono(clip)[-RATE // 5 :] for clip in clips))
    assert ours == pytest.approx(theirs, abs=0.02) and abs(ours - 0.5) > 0.3


@pytest.mark.parametrize("wave", ["2100 ff00", "e900 e900 2100 ff00", "2000 ff00"])
def test_a_key_sounds_at_once(audition, wave):
    assert onset(audition.note(converted(wave, adsr="00f8")[0], 60, 0.1), 0.03) < 0.004


def test_an_audible_first_frame_stays(audition):
    audio = audition.note(converted("210c ff00", first=0x11)[0], 72, 0.2)
    first, second = (picture(part).argmax() for part in (audio[:FRAME], audio[FRAME : 2 * FRAME]))
    assert second - first == 6  # an octave


def test_the_top_note_does_not_drop_an_octave(audition):
    assert note_of(audition.note(converted("11df ff00")[0], 60, 0.2)) == pytest.approx(106.5, abs=0.6)


@pytest.mark.parametrize(("wave", "plain"), [("2311 ff00", "2111 ff00"), ("1500 ff00", "1100 ff00")])
def test_sync_and_ring_change_the_tone_and_keep_to_the_key(audition, wave, plain):
    preset, losses = converted(wave)
    audio = audition.note(preset, 60, 0.3)
    assert note_of(audio) == pytest.approx(60, abs=0.1)
    assert distance(audio, audition.note(converted(plain)[0], 60, 0.3)) > 3
    assert "another channel" in losses[0]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"wave": "4100 ff00"}, "takes its pulse width from the song"),
        ({"wave": "2100 ff05"}, r"row $05 of its song"),
        ({"wave": "2100 f107 ff00"}, "command 107 is left out"),
        ({"wave": "2100 0f80 f5a9 ff00"}, "envelope's times change"),
        ({"wave": "2100 ff00", "filter": "90f1 0040 9011 ff00"}, "resonance changes"),
        ({"wave": "2100 ff00", "filter": "90f1 0040 90f0 ff00"}, "goes round the filter"),
        ({"wave": "2100 ff00", "speed": "0220", "delay": 1}, "width of middle C"),
        ({"wave": "4100 ff00", "pulse": "8100 7f04 7f04 7ffc 7ffc ff21"}, "pulse width needs too many steps"),
        ({"wave": "ff21 ff20"}, "next to no sound"),
    ],
)
def test_names_what_is_lost(fields, words):
    (loss,) = converted(**fields)[1]
    assert words in loss


def test_finds_the_shortest_loop():
    generator = random.Random(1)
    for _ in range(20):
        intro, period = generator.randrange(100), generator.randrange(2, 157)
        steps = generator.sample(range(1000), intro + period)
        table, shortening = step_table(steps[:intro] + steps[intro:] * 9, 50, is_sweep=True)
        assert (list(table.steps), table.loop, table.rate, shortening) == (steps, intro + 1, 50, None)


def test_a_long_sweep_keeps_its_period():
    table, _ = step_table([0] * 7 + [*range(300), *range(300, 0, -1)] * 15, 50, is_sweep=True)
    assert (len(table.steps) - table.loop + 1) / table.rate == pytest.approx(600 / 50, rel=1e-4)
    assert table.smooth and max(table.steps) > 297


def test_older_versions_are_read_as_goattracker_reads_them():
    def old(version, **fields):
        return instrument("4100 ff00", "8800 1010 10f0 ff21", version=version, **fields)

    new = read_instrument(instrument("4100 ff00", "8800 1020 10e0 ff21", speed="0340", delay=3))
    three_tables = bytearray(old(2)[:-1])
    three_tables[9:11] = 3, 0x34
    assert read_instrument(old(3, speed="0340", delay=3, first=0x89)) == new
    assert from_goattracker(read_instrument(bytes(three_tables)), "ours") == from_goattracker(new, "ours")
    assert read_instrument(old(4)).pulse == read_instrument(old(5)).pulse


def test_every_real_instrument_plays_at_the_factory_level(shared):
    paths = sorted((shared / "tunes/ins").glob("*.ins"))
    assert paths
    for path in paths:
        assert abs(excess_level(*measure_level(open_preset(path, print).preset))) < 1, path.name


def test_synth_takes_an_instrument_by_its_content_and_warns(file):
    with pytest.warns(UserWarning, match="command 3FF|another channel"):
        player = Player(file.rename(file.with_suffix(".toml")))
    assert peak(player.on(60).listen(0.2)) > 0.05


def test_nothing_takes_it_for_toml_or_for_a_factory_preset(file):
    preset = open_preset(file.rename(file.with_name("violin.ins")), print).preset
    assert preset.path is None
    assert Engine(RATE).store(preset) == len(library.factory_presets())
    recorded = preset_from_document(
        json.loads(cues.choose(preset)[len(cues.PREFIX) : -1])["choose"], preset.key
    )
    assert recorded == preset


def test_a_copy_is_the_same_sound_and_names_the_losses(file, capsys):
    opened = open_preset(file, lambda _: None)
    assert not main(["presets", "copy", str(file), "mine"])
    copy = library.load_preset("mine")
    assert (copy.name, copy.values, copy.tables) == ("Ours", opened.preset.values, opened.preset.tables)
    text, complaints = copy.path.read_text(), capsys.readouterr().err
    assert opened.losses and all(f"# - {loss}\n" in text and loss in complaints for loss in opened.losses)
    assert not main(["presets", "show", str(file)])
    assert capsys.readouterr().out == text
    assert not main(["presets", "check", str(file)]) and not main(["presets", "export", str(file)])


@pytest.mark.parametrize(
    ("content", "call", "words"),
    [
        (instrument("2100"), "render FILE -o OUT", "give it with --preset"),
        (b"GTS5" + bytes(200), "render FILE -o OUT", "is a GoatTracker song"),
        (b"GTS5" + bytes(200), "presets check FILE", "is a GoatTracker song"),
        (b"GTI!" + bytes(60), "presets show FILE", "GTI! instrument"),
        (b"\0\1" * 40, "presets show FILE", "not a GoatTracker instrument"),
        (b"GTI5" + bytes(70_000), "presets show FILE", "over the limit"),
    ],
    ids=range(6),
)
def test_the_wrong_file_gets_one_clear_line(file, capsys, content, call, words):
    file.write_bytes(content)
    paths = {"FILE": str(file), "OUT": str(file.with_name("out.wav"))}
    assert main([paths.get(word, word) for word in call.split()]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line and file.name in line


def test_every_cut_is_refused():
    content = instrument(**SOUNDS["commands"])
    for length in range(len(content)):
        with pytest.raises(InputError, match=r"cut off|not a GoatTracker"):
            read_instrument(content[:length])


@pytest.mark.parametrize("seed", range(24))
def test_an_altered_file_is_a_sound_or_a_clear_error(file, seed):
    generator = random.Random(seed)
    content = bytearray(instrument(**generator.choice(list(SOUNDS.values()))))
    for _ in range(generator.randint(1, 6)):
        place = generator.choice([*range(3, 14), *range(29, len(content))])
        content[place] = generator.choice(
            [0, 0xFF, START, generator.randrange(256), generator.randrange(256)]
        )
    file.write_bytes(content)
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            synth = Synth(file)
    except InputError as error:
        assert str(error).startswith(str(file)) and ";" in str(error)
    else:
        synth.send(mido.Message("note_on", note=generator.randrange(128)))
        assert peak(synth.render(RATE // 4)) <= 1
