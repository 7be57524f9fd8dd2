"""The page in Chromium, against the real player. Any error in the page fails its test."""

import json
import re
from dataclasses import asdict

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from synth.panel import views
from synth.panel.layout import layout
from synth.sound.library import load_preset
from synth.sound.parameters import CONTROLS, INDEX, LANES, PARAMETERS, number
from tests.support import sid_files
from tests.support.browser import CHROMIUM, opened_panel
from tests.support.jack import JackServer, Keyboard, wait_for
from tests.support.measure import centroid, note_hz, peak, pitch
from tests.support.panel_client import panel_player
from tests.support.player import Take

pytestmark = [
    pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH"),
    pytest.mark.xdist_group("page"),
]

MARKUP = '<img src=x onerror="document.body.remove()"><b>'
OVERHEAR = """
    window.told = {};
    WebSocket = class extends WebSocket {
        constructor(address) {
            super(address);
            this.addEventListener("message", ({ data }) => {
                if (typeof data === "string") told[JSON.parse(data).type] = JSON.parse(data);
                else window.scope = new Float32Array(data);
            });
        }
    };
"""
CONTROL_ROLES = {"button", "slider", "combobox", "textbox", "spinbutton", "searchbox", "tab", "link"}


@pytest.fixture(scope="module")
def shared_player(tmp_path_factory):
    """For the tests that save nothing. Each edits a preset of its own."""
    folder = tmp_path_factory.mktemp("player")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SIDSYNTH_CONFIG", str(folder))
        with panel_player(folder) as player:
            yield player


@pytest.fixture(scope="module")
def shared_panel(browser, shared_player):
    def overhear(page):
        page.add_init_script(OVERHEAR)

    with opened_panel(browser, shared_player.address, prepare=overhear, has_touch=True) as panel:
        yield panel


@pytest.fixture
def panel(shared_panel):
    yield shared_panel
    shared_panel.check_errors()


def told(panel, kind):
    """The server's latest message of a kind, whatever the page shows."""
    return panel.page.evaluate("kind => told[kind]", kind)


def expect_held(panel, *notes):
    wait_for(lambda: sorted(told(panel, "frame")["notes"]) == [*notes], f"the notes {notes}")


def expect_sound(panel, condition):
    wait_for(lambda: condition(told(panel, "sound")), "the edit")


def centre(locator, down=0.5):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] * down


