import struct

import numpy as np
import pytest

from synth.tunes.psg.ym_file import MAX_BYTES
from tests.support.measure import level_at, peak, pitch, rms
from tests.support.psg_logs import RATE, STEADY, TIMER_HZ, TONE, assert_refused, lha, opened, part, sound, ym

NOTE = [TONE] * 10
SQUARE, DRUM, SINE, BUZZER = range(4)
TIMER_RATE = TIMER_HZ / (50 * 37)  # no multiple of the frame rate, so a lost phase shows
WAVE = np.sin(np.arange(200) * np.pi / 4)  # lasts seven and a half frames
WAVE_BYTES = np.round(127.5 + 127 * WAVE).astype(np.uint8)


def hz(value):
    return pytest.approx(value, rel=0.002)


def effect(code, value, slot=0, channel=1, others=STEADY):
    flags, prescaler, count = ((1, 6, 14), (3, 8, 15))[slot]
    frame = {**others, 8 + channel: value, flags: code << 6 | (channel + 1) << 4, count: 37}
    return frame | {prescaler: frame.get(prescaler, 0) | 4 << 5}


@pytest.mark.parametrize("kind", ["YM2!", "YM3!", "YM3b", "YM4!", "YM5!", "YM6!"])
def test_each_version_plays_as_an_atari_st(tmp_path, kind):
    tune = opened(tmp_path, ym(NOTE, kind))
    audio = sound(tune)
    assert (tune.kind, tune.warnings) == (f"{kind.rstrip('!')}, YM2149", [])
    assert (tune.title, tune.author) == (("Café", "Us") if kind >= "YM4" else ("tune", ""))
    assert len(audio) == RATE // 5
    assert pitch(audio, RATE) == hz(500)


@pytest.mark.parametrize("attributes", [0, 1])
def test_the_header_gives_clock_rate_and_order(tmp_path, attributes):
    content = ym(NOTE * 3, attributes=attributes, clock=1_000_000, rate=60, skipped=b"later")
    audio = sound(opened(tmp_path, content.removesuffix(b"End!")))
    assert len(audio) == RATE // 2
    assert pitch(audio, RATE) == hz(250)


PACKED = lha(ym(NOTE))
ARCHIVES = {
    **{f"level {level}": lha(ym(NOTE), level) for level in range(3)},
    "stored": lha(ym(NOTE), method=b"-lh0-"),
    "no end mark": PACKED[:-1],
    "padded": PACKED + b"\x1a" * 100,
    "wrong header sum": PACKED[:1] + b"\0" + PACKED[2:],
    "junk size and sum": b"xx" + PACKED[2:],
    "junk size and sum, stored": b"xx" + lha(ym(NOTE), method=b"-lh0-")[2:],
    "junk size and sum, level 1": b"xx" + lha(ym(NOTE), 1)[2:],
    "junk size, no checksum": b"xx" + PACKED[2:29] + b"\0\0" + PACKED[31:],
    "zero size and sum": b"\0\0" + PACKED[2:],
    "longer header, wrong sum": bytes([PACKED[0] + 3, 0]) + PACKED[2:31] + b"U\0\0" + PACKED[31:],
    "wrong packed size": PACKED[:7] + b"\xff" * 4 + PACKED[11:],
    "no checksum": PACKED[:29] + b"\0\0" + PACKED[31:],
    "odd name": lha(ym(NOTE), name=b"C:\\..\\\xe9\0.YM"),
    "no name": lha(ym(NOTE), name=b""),
}


@pytest.mark.parametrize("name", ARCHIVES)
def test_archives_play_as_what_they_hold(tmp_path, name):
    tune = opened(tmp_path, ARCHIVES[name])
    assert not tune.warnings
    assert np.array_equal(sound(tune), sound(opened(tmp_path, ym(NOTE))))


def test_a_failed_checksum_is_told(tmp_path):
    assert "fails its checksum" in opened(tmp_path, PACKED[:-30] + b"\x55" + PACKED[-29:]).warnings[0]


@pytest.mark.parametrize(("kind", "loop"), [("YM3b", 10), ("YM3b", 10 << 24), ("YM4!", 10), ("YM6!", 10)])
def test_it_goes_on_from_the_loop_frame(tmp_path, kind, loop):
    frames = NOTE + [TONE | {0: 125}] * 10 + [TONE | {0: 100}] * 10
    audio = sound(opened(tmp_path, ym(frames, kind, loop=loop)), 1.2)
    heard = [pitch(part(audio, step / 5 + 0.01, step / 5 + 0.19), RATE) for step in range(6)]
    assert heard == hz([500, 1000, 1250, 1000, 1250, 1000])


