"""Dropping and playing files, in Chromium."""

import pytest
from playwright.sync_api import expect

from synth.sound import library
from tests.support import sid_files
from tests.support.browser import CHROMIUM, opened_panel
from tests.support.measure import level_at, peak
from tests.support.panel_client import panel_player

pytestmark = [
    pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH"),
    pytest.mark.xdist_group("page"),
]

MARKUP = "<img src=x onerror=alert(1)><b>"
FIFTH = f"init: {sid_files.note()}; {sid_files.note(0xD407, 0x2BDB)}; rts"  # 440 and 659 Hz
DROP = """([name, bytes, size]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(size || bytes)], name));
    for (const type of ["dragover", "drop"])
        document.querySelector("main").dispatchEvent(
            new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def player(tmp_path):
    with panel_player(tmp_path) as player:
        yield player


@pytest.fixture
def panel(browser, player):
    with opened_panel(browser, player.address) as panel:
        yield panel


def drop(panel, name, content=b"", size=0):
    panel.page.evaluate(DROP, [name, list(content), size])


def voices(audio):
    return [bool(level_at(audio, 48000, hz) > 0.005) for hz in (440, 659.3)]


def test_a_voice_of_a_dropped_tune_is_soloed_and_found_alone_in_the_take(player, panel):
    page = panel.page
    drop(panel, "fifth.sid", sid_files.make(FIFTH, songs=2))
    player.take.once(lambda audio: voices(audio) == [True, True], "both voices")
    panel.button("Mix").click()
    panel.button("Solo Voice 2").click()
    expect(panel.button("Solo Voice 2")).to_have_attribute("aria-pressed", "true")
    solo = player.take.once(lambda audio: voices(audio) == [False, True], "the solo")
    assert level_at(solo, 48000, 659.3) > 300 * level_at(solo, 48000, 440)

    panel.field("Sub-song").select_option("2")
    expect(page.locator("#programme-heading")).to_contain_text("song 2 of 2")
    page.keyboard.press("Escape")
    panel.button("Pause").click()
    assert peak(player.take.once(lambda audio: not audio.any(), "the pause")) == 0
    panel.slider("Position").click()
    expect(page.locator("#programme-time")).to_contain_text("1:")
    expect(panel.slider("Position")).not_to_be_focused()  # or the computer's keys would not play
    panel.button("Play").click()
    player.take.once(lambda audio: voices(audio) == [False, True], "the solo again")
    panel.button("Mix").click()
    panel.button("Close the file").click()
    expect(page.locator("#programme")).to_be_hidden()


def test_markup_in_a_dropped_name_or_title_stays_text_and_the_settings_show(tmp_path, panel):
    page = panel.page
    drop(panel, "a.sid", sid_files.make(FIFTH, title=MARKUP.encode()))
    expect(page.locator("#programme-heading")).to_contain_text(f"{MARKUP} by Us")
    with page.expect_file_chooser() as chooser:
        page.click("#open-file")
    content = sid_files.make(FIFTH, title=b"")
    chooser.value.set_files({"name": f"{MARKUP}2.sid", "mimeType": "audio/prs.sid", "buffer": content})
    expect(page.locator("#programme-heading")).to_contain_text(f"{MARKUP}2 by Us")
    drop(panel, f"{MARKUP}.sid", b"PSID")
    expect(page.locator("#notices")).to_contain_text(f"{MARKUP}.sid is")
    drop(panel, f"{MARKUP}.wav", size=2**24 + 1)
    expect(page.locator("#notices")).to_contain_text(f"{MARKUP}.wav is over the limit of 16 MiB")
    drop(panel, f"{MARKUP}.scl", b"Quarter tones\n1\n50.0\n")
    expect(panel.field("Scale")).to_have_value(f"{MARKUP}.scl")
    expect(page.locator("img[src=x]")).to_have_count(0)
    expect(page.locator("#take-folder")).to_have_text(f"Saved in {tmp_path}")


def test_a_lifted_sound_plays_over_its_tune_and_is_kept(player, panel):
    page = panel.page
    drop(panel, "fifth.sid", sid_files.make(FIFTH))
    panel.button("Lift").click()
    page.locator("#preset-list b").get_by_text("Saw Lead (Test)", exact=True).click()
    expect(page.locator("#preset-list button")).to_have_count(1)
    expect(page.locator("#preset-description")).to_have_text("Lifted from Test by Us.")
    page.keyboard.down("z")
    audio = player.take.once(lambda audio: level_at(audio, 48000, 261.6) > 0.02, "the lifted sound")
    page.keyboard.up("z")
    assert voices(audio) == [True, True] and level_at(audio, 48000, 523.3) > 0.01

    panel.button("Close").click()
    panel.button("Save").click()
    page.keyboard.press("Enter")
    expect(page.locator("#notices")).to_contain_text("saw-lead-test.toml")
    assert library.load_preset("saw-lead-test").description == "Lifted from Test by Us."

    panel.button("Lift").click()  # again, which takes the place of the first
    expect(page.locator("#browser")).to_be_visible()
    expect(page.locator("#preset-list button")).to_have_count(1)
