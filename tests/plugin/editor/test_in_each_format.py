"""What passes between the editor, the instrument and the host."""

from pathlib import Path

import pytest

from tests.support.measure import centroid, decibels, peak
from tests.support.playing import between, note_of
from tests.support.plugin_hosts import RATE
from tests.support.plugin_phrase import phrase, rendered

C3 = [(0, [0x90, 48, 100])]


def heard(editor, events=C3, frames=RATE // 2):
    """From a fresh start."""
    editor.audio()
    return editor.restart().play(events, frames).audio()


def test_a_sound_is_chosen_edited_saved_and_reopened(editor, start_host, tmp_path):
    editor.browse_to("saw lead")
    assert editor["preset"] == "Saw Lead"
    assert decibels(peak(heard(editor, phrase(), RATE) - rendered(tmp_path, "saw-lead"))) < -90

    bright = centroid(heard(editor), RATE)
    editor.drag("filter.cutoff", up=-90)
    assert centroid(heard(editor), RATE) < bright / 2

    editor.click("tab Step tables").click("lane pitch").click("add table").enter("table rate value", "4")
    editor.click("step 2", at=(0.5, 0.21))
    assert editor["step 2"] == "7"
    audio = heard(editor)
    assert note_of(between(audio, 0.02, 0.23)) == pytest.approx(48, abs=0.2)
    assert note_of(between(audio, 0.27, 0.48)) == pytest.approx(55, abs=0.2)

    edited, cutoff = heard(editor, phrase(), RATE), editor["filter.cutoff"]
    editor.save(tmp_path / "project").wait()
    reopened = start_host().load(tmp_path / "project").show()
    assert (reopened["preset"], reopened["filter.cutoff"]) == ("Saw Lead", cutoff)
    assert "edited" in reopened.controls
    assert decibels(peak(heard(reopened, phrase(), RATE) - edited)) < -90

    editor.click("Save as").type("Dark Steps\n")
    assert (editor["preset"], editor["filter.cutoff"]) == ("Dark Steps", cutoff)
    assert "edited" not in editor.controls
    saved = rendered(tmp_path, "dark-steps")
    assert decibels(peak(heard(editor, phrase(), RATE) - saved)) < -90
    # Until they were saved, the knobs also changed the drum on channel 10.
    [drum] = (frame for frame, message in phrase() if message[0] == 0x99)
    assert decibels(peak((edited - saved)[:drum])) < -90


def test_a_turn_is_recorded_as_one_gesture_that_plays_back(editor, start_host):
    editor.drag("filter.cutoff", up=-60)
    first, *turns, last = editor.told
    assert (first, last) == (("begin", "filter_cutoff"), ("end", "filter_cutoff"))
    assert [turn[:2] for turn in turns] == 4 * [("turn", "filter_cutoff")]

    playback = start_host().show()
    playback.set("filter_cutoff", turns[-1][2]).play([], 64).settle()
    assert playback["filter.cutoff"] == editor["filter.cutoff"] != "6 kHz"
    assert playback.told == []
    assert decibels(peak(heard(playback) - heard(editor))) < -90


def test_the_window_follows_the_hosts_preset_and_project(editor, tmp_path):
    editor.save(tmp_path / "project").choose("organ").play([], 64).settle()
    assert editor["preset"] == "Organ"
    assert editor.load(tmp_path / "project").settle()["preset"] == "Pulse Lead"
    assert editor.told == []


def test_an_edit_with_no_knob_marks_the_project_as_changed(editor):
    editor.click("tab Routes").click("tab Step tables").move_to("add table").settle()
    assert editor.told == []
    for edit in ("add table", "Undo", "Redo", "next"):
        editor.told.clear()
        assert ("changed",) in editor.click(edit).settle().told, edit


def test_a_turn_reaches_a_host_that_is_not_processing(editor):
    editor.is_processing = False
    assert editor.click("chip 8580").told == [("begin", "chip"), ("turn", "chip", 2), ("end", "chip")]


def test_closing_in_mid_gesture_ends_it_and_lets_the_key_go(editor):
    editor.hold("key A4")
    assert note_of(editor.play([], RATE // 4).audio()) == pytest.approx(69, abs=0.1)
    assert editor.settle()["key A4"] == "down"
    assert peak(editor.hide().play([], RATE).audio()[-1000:]) < 1e-3

    editor.show().hold("filter.cutoff").move_to("filter.mode bandpass").hide().settle()
    assert editor.told[-1] == ("end", "filter_cutoff")


def test_the_window_scales_with_the_screen_and_resizes(start_host):
    editor = start_host().show(scale=2)
    width, height = editor.size
    knob = editor.controls["filter.cutoff"]
    assert (width, height, editor["size"]) == (2560, 1440, "100 %")

    editor.pick("size", "80 %").settle()
    assert editor.size == (2048, 1152)
    assert editor.controls["filter.cutoff"].x == pytest.approx(0.8 * knob.x, abs=1)
    assert editor.drag("size grip", right=-128).settle().size == (1920, 1080)
    assert editor.hide().show(scale=2).settle().size == (1920, 1080)

    editor.resize(2400, 1100)
    assert editor.controls["size grip"].x > 2300
    assert editor.click("chip 8580")["chip 8580"] == "on"


def test_a_still_window_draws_nothing(editor):
    editor.play(C3, 4800).settle().play([], 512).settle()
    assert editor["level L"] != "-∞ dB"
    editor.restart().say("background", 1)
    for _ in range(50):
        frames = editor.frames_drawn
        if editor.wait(200).frames_drawn == frames:
            break
    assert editor.wait(400).frames_drawn == frames
    editor.say("background", 0).wait()


def playing_instances(host):
    """Three, on an audio thread of their own. The last keeps its window open."""
    host.play(C3, 64).open().choose("organ").play(C3, 64).open().play(C3, 64).show().say("background", 1)
    host.is_processing = False
    return host


def held_after_reopening(host, times):
    """Bytes of the heap, files and threads."""
    for index in range(times):
        host.use(index % 2).show().drag("filter.cutoff", up=index % 5 - 2).click("preset").hide()
    heap = host.wait().reports["heap"][0]
    return heap, *(len(list(Path(f"/proc/{host.pid}/{kind}").iterdir())) for kind in ("fd", "task"))


def all_still_play(host):
    host.say("background", 0).audio()
    return all(peak(host.use(index).play([], 4800).audio()) > 0.01 for index in range(3))


def test_windows_open_and_close_beside_playing_instances(start_host):
    host = playing_instances(start_host("pwm-lead"))
    assert held_after_reopening(host, 1)[1:] == held_after_reopening(host, 2)[1:]
    assert all_still_play(host)


@pytest.mark.slow
def test_fifty_openings_leak_nothing(start_host):
    # The Mesa that draws nothing leaks. This one does all but fill the pixels.
    host = playing_instances(start_host("pwm-lead", draws=True, environment={"LP_NO_RAST": "true"}))
    heap_before, *handles_before = held_after_reopening(host, 4)
    heap, *handles = held_after_reopening(host, 50)
    print(f"{(heap - heap_before) / 50:.0f} bytes of heap for each opening")
    assert handles == handles_before
    # An open window holds megabytes. Mesa and Xlib keep a little of each connection.
    assert (heap - heap_before) / 50 < 10_000
    assert all_still_play(host)
