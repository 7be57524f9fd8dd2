"""Making, finding and keeping presets in Chromium, and the page's fit on small screens."""

import signal
import time

import pytest
from playwright.sync_api import expect

from synth.sound.general_midi import drum_name
from synth.sound.library import load_preset
from tests.support.browser import CHROMIUM, opened_panel
from tests.support.jack import wait_for
from tests.support.measure import peak
from tests.support.panel_client import panel_player

pytestmark = [
    pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH"),
    pytest.mark.xdist_group("page"),
]

# The controls that reach out of the window or of their module, or whose text does not fit.
CRAMPED = """() => [...document.querySelectorAll("#panel :is(button, select, input, .knob)")]
    .filter((each) => each.checkVisibility() && !each.closest(".zone-rows"))
    .filter((each) => {
        const own = each.getBoundingClientRect();
        const room = (each.closest(".module") ?? document.body).getBoundingClientRect();
        return own.right > Math.min(room.right, innerWidth) + 1 || own.left < room.left - 1
            || own.bottom > Math.min(room.bottom, innerHeight) + 1
            || (each.matches("button") && each.scrollWidth > each.clientWidth + 1);
    })
    .map((each) => each.ariaLabel ?? each.textContent)"""
IS_ON_TOP = """(selector) => {
    const element = document.querySelector(selector);
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height - 2));
}"""


@pytest.fixture
def panel(browser, tmp_path):
    with panel_player(tmp_path) as player, opened_panel(browser, player.address) as panel:
        yield panel


def name_it(panel, name):
    panel.page.get_by_role("textbox", name="Name", exact=True).fill(name)
    panel.page.keyboard.press("Enter")
    expect(panel.page.locator("#preset-name")).to_have_text(name)


def test_an_unsaved_split_outlasts_a_kill_and_is_saved_renamed_and_deleted(browser, tmp_path, config_folder):
    with panel_player(tmp_path) as player, opened_panel(browser, player.address) as panel:
        panel.page.click("#preset")
        panel.button("New").click()
        expect(panel.page.locator("#preset-name")).to_have_text("Init")
        panel.open_tab("Zones")
        panel.button("+ Split").click()
        panel.field("Zone sound").select_option(label="Acid Bass")
        panel.type_value("Zone high key", "g#3")
        panel.drag(panel.page.locator(".zone-bar .end").last, -2000, 0)
        panel.type_value("Zone high key", "C7")
        panel.type_value("Zone low key", "A3")
        panel.type_value("Tempo", "100")
        panel.open_tab("Effects")
        panel.field("Delay division").select_option("1/4")
        panel.type_value("Delay mix", "40")
        wait_for(lambda: is_on_disk(config_folder, "settings.toml", "tempo = 100"), "the tempo")
        wait_for(lambda: is_on_disk(config_folder, "drafts/*.toml", "mix = 40"), "the draft")
        player.stop(signal.SIGKILL)

    (later := tmp_path / "later").mkdir()
    with panel_player(later) as player, opened_panel(browser, player.address) as panel:
        page = panel.page
        expect(page.locator("#preset-name")).to_have_text("Init")
        expect(page.locator("#unsaved")).to_be_visible()
        expect(page.locator(".zone-row small")).to_have_text(["C-1 – G#3", "A3 – C7"])  # noqa: RUF001
        expect(page.locator("#take-count")).to_have_text("1")
        panel.expect_value("Tempo", "100 BPM")
        page.keyboard.down("z")
        player.take.once(lambda audio: peak(audio) > 0.02, "the upper zone")
        page.keyboard.up("z")

        panel.button("Save").click()
        name_it(panel, "Stage")
        saved = load_preset("stage")
        assert (saved["delay.mix"], saved.zones[0].preset, saved.zones[1].keys) == (40, "acid-bass", (57, 96))
        page.click("#preset")
        panel.button("Rename").click()
        name_it(panel, "Encore")
        assert [path.name for path in config_folder.glob("presets/*")] == ["encore.toml"]
        panel.button("Delete").click()
        expect(page.locator("#preset-list b").get_by_text("Encore")).to_have_count(0)
        assert [*config_folder.glob("presets/*")] == []
        panel.button("Recover 1").click()
        page.locator("#preset-list b").get_by_text("Encore").click()
        expect(page.locator("#preset-name")).to_have_text("Encore")
        assert load_preset("encore").zones == saved.zones