def test_turning_the_cutoff_while_a_key_is_held_is_in_the_recording(panel, shared_player):
    page = panel.page
    panel.button("Record").click()  # ends the take that the player began with
    expect(page.locator("#take-count")).to_have_text("1")
    panel.choose("Saw Lead")
    panel.button("Record").click()
    expect(page.locator("#elapsed")).to_have_text(re.compile(r"\d:\d\d"))
    (path,) = set(shared_player.take.path.parent.glob("*.wav")) - {shared_player.take.path}
    take = Take(path)

    page.keyboard.down("z")
    take.once(lambda audio: peak(audio) > 0.02, "the note")
    bright_end = take.frames
    expect(page.locator("#registers td.set").first).to_be_visible()
    expect(page.get_by_role("meter", name="Left level")).not_to_have_attribute("aria-valuenow", "0")
    panel.drag(panel.slider("Filter cutoff"), 0, 110)
    take.once(lambda audio: centroid(audio, 48000) < 1500, "the filter to close")
    dark_end = take.frames
    page.keyboard.up("z")
    panel.button("Record").click()

    expect(page.locator("#take-count")).to_have_text("2")
    panel.button("Takes 2").click()
    with page.expect_download() as download:
        page.get_by_role("link", name=path.name).click()
    audio, rate = soundfile.read(download.value.path())
    bright, dark = (audio[end - rate // 4 : end] for end in (bright_end, dark_end))
    assert centroid(dark, rate) < centroid(bright, rate) / 3
    assert pitch(dark, rate) == pytest.approx(note_hz(60), rel=0.02)
    assert page.locator("audio").first.evaluate("audio => audio.play().then(() => audio.duration)") > 0.5
    page.keyboard.press("Escape")


def test_a_preset_saved_with_markup_is_text_and_unchanged_after_a_restart(browser, tmp_path, config_folder):
    def settings(page):
        return page.locator("main [data-name] :is([role=slider], button)").evaluate_all(
            "all => all.map(each => [each.ariaLabel, each.ariaValueNow, each.ariaPressed])"
        )

    with (
        panel_player(tmp_path, "--preset", "acid-bass") as player,
        opened_panel(browser, player.address) as panel,
    ):
        page = panel.page
        panel.type_value("Filter cutoff", "1,25k")
        panel.button("Osc 2 waveform saw").click()
        panel.button("Osc 2 waveform triangle").click(modifiers=["Shift"])
        page.keyboard.press("Control+s")
        page.get_by_role("textbox", name="Name").fill(f"../{MARKUP}")
        page.get_by_role("textbox", name="Description").fill(MARKUP)
        page.keyboard.press("Enter")
        expect(page.locator("#preset-name")).to_have_text(f"../{MARKUP}")

        panel.type_value("Envelope attack", "0.5 s")
        expect(page.locator("#unsaved")).to_be_visible()
        expect(page.locator("#preset-list .unsaved")).to_have_count(1)
        panel.button("Save").click()
        expect(page.locator("#unsaved")).to_be_hidden()
        saved = settings(page)
        player.stop()
        expect(page.get_by_text("No connection")).to_be_visible()

    (path,) = (config_folder / "presets").iterdir()
    values = load_preset(str(path)).values
    assert [values[INDEX[name]] for name in ("filter.cutoff", "osc2.waveform", "envelope.attack")] == [
        1250,
        3,
        10,
    ]
    (later := tmp_path / "later").mkdir()
    with panel_player(later) as player, opened_panel(browser, player.address) as panel:
        panel.choose(f"../{MARKUP}")
        assert settings(panel.page) == saved
        expect(panel.page.locator("#preset-description")).to_have_text(MARKUP)
        expect(panel.page.locator("img")).to_have_count(1)  # the logo


def test_a_learnt_controller_turns_its_knob_and_is_remembered(browser, tmp_path):
    def turn(panel, value, text):
        expect(panel.page.locator("#engine")).to_contain_text("keyboard:out")
        keyboard.send([0xB0, 20, value])
        panel.expect_value("Voice pan", text)

    with JackServer() as jack, Keyboard(jack) as keyboard:
        with (
            panel_player(tmp_path, server_name=jack.name) as player,
            opened_panel(browser, player.address) as panel,
        ):
            expect(panel.page.locator("#engine")).to_contain_text("keyboard:out")
            panel.button("Learn").click()
            panel.slider("Voice pan").click()
            expect(panel.page.locator(".picked")).to_have_attribute("data-name", "voice.pan")
            keyboard.send([0xB0, 20, 1], [0x90, 50, 100])
            expect(panel.page.locator("#learning")).to_contain_text("Voice pan follows CC 20")
            expect(panel.page.locator(".key.down")).to_have_attribute("data-note", "50")
            turn(panel, 127, "+100 %")

        (later := tmp_path / "later").mkdir()
        with (
            panel_player(later, server_name=jack.name) as player,
            opened_panel(browser, player.address) as panel,
        ):
            turn(panel, 0, "-100 %")
            panel.button("Learn").click()
            panel.slider("Voice pan").press("Enter")
            panel.button("Forget").click()
            expect(panel.page.locator("#learning")).to_contain_text("Voice pan has no controller")


def test_every_parameter_has_a_named_control_that_the_tab_key_reaches(panel):
    page = panel.page
    devtools = page.context.new_cdp_session(page)
    page.evaluate("""() => {
        window.reached = new Set();
        addEventListener("focusin", ({ target }) => reached.add(target));
    }""")

    def tab_through(part):
        """From the part's first control, in as many presses as it has controls."""
        controls = page.locator(f"{part} :is(button, select, input, [role=slider]):visible:not(:disabled)")
        controls.first.focus()
        for _ in range(controls.count() - 1):
            page.keyboard.press("Tab")
        missed = (
            "all => all.filter(each => !reached.has(each) && each.role != 'tab').map(each => each.outerHTML)"
        )
        assert controls.evaluate_all(missed) == []

    def check_names():
        nodes = devtools.send("Accessibility.getFullAXTree")["nodes"]
        controls = [node for node in nodes if node.get("role", {}).get("value") in CONTROL_ROLES]
        assert len(controls) > 80
        assert [node for node in controls if not node["name"]["value"].strip()] == []

    panel.choose("Glide Lead")
    tab_through("#panel")
    panel.choose("Spectrum Lead")  # a PSG, with routes and tables
    tab_through(":is(.oscillators, .filter)")
    for index in range(page.get_by_role("tab").count()):
        page.get_by_role("tab", selected=True).press("ArrowRight")
        tab_through("[role=tabpanel]")
        check_names()
        assert page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [1366, 768], index
    expect(panel.field("LFO 1 division").locator("option")).to_contain_text(["1/4.", "1/8."])
    names = page.evaluate("[...reached].map(each => each.closest('[data-name]')?.dataset.name)")
    assert set(names) - {None} == {parameter.name for parameter in PARAMETERS + CONTROLS}


def test_unheard_of_parameters_appear_and_a_lost_connection_returns(browser, shared_player):
    sockets = []
    tilts = [number(f"{section}.tilt", -1, 1, 0, "", "") for section in ("future", "envelope")]

    def extend(text):
        message = json.loads(text)
        if message["type"] == "hello":
            message["parameters"] += map(views.described, tilts)
            message["layout"] = asdict(layout([*PARAMETERS, *CONTROLS, *tilts]))
        return json.dumps(message)

    def relay(socket):
        sockets.append(socket)
        socket.connect_to_server().on_message(
            lambda data: socket.send(extend(data) if isinstance(data, str) else data)
        )

    def interpose(page):
        page.route_web_socket("**/socket", relay)

    with opened_panel(browser, shared_player.address, prepare=interpose) as panel:
        expect(panel.slider("Envelope tilt")).to_be_visible()
        panel.open_tab("Future")
        expect(panel.slider("Future tilt")).to_be_visible()

        sockets[0].close()
        wait_for(lambda: panel.page.locator("#offline").is_hidden() and len(sockets) == 2, "a new connection")
        panel.choose("Flute")


def test_knobs_and_handles_edit_and_a_drag_is_one_undo(panel):
    page = panel.page
    panel.choose("Pulse Lead")
    before = told(panel, "sound")["values"]
    panel.drag(panel.slider("Envelope decay handle"), 60, 200)
    expect_sound(
        panel, lambda sound: sound["values"] == before | {"envelope.decay": 15, "envelope.sustain": 0}
    )
    panel.expect_value("Envelope decay", "24 s")
    page.keyboard.press("Control+z")
    expect_sound(panel, lambda sound: sound["values"] == before)
    panel.button("Redo").click()
    panel.expect_value("Envelope sustain", "0 %")

    panel.slider("Envelope attack handle").press("End")
    panel.expect_value("Envelope attack", "8 s")
    panel.drag(panel.slider("Filter cutoff handle"), -300, -100)
    expect_sound(
        panel,
        lambda sound: (
            [sound["values"][f"filter.{key}"] for key in ("cutoff", "resonance")]
            == [sound["cutoff_reach"][0], 15]
        ),
    )

    interval = panel.slider("Osc 1 interval")
    for key in ("PageUp", "ArrowDown", "Shift+ArrowUp"):
        interval.press(key)
    panel.expect_value("Osc 1 interval", "+11.1 st")
    interval.dblclick()
    page.mouse.wheel(0, 100)
    panel.expect_value("Osc 1 interval", "-1 st")
    panel.button("Revert").click()
    expect_sound(panel, lambda sound: sound["values"] == before)
    panel.expect_value("Osc 1 interval", "0 st")


def test_tables_and_routes_are_drawn_and_typed(panel):
    def expect_table(lane, **fields):
        expect_sound(panel, lambda sound: fields.items() <= sound["tables"].get(lane, {}).items())

    def enter(name, text):
        panel.field(name).fill(text)
        page.keyboard.press("Enter")

    page = panel.page
    cells = page.locator(".cells:visible")
    panel.choose("Organ")
    panel.open_tab("Step tables")
    for index in reversed(range(len(LANES))):
        page.locator(".lanes button").nth(index).click()
        page.get_by_role("button", name="Add a").click()
    expect_sound(panel, lambda sound: len(sound["tables"]) == len(LANES))

    cells.nth(0).locator(".cell").nth(3).click()
    cells.nth(1).locator(".cell").nth(4).click()
    expect_table("waveform", steps=["noise", "pulse+sync", *["pulse"] * 6])

    panel.button("Pitch").click()
    page.mouse.move(*centre(cells.nth(0), down=0.5))
    page.mouse.down()
    page.mouse.move(*centre(cells.nth(4), down=0))
    page.mouse.up()
    expect_table("pitch", steps=[0, 3, 6, 9, 12, 0, 0, 0])
    enter("Pitch table steps", "0 H9")
    expect(page.locator("#notices")).to_contain_text("H9")
    expect(panel.field("Pitch table steps")).to_have_value("0 H9")
    enter("Pitch table steps", "C#4, -5 7")
    expect(cells).to_have_count(3)
    enter("Pitch table length", "256")
    enter("Pitch table loop", "2")
    panel.field("Pitch table division").select_option("1/16")
    panel.button("Pitch table smooth").click()
    panel.button("Pitch table oscillator 2").click()
    expect_table("pitch", steps=["C#4", -5, *[7] * 254], loop=2, rate="1/16", smooth=True, oscillators=[1, 3])
    panel.button("Pitch table remove").click()
    expect_sound(panel, lambda sound: "pitch" not in sound["tables"])

    panel.open_tab("Routes")
    for _ in range(2):
        panel.button("+ Add a route").click()
    for part, name in {"source": "lfo2", "via": "wheel", "target": "cutoff"}.items():
        panel.field(f"Route 2 {part}").select_option(name)
    panel.type_value("Route 2 amount", "-50")
    panel.button("Remove route 1").click()
    route = {"source": "lfo2", "via": "wheel", "target": "cutoff", "amount": -10}
    expect_sound(panel, lambda sound: sound["routes"] == [route])


def test_keys_play_by_position_mouse_and_touch_and_never_stick(panel):
    def piano_key(note):
        return centre(page.locator(f'[data-note="{note}"]'), down=0.9)

    page = panel.page
    devtools = page.context.new_cdp_session(page)
    panel.choose("Saw Bass")
    panel.slider("Filter cutoff").focus()
    azerty_w = {"code": "KeyZ", "key": "w"}
    devtools.send("Input.dispatchKeyEvent", {"type": "keyDown", **azerty_w})
    page.keyboard.press("BracketRight")
    page.keyboard.down("x")
    expect_held(panel, 60, 74)
    devtools.send("Input.dispatchKeyEvent", {"type": "keyUp", **azerty_w})
    expect_held(panel, 74)
    page.evaluate("dispatchEvent(new Event('blur'))")
    expect_held(panel)
    page.keyboard.up("x")

    page.click("#preset")
    page.fill("#search", "")
    page.keyboard.down("c")
    expect(page.locator("#search")).to_have_value("c")
    page.mouse.move(*piano_key(48))
    page.mouse.down()
    expect_held(panel, 48)
    page.mouse.move(*piano_key(54))
    expect_held(panel, 54)
    page.mouse.up()
    page.keyboard.up("c")
    page.keyboard.press("Escape")
    expect(page.locator("#browser")).to_be_hidden()

    fingers = [dict(zip("xy", piano_key(note), strict=True), id=note) for note in (36, 40, 43)]
    devtools.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": fingers})
    expect_held(panel, 36, 40, 43)
    devtools.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect_held(panel)


def test_the_spectrum_reads_a_sine_at_its_level(panel):
    amplitudes = panel.page.evaluate("""async () => {
        const { analyser } = await import("./fft.js");
        const sine = new Float32Array(4096).map((_, n) => 0.5 * Math.sin((2 * Math.PI * 300 * n) / 4096));
        return [...analyser(4096)(sine)];
    }""")
    assert amplitudes[300] == pytest.approx(0.5, rel=0.001)
    assert max(amplitudes[:297] + amplitudes[304:]) < 1e-5


def heard(panel):
    """The latest audio that the scope was sent."""
    return np.array(panel.page.evaluate("[...scope]"))


def test_the_wheels_the_pedal_and_panic(panel):
    panel.choose("Organ")
    panel.button("Sustain").click()
    panel.page.keyboard.press("KeyZ")
    [note] = wait_for(lambda: told(panel, "frame")["notes"], "the sustained note")
    panel.slider("Pitch bend").focus()
    panel.page.keyboard.down("End")
    wait_for(lambda: pitch(heard(panel), 48000) == pytest.approx(note_hz(note + 2), rel=0.01), "a bend")
    panel.page.keyboard.up("End")
    for key, value in [("End", 1), ("Home", 0)]:
        panel.slider("Mod wheel").press(key)
        wait_for(lambda value=value: told(panel, "frame")["controls"]["wheel"] == value, "the wheel")
    panel.button("Panic").click()
    expect_held(panel)


def test_a_typed_phrase_is_sung(panel):
    panel.choose("Singer")
    panel.open_tab("Speech")
    panel.field("Phrase to sing").fill("[XX]")
    panel.page.keyboard.press("Enter")
    expect(panel.field("Phrase to sing")).to_have_attribute("aria-invalid", "true")
    panel.field("Phrase to sing").fill("[SS]")
    expect(panel.field("Phrase to sing")).not_to_have_attribute("aria-invalid", "true")
    panel.page.keyboard.press("Enter")
    expect_sound(panel, lambda sound: sound["phrase"] == "[SS]")
    panel.page.keyboard.down("KeyZ")
    wait_for(lambda: peak(audio := heard(panel)) > 0.003 and centroid(audio, 48000) > 3000, "the hiss")
    panel.page.keyboard.up("KeyZ")


def test_a_tune_shows_its_title_as_text_and_its_registers_beside_the_notes(browser, tmp_path, panel):
    expect(panel.page.locator("#programme")).to_be_hidden()
    source = f"{sid_files.store(0xD418, 15)}; {sid_files.note()}; rts"
    (tmp_path / "a.sid").write_bytes(sid_files.make(source, title=b"<b>" + b"W" * 29, author=b"W" * 32))
    (tmp_path / "a.ins").write_bytes(
        b"GTI5\0\xa4\1\0\0\0\0\2\x09" + b"Saw".ljust(16, b"\0") + b"\2\x21\xff\0\0\0\0\0"
    )
    with (
        panel_player(
            tmp_path, tmp_path / "a.sid", "--seconds", "90", "--preset", tmp_path / "a.ins"
        ) as player,
        opened_panel(browser, player.address) as with_tune,
    ):
        page = with_tune.page
        expect(page.locator("#programme-heading")).to_contain_text(f"<b>{'W' * 29} by {'W' * 32}")
        expect(page.locator("#programme-time")).to_have_text(re.compile(r"0:\d\d / 1:30"))
        expect(page.locator("#programme-time")).to_be_in_viewport(ratio=1)

        first_register = page.locator("#registers td[data-help]").first
        expect(first_register).to_have_text("45")
        with_tune.button("Note").click()
        expect(first_register).to_have_text("--")
        page.keyboard.down("z")
        expect(first_register).to_have_text("67")  # middle C is $1167

        with_tune.button("Save as").click()
        expect(with_tune.field("Name")).to_have_value("Saw")


def test_the_cutoff_knob_spans_what_the_chip_reaches(panel):
    panel.choose("Clavinet")
    panel.slider("Filter cutoff").press("Home")
    panel.expect_value("Filter cutoff", "325 Hz")
    panel.button("Chip 8580").click()
    expect(panel.slider("Filter cutoff")).to_have_attribute("aria-valuemin", "30")
    panel.slider("Filter cutoff").press("Home")
    panel.expect_value("Filter cutoff", "30 Hz")
    panel.button("Chip 6581").click()
    panel.expect_value("Filter cutoff", "325 Hz")


def test_the_virtual_port_can_be_chosen_as_the_only_midi_input(panel):
    choice = panel.page.locator("#midi-input")
    choice.select_option(label="Only sidsynth:in", force=True)
    wait_for(lambda: told(panel, "devices")["midi"]["chosen"] == "none", "the choice")
    expect(choice.locator("option")).to_have_text(["Every input", "Only sidsynth:in"])
    choice.select_option(label="Every input", force=True)
    wait_for(lambda: told(panel, "devices")["midi"]["chosen"] is None, "every input")
