"""The console's key events, as far as the notes that they play."""

from synth.cli.terminal.keys import Action, Key, KeyDecoder
from synth.cli.terminal.piano import Piano
from synth.system.windows_keys import KeyEvent, KeyTranslator

Z, C = KeyEvent(True, ord("Z"), 0x2C, ord("z")), KeyEvent(True, ord("C"), 0x2E, ord("c"))
LEFT, SHIFT = KeyEvent(True, 0x25, 0x4B, 0, 0x100), KeyEvent(True, 0x10, 0x2A, 0, 0x10)


def up(event):
    return event._replace(is_down=False)


def keys(*batches):
    translator, decoder = KeyTranslator(), KeyDecoder()
    return [key for batch in batches for key in decoder.decode(translator.translate(batch))]


def played(*batches):
    piano = Piano()
    return [message.hex() for key in keys(*batches) if piano.has(key) for message in piano.play(key, 0)]


def test_a_note_lasts_from_press_to_release_through_repeats_and_other_keys():
    batches = [Z], [Z, Z], [SHIFT, C], [C, up(C)], [up(Z._replace(character=ord("Z")))]
    assert played(*batches) == ["903c64", "904064", "804000", "803c00"]


def test_the_piano_goes_by_position_and_the_commands_by_letter():
    french_w, french_q = KeyEvent(True, ord("W"), 0x2C, ord("w")), KeyEvent(True, ord("Q"), 0x1E, ord("q"))
    russian_r, dead_key = KeyEvent(True, ord("R"), 0x13, 0x43A), KeyEvent(True, 0xDE, 0x27, 0)
    assert played([french_w], [dead_key], [french_q]) == ["903c64", "904b64"]
    assert [key.name for key in keys([french_q], [russian_r])] == ["q", "r"]


def test_arrows_space_backspace_and_the_focus():
    space, backspace = KeyEvent(True, 0x20, 0x39, 0x20), KeyEvent(True, 8, 0x0E, 8)
    assert [key[:2] for key in keys([LEFT], [up(LEFT), space, backspace, None])] == [
        ("left", Action.PRESSED),
        ("left", Action.RELEASED),
        ("space", Action.PRESSED),
        ("backspace", Action.PRESSED),
        ("focus lost", Action.TYPED),
    ]


def test_a_key_whose_release_went_to_another_window_plays_again():
    assert [key.action for key in keys([Z], [None], [Z])][::2] == [Action.PRESSED] * 2


def test_a_shortcut_plays_nothing():
    assert played([Z._replace(modifiers=0x8, character=26)], [C._replace(modifiers=0x2)]) == []


def test_made_up_releases_are_left_to_the_guesser_and_pasted_text_is_dropped():
    assert keys([Z, up(Z)], [LEFT, up(LEFT)]) == [Key("z"), Key("left")]
    assert keys([Z, up(Z), C, up(C)] * 5) == []