@pytest.mark.parametrize(("shape", "restarts"), [(255, False), (0, True)])
def test_shape_255_leaves_the_envelope_running(tmp_path, shape, restarts):
    decay = TONE | {8: 16, 12: 2}
    audio = sound(opened(tmp_path, ym([decay | {13: 0}] + [decay | {13: shape}] * 19)))
    assert (rms(part(audio, 0.3, 0.4)) > 0.01) == restarts


@pytest.mark.parametrize(
    ("kind", "slot", "channel"), [("YM4!", 0, 0), ("YM5!", 0, 2), ("YM6!", 0, 1), ("YM6!", 1, 0)]
)
def test_a_sid_voice_is_one_unbroken_square_wave(tmp_path, kind, slot, channel):
    audio = sound(opened(tmp_path, ym([effect(SQUARE, 15, slot, channel)] * 7, kind)), 0.6)
    assert pitch(audio, RATE) == hz(TIMER_RATE / 2)
    assert level_at(audio, RATE, TIMER_RATE / 2) == pytest.approx(
        level_at(sound(opened(tmp_path, ym(NOTE))), RATE, 500), rel=0.02
    )
    assert level_at(audio, RATE, TIMER_RATE / 2 - 50) < 1e-4


def test_a_sid_voice_gates_the_tone_and_then_lets_go(tmp_path):
    audio = sound(opened(tmp_path, ym([effect(SQUARE, 15, channel=0, others=TONE)] * 10 + NOTE)))
    sum_hz = 500 + TIMER_RATE / 2
    assert level_at(part(audio, 0, 0.2), RATE, sum_hz) > 0.02
    assert level_at(part(audio, 0.21, 0.39), RATE, sum_hz) < 0.001
    assert pitch(part(audio, 0.21, 0.39), RATE) == hz(500)


def test_ym5_can_restart_the_sid_voice_in_each_frame(tmp_path):
    audio = sound(opened(tmp_path, ym([effect(1, 15)] * 30, "YM5!")))
    assert np.allclose(part(audio, 0.4, 0.42), part(audio, 0.42, 0.44), atol=0.001)
    assert level_at(audio, RATE, 650) > 0.05


def test_ym3_has_no_effects(tmp_path):
    assert peak(sound(opened(tmp_path, ym([effect(SQUARE, 15)] * 10, "YM3!")))) < 1e-4


def test_a_sinus_sid_is_nearly_pure_at_half_its_timers_rate(tmp_path):
    audio = sound(opened(tmp_path, ym([effect(SINE, 15)] * 20)))
    assert pitch(audio, RATE) == hz(TIMER_RATE / 2)
    assert level_at(audio, RATE, TIMER_RATE * 3 / 2) < level_at(audio, RATE, TIMER_RATE / 2) / 15


def test_a_ym2_buzzer_keeps_its_period_between_the_frames_that_start_it(tmp_path):
    idle = STEADY | {8: 16, 11: 255, 12: 255}
    frames = [idle | {11: 16, 12: 7, 13: 0}, *[idle] * 14, idle | {11: 8, 13: 10}, *[idle] * 14]
    audio = sound(opened(tmp_path, ym(frames, "YM2!")))
    heard = [pitch(part(audio, start, start + 0.25), RATE) for start in (0.04, 0.34)]
    assert heard == hz([2_000_000 / 512 / 16, 2_000_000 / 512 / 8])


def test_a_sync_buzzer_takes_the_pitch_of_its_timer(tmp_path):
    envelope = STEADY | {11: 9}
    audio = sound(
        opened(tmp_path, ym([effect(BUZZER, 16 | 8, 1, 0, envelope)] * 10 + [envelope | {8: 16}] * 10))
    )
    assert pitch(part(audio, 0.04, 0.2), RATE) == hz(TIMER_RATE)
    assert pitch(part(audio, 0.24, 0.39), RATE) == hz(2_000_000 / 256 / 9)


@pytest.mark.parametrize(
    ("kind", "attributes", "drum"),
    [
        ("YM5!", 1, WAVE_BYTES.tobytes()),
        ("YM6!", 3, (WAVE_BYTES ^ 0x80).tobytes()),
        ("YM4!", 5, bytes([13, 14, 15, 14, 13, 9, 0, 9] * 25)),
    ],
    ids=["unsigned", "signed", "4-bit"],
)
def test_a_drum_takes_over_its_channel_until_it_ends(tmp_path, kind, attributes, drum):
    frames = [effect(DRUM, 17, 1, 0, TONE)] + [TONE] * 19
    audio = sound(opened(tmp_path, ym(frames, kind, attributes, [b""] * 17 + [drum])))
    drummed, after = part(audio, 0, 0.15), part(audio, 0.161, 0.3)
    strength = level_at(drummed, RATE, TIMER_RATE / 8)
    assert pitch(drummed, RATE) == hz(TIMER_RATE / 8)
    assert strength > 0.08
    assert max(level_at(drummed, RATE, TIMER_RATE * harmonic / 8) for harmonic in (2, 3)) < strength / 10
    assert pitch(after, RATE) == hz(500)