def is_on_disk(folder, pattern, text):
    try:
        return any(text in path.read_text() for path in folder.glob(pattern))
    except FileNotFoundError:  # a newer draft has just replaced it
        return False


def test_search_favourites_next_vary_and_tap(panel):
    page = panel.page
    names = page.locator("#preset-list b")
    page.click("#preset")
    listed = names.all_text_contents()
    page.fill("#search", "organ")
    found = ["organ" in name.lower() for name in names.all_text_contents()]
    assert (names.first.text_content(), found) == ("Organ", sorted(found, reverse=True))
    page.keyboard.press("Enter")
    expect(page.locator("#preset-name")).to_have_text("Organ")
    panel.button("Favourite").click()
    page.fill("#search", "")
    panel.button("Favourites").click()
    expect(names).to_have_text(["Organ"])
    panel.button("Next preset").click()
    expect(page.locator("#preset-name")).to_have_text(listed[listed.index("Organ") + 1])
    expect(panel.button("Favourite")).to_have_attribute("aria-pressed", "false")

    panel.button("Vary").click()
    expect(page.locator("#unsaved")).to_be_visible()
    panel.button("Undo").click()
    expect(page.locator("#unsaved")).to_be_hidden()

    devtools, box, start = page.context.new_cdp_session(page), panel.button("Tap").bounding_box(), time.time()
    for beat in range(4):
        for kind in ("mousePressed", "mouseReleased"):
            where = {"x": box["x"] + 9, "y": box["y"] + 9, "button": "left", "clickCount": 1}
            devtools.send(
                "Input.dispatchMouseEvent", {"type": kind, "timestamp": start + 0.8 * beat, **where}
            )
    page.wait_for_timeout(700)  # after which the knob shows the engine's tempo
    panel.expect_value("Tempo", "75 BPM")


def test_a_kits_keys_are_named_and_start_at_the_kick_and_its_copy_can_be_edited(panel):
    page = panel.page
    panel.choose("Drum kit")
    page.keyboard.down("z")
    expect(page.locator(".key.down i")).to_have_text(drum_name(36))
    page.keyboard.up("z")
    panel.button("Save as").click()
    name_it(panel, "Mine")
    page.keyboard.press("z")
    expect(panel.field("Zone name")).to_have_value(drum_name(36))
    panel.field("Zone name").fill("<b>Thud")
    page.keyboard.press("Enter")
    expect(page.locator('[data-note="36"] i')).to_have_text("<b>Thud")


def test_the_presets_chip_is_lit_and_enter_in_a_step_table_gives_the_keys_back(panel):
    page = panel.page
    lit_chip = page.locator('[data-name="chip"] [aria-pressed="true"]')
    expect(lit_chip).to_have_text(load_preset("pulse-lead").chip)
    panel.choose("Spectrum Lead")
    expect(lit_chip).to_have_text("AY-3-8910")
    panel.button("Chip 8580").click()
    page.wait_for_timeout(700)  # after which the buttons show the server's value
    expect(lit_chip).to_have_text("8580")
    panel.open_tab("Step tables")
    page.locator("input.steps:visible").press("Enter")
    page.keyboard.down("z")
    expect(page.locator(".key.down")).to_have_attribute("data-note", "60")


def test_nothing_is_cramped_at_any_of_the_three_sizes(panel):
    page = panel.page
    for preset, tabs in (
        ("Spectrum Lead", page.get_by_role("tab").all_text_contents()),
        ("Drum kit", ["Zones"]),
    ):
        panel.choose(preset)
        for width, height in ((1024, 768), (820, 1180), (1366, 768)):
            page.set_viewport_size({"width": width, "height": height})
            expect(panel.button("Panic")).to_be_in_viewport(ratio=1)
            for tab in tabs:
                page.get_by_role("tab", name=tab).dispatch_event("click")
                assert page.evaluate(CRAMPED) == [], (preset, width, tab)
            for sheet in ("devices", "takes"):
                page.locator(f"[popovertarget={sheet}]").dispatch_event("click")
                assert page.evaluate(IS_ON_TOP, "#panic"), (width, sheet)
                page.keyboard.press("Escape")
