"""The editor's controls, which are the same in every format."""

import random

import numpy as np
import pytest
from PIL import Image, ImageColor

from synth.panel.colours import COLOURS
from synth.plugin.knobs import knobs
from synth.sound.library import load_preset
from synth.sound.parameters import PARAMETERS
from tests.support.jack import wait_for
from tests.support.measure import peak
from tests.support.playing import TRIANGLE, note_of
from tests.support.plugin_editor import RIGHT, WHEEL_DOWN, WHEEL_UP
from tests.support.plugin_hosts import RATE


@pytest.fixture
def kind():
    return "clap"


def note_on(note):
    return [(0, [0x90, note, 100])]


def tabs(editor):
    return [name for name in editor.controls if name.startswith("tab ")]


def saved(editor, name="Mine"):
    editor.click("Save as").type(name + "\n")
    return load_preset(name.lower())


def test_every_parameter_has_a_control_that_moves_its_knob(editor):
    parameters = {PARAMETERS[knob.parameter].name: knob for knob in knobs() if knob.effect != "select"}
    for chip in ("ym2149", "6581"):
        for tab in tabs(editor.click(f"chip {chip}")):
            for name, control in editor.click(tab).controls.items():
                parameter, _, part = name.partition(" ")
                if parameter not in parameters or parameter == "chip" or part in ("handle", "value"):
                    continue
                if any(told[:2] == ("turn", parameters[parameter].symbol) for told in editor.told):
                    continue
                if parameter.endswith("division"):
                    editor.pick(name, "1/32")
                else:
                    editor.nudge(control, -10).nudge(control, 60).nudge(control, -60)
    editor.settle()
    turned = {told[1] for told in editor.told if told[0] == "turn"}
    assert {knob.symbol for knob in parameters.values()} - turned == set()


@pytest.mark.parametrize(
    ("name", "typed", "reading"),
    [
        ("filter.cutoff", "2.3k", "2.3 kHz"),
        ("filter.cutoff", "440 Hz", "440 Hz"),
        ("voice.glide", "1,5 s", "1.5 s"),
        ("voice.level", "-3.5", "-3.5 dB"),
        ("voice.transpose", "+999", "+48 st"),
        ("envelope.decay", "300ms", "300 ms"),
        ("envelope.sustain", "100", "100 %"),
        ("voice.pan", "-25 %", "-25 %"),
    ],
)
def test_a_value_can_be_typed(editor, name, typed, reading):
    assert editor.enter(f"{name} value", typed)[name] == reading


def test_what_is_no_value_is_refused_by_name(editor):
    editor.enter("filter.cutoff value", "bright")
    assert editor["filter.cutoff"] == "6 kHz"
    assert '"bright"' in editor["notice"]
    editor.type("\x1b").click("filter.cutoff value").type("100\x1b")
    assert (editor["filter.cutoff"], editor.told) == ("6 kHz", [])


def test_fine_drag_wheel_reset_and_undo(editor):
    width = "osc1.pulse_width"
    assert editor.drag(width, up=40)[width] == "58 %"
    assert editor.drag(width, up=40, shift=True)[width] == "60.5 %"
    assert editor.double_click(width)[width] == "38 %"
    assert editor.click(width, button=WHEEL_UP)[width] == "39 %"
    assert editor.click("Undo")[width] == "38 %"
    assert editor.type("z", control=True)[width] == "60.5 %"
    assert editor.type("z", control=True)[width] == "58 %"
    assert editor.type("y", control=True)[width] == "60.5 %"


def test_the_graphs_handles_set_their_parameters(editor):
    editor.drag("envelope.sustain handle", up=-200).drag("filter.cutoff handle", right=-60, up=200)
    assert (editor["envelope.sustain"], editor["filter.resonance"]) == ("0 %", "15")
    assert editor["filter.cutoff"].endswith(" Hz")