def test_two_effects_play_at_once(tmp_path):
    frame = effect(SINE, 15, 1, 2, effect(SQUARE, 15)) | {15: 4 * 37}
    audio = sound(opened(tmp_path, ym([frame] * 10)))
    assert min(level_at(audio, RATE, TIMER_RATE / steps) for steps in (2, 8)) > 0.08


@pytest.mark.parametrize(
    ("content", "told"),
    [(ym([effect(DRUM, 15)] * 5), "drum that it does not hold"), (ym([{10: 0x8F}] * 5, "YM2!"), "its drums")],
    ids=["YM6", "YM2"],
)
def test_a_missing_drum_is_silent_and_told(tmp_path, content, told):
    tune = opened(tmp_path, content)
    assert told in tune.warnings[0]
    assert not any(next(tune.play(RATE)).chips[0].registers[8:11])


@pytest.mark.parametrize("pack", [bytes, lha])
def test_every_cut_before_the_timer_registers_is_refused(tmp_path, pack):
    content = pack(ym(NOTE[:3], drums=[b"drum"]).removesuffix(b"End!"))
    for size in range(7, len(content) - (1 if pack is lha else 2 * 3)):
        assert_refused(tmp_path, content[:size], "cut off")


@pytest.mark.parametrize("end", [b"", b"End!"])
@pytest.mark.parametrize(("attributes", "missing"), [(1, 1), (1, 4), (1, 7), (1, 20), (0, 2)])
def test_the_end_of_the_timer_registers_may_be_missing(tmp_path, attributes, missing, end):
    frames = [TONE | {3: 0x10, 8: 0x8F}] * 10  # asks for a drum, were the end mark read as its timer
    whole = ym(frames, "YM5!", attributes)
    tune = opened(tmp_path, whole[: -4 - missing] + end)
    assert not tune.warnings
    assert np.array_equal(sound(tune), sound(opened(tmp_path, whole)))


@pytest.mark.parametrize(
    ("stored", "title"),
    [
        (b"H\x81lsbeck", "Hülsbeck"),
        (b"\x90t\x82 \x85 l'op\x82ra", "Été à l'opéra"),
        (b"Gr\x94\x9ee \xbd 1990", "Größe © 1990"),
        (b"S\xb3ren Mu\xa4oz", "Søren Muñoz"),
        (b"H\xfclsbeck", "Hülsbeck"),
        (b"Rob\x92s tune", "Rob\u2019s tune"),
        (b"\xa9 1998", "© 1998"),
        ("Été".encode(), "Été"),
    ],
)
def test_names_are_in_the_ataris_characters_or_in_those_of_windows(tmp_path, stored, title):
    tune = opened(tmp_path, ym(NOTE).replace(b"Caf\xe9\0Us", stored + b"\0" + stored))
    assert (tune.title, tune.author) == (title, title)


REFUSED = {
    "MIX1 file, which holds samples": lha(b"MIX1LeOnArD!" + bytes(40)),
    "YMT2 file, which holds samples": b"YMT2LeOnArD!" + bytes(40),
    "YM7 file, which is not a known version": ym(NOTE, "YM7!"),
    "does not begin with a YM file": lha(b"Read me"),
    "unusual kind of LHA": lha(ym(NOTE), method=b"-lhd-"),
    "cut off in its frames": ym(NOTE, "YM3!")[:-1],
    "clock is 0 Hz": ym(NOTE, clock=0),
    "frame rate is 0 Hz": ym(NOTE, rate=0),
    "frame rate is 65,535 Hz": ym(NOTE, rate=65535),
    "claims 2,000 drums": ym(NOTE, drums=[b""] * 2000),
    "nothing to play": b"YM3!",
    "unpacks to more than the limit of 8 MiB": PACKED[:11] + struct.pack("<I", 2**32 - 1) + PACKED[15:],
    "is over the limit of 8 MiB": b"YM3!" + bytes(MAX_BYTES),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_their_cause(tmp_path, cause):
    assert_refused(tmp_path, REFUSED[cause], cause)