def test_a_route_and_an_effect_are_heard(editor):
    editor.click("tab Routes").click("add route").pick("route 1 source", "Velocity").enter(
        "route 1 amount value", "12"
    )
    assert note_of(editor.play([(0, [0x90, 57, 127])], RATE // 4).audio()) == pytest.approx(69, abs=0.1)
    editor.click("route 1 remove").restart()
    assert note_of(editor.play(note_on(57), RATE // 4).audio()) == pytest.approx(57, abs=0.1)

    short_note = [*note_on(57), (2400, [0x80, 57, 0])]
    dry = editor.restart().play(short_note, RATE).audio()[-RATE // 4 :]
    editor.click("tab Effects").enter("reverb.mix value", "50")
    assert peak(editor.restart().play(short_note, RATE).audio()[-RATE // 4 :]) > 30 * peak(dry)


def test_steps_can_be_typed_and_a_bad_one_changes_nothing(editor):
    editor.click("tab Step tables").click("lane pitch").click("add table").enter("table steps", "0 4 C#4")
    assert [editor[f"step {number}"] for number in (1, 2, 3)] == ["0", "4", "C#4"]
    editor.enter("table steps", "0 high")
    assert "high" in editor["notice"]
    assert editor["table steps"] == "0 high"
    assert editor.type("\x1b")["table steps"] == "0 4 C#4"


def test_a_split_is_made_moved_and_heard(editor):
    editor.click("tab Zones").click("add split").enter("zone high key value", "C3").enter(
        "zone transpose value", "12"
    )
    editor.click("zone sound").type("organ\n")
    assert editor["zone sound"] == "Organ"
    assert peak(editor.play(note_on(55), RATE // 4).audio()) == 0
    assert peak(editor.play(note_on(45), RATE // 4).audio()) > 0.02
    editor.drag("zone 2 low", right=-60).restart()
    assert peak(editor.play(note_on(55), RATE // 4).audio()) > 0.02
    low, high = saved(editor).zones
    assert (low.keys, low.transpose, high.keys[0] < 55) == ((0, 48), 12, True)


def test_channel_10_and_program_changes_are_chosen_in_the_window(editor):
    editor.pick("channel_10", "Preset").pick("program_changes", "Factory presets")
    assert [told[1:] for told in editor.told if told[0] == "turn"] == [
        ("channel_10", 1),
        ("program_changes", 1),
    ]
    assert note_of(editor.play([(0, [0x99, 57, 100])], RATE // 4).audio()) == pytest.approx(57, abs=0.1)
    assert editor.set("channel_10", 0).play([], 64).settle()["channel_10"] == "Drums"


def test_the_wheels_bend_and_modulate(editor):
    editor.play(note_on(57), 64).hold("Bend wheel").move_to("tab Modulators").audio()
    assert note_of(editor.play([], RATE // 4).audio()[2400:]) == pytest.approx(59, abs=0.1)
    assert note_of(editor.let_go().play([], RATE // 4).audio()[2400:]) == pytest.approx(57, abs=0.1)
    assert editor.play([(0, [0xB0, 1, 127])], 512).settle().play([], 512).settle()["Mod wheel"] == "100 %"


def test_the_browser_lists_own_presets_favourites_and_bad_files(editor, config_folder):
    (config_folder / "presets").mkdir()
    (config_folder / "presets/mine.toml").write_text('name = "Flöte"\n' + TRIANGLE, "utf-16")
    (config_folder / "presets/broken.toml").write_text("[filter]\ncutof = 3\n")

    def listed():
        return [
            control.reading
            for name, control in editor.controls.items()
            if name.startswith(("own ", "preset "))
        ]

    editor.click("preset").click("category yours")
    assert listed() == ["Flöte"]
    assert "broken.toml" in editor["problem 1"]
    assert "cutof" in editor["problem 1"]
    editor.click("category bass").click("star preset acid-bass").click("category favourites")
    assert listed() == ["Acid Bass"]
    assert editor.double_click("preset acid-bass")["preset"] == "Acid Bass"
    assert editor.hide().show()["favourite"] == "on"


def test_no_file_is_replaced_without_asking(editor, config_folder):
    file = config_folder / "presets/mine.toml"
    saved(editor)
    before = file.read_text()
    editor.enter("filter.cutoff value", "500").click("Save as").type("mine\n")
    assert "already" in editor["save problem"]
    editor.click("cancel").click("Save").click("cancel")
    assert file.read_text() == before
    editor.click("Save").click("confirm")
    assert "cutoff = 500\n" in file.read_text()


@pytest.mark.parametrize("preset", ["acid-bass", "drum-kit", "general-midi"])
def test_random_handling_does_no_harm(start_host, preset):
    editor, chance = start_host(preset).show(), random.Random(preset)
    for _ in range(40):
        controls = editor.controls
        names = [name for name in controls if not name.startswith(("key ", "size"))]
        # Several at a time, so that some land on what the first have changed.
        for name in chance.choices([*names, *tabs(editor) * 3], k=4):
            editor.nudge(
                controls[name], chance.randint(-300, 300), chance.choice([1, 1, 1, RIGHT, WHEEL_DOWN])
            )
        editor.press_keys(chance.choice(["", "", "12\n", "-1e99 x\t", "\b\x1b"]))
        editor.play(note_on(chance.randrange(128)), 256).wait()
    audio = editor.audio()
    assert np.isfinite(audio).all()
    assert peak(audio) <= 1


def test_the_picture_is_drawn_afresh_at_200_percent(start_host):
    """A picture that was only enlarged would lose the finest detail."""

    def finest_detail(image):
        header = np.asarray(image.convert("L"), float)[:120]
        return np.abs(np.diff(header, 2)).max()

    editor = start_host(draws=True).show()
    small, knob = editor.photograph(), editor.controls["chip 6581"]
    large = editor.hide().show(scale=2).photograph()
    assert small.getpixel((knob.x + 5, knob.y + 5)) == ImageColor.getrgb(COLOURS["red"])
    assert large.getpixel((2 * knob.x + 10, 2 * knob.y + 10)) == ImageColor.getrgb(COLOURS["red"])
    assert finest_detail(large) > 2 * finest_detail(small.resize(large.size, Image.Resampling.BILINEAR))


def test_the_scope_moves_over_a_picture_that_stays_the_same(start_host):
    editor = start_host("pwm-lead", draws=True).show()
    still = np.asarray(editor.photograph())

    def changed_columns():
        moving = np.asarray(editor.wait(64).photograph())
        columns = np.nonzero((moving != still).any(axis=2)[: editor.controls["key C4"].y])[1]
        return columns.tolist() if len(columns) > 500 else None

    editor.play(note_on(48), 64).say("background", 1)
    columns = np.array(wait_for(changed_columns, "the scope to move"))
    editor.say("background", 0).wait()
    assert columns.min() >= editor.controls["registers"].x
