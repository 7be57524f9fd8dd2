"""The Commodore 64 that tunes run on. The programs leave their findings in the SID's registers."""

import numpy as np
import pytest

from tests.support.measure import pitch, rms
from tests.support.sid_files import NTSC_HZ, PAL_HZ, RATE, make, note, play, point, store

NTSC = 0x08
QUIET = f"sei; {store(0xDC0D, 0x7F)}; lda $DC0D; {store(0xD011, 0x0B)}"
COUNT = "inc <$F0; lda <$F0; sta $D402"


def registers(source, kind=b"RSID", seconds=0.05, **header):
    return play(make(f"{note(0xD407)}; {source}", kind, **header), seconds)[1][0].registers


def accumulator(source, **header):
    return registers(f"{source}; sta $D402; sei; end: jmp end", **header)[2]


def test_opcodes_have_their_cycles_and_results(c_program):
    assert b"opcodes agree" in c_program("mos6510_check.c")


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("lda <1", 0x37),
        ("lda <0", 0x2F),
        ("lda $02A6", 1),
        ("lda $0314", 0x31),
        ("lda $DC05", 0x40),
        ("lda $DD05", 0xFF),
        ("lda $DC01", 0xFF),
        (f"{store(0xA000, 7)}; {store(1, 0x36)}; lda $A000", 7),
        (f"{store(0xA000, 7)}; lda $A000", 0),
        (f"{store(0xFFFF, 7)}; lda $FFFF", 0xFF),
        (f"{store(0xFFFF, 7)}; {store(1, 0x35)}; lda $FFFF", 7),
        (f"{store(1, 0x34)}; {store(0xD020, 7)}; lda $D020; inc <1", 7),
        (f"{store(1, 0x34)}; {store(0xD020, 7)}; inc <1; lda $D020", 0xF0),
        (f"{store(0xD413, 0, 0xF0)}; {store(0xD412, 1)}; w: inx; nop; nop; nop; bne w; lda $D7FC", 0xFF),
        (f"{store(0xD412, 0x48)}; nop; lda $D41B", 0xFF),
        (f"{point(0x0314, 'end')}; jsr $FF8A; jsr $FF81; jsr $FFD2; jsr $E544; jsr $FF84; lda $0315", 0xEA),
        (f"{point(0x0316, 'on')}; brk; nop; jam; on: lda #9", 9),
    ],
)
def test_what_a_program_finds(source, value):
    assert accumulator(source) == value


def test_an_ntsc_machine_says_so():
    assert (accumulator("lda $02A6", flags=NTSC), accumulator("lda $DC05", flags=NTSC)) == (0, 0x42)


# sidplayfp gives the same values.
@pytest.mark.parametrize(
    ("latch", "control", "then", "value"),
    [
        (100, 0x01, "lda $DC04", 98),
        (100, 0x11, "lda $DC04", 99),
        (100, 0x01, f"{store(0xDC0E, 0)}; nop; lda $DC04", 94),
        (3, 0x11, "nop; nop; lda $DC04", 2),
        (5, 0x11, "nop; nop; lda $DC04", 5),
        (2, 0x19, "nop; lda $DC0D", 0x81),
        (3, 0x19, "nop; lda $DC0D", 0x01),
        (4, 0x19, "nop; lda $DC0D", 0x00),
    ],
)
def test_a_timer_is_exact_to_the_cycle(latch, control, then, value):
    start = f"{store(0xDC0E, 0)}; {store(0xDC0D, 0x81)}; {store(0xDC04, latch, 0)}; {store(0xDC0E, control)}"
    assert accumulator(f"{QUIET}; {start}; {then}") == value


@pytest.mark.parametrize(("cia", "vector"), [(0xDC00, 0xFFFE), (0xDD00, 0xFFFA)])
@pytest.mark.parametrize(
    ("latch", "wait", "left"),
    [(11, "nop;" * 14, 168), (12, "nop;" * 14, 166), (11, "clc; w: bcc w", 167), (12, "clc; w: bcc w", 164)],
)
def test_an_interrupt_comes_on_the_same_cycle_as_in_sidplayfp(cia, vector, latch, wait, left):
    timers = f"{store(cia + 14, 0)}; {store(cia + 13, 0x81)}; {store(cia + 4, latch, 0, 200, 0)}"
    start = f"{store(cia + 15, 0x11)}; cli; {store(cia + 14, 0x19)}"
    source = f"{QUIET}; {store(1, 0x35)}; {point(vector, 'on')}; {timers}; {start}; {wait}; on: lda {cia + 6}"
    assert accumulator(source) == left


def test_bad_lines_take_cycles_while_the_screen_is_on():
    def left(control):
        wait = f"{store(0xD011, control)}; w: lda $D012; cmp #$40; bne w"
        timer = f"{store(0xDD04, 255, 255)}; {store(0xDD0E, 0x11)}"
        return accumulator(f"{QUIET}; {wait}; {timer}; ldx #0; d: dex; bne d; lda $DD04")

    assert left(0x0B) - left(0x1B) == 3 * 43


RASTER = f"{QUIET}; {store(0xD012, 100)}; {store(0xD019, 1, 1)}; {point(0x0314, 'on')}"
NMI = f"{store(0xDD04, 0x0F, 0x27)}; {store(0xDD0D, 0x81, 0x11)}"  # every 10,000 cycles
CASCADE = f"{store(0xDC04, 99, 0, 199, 0)}; {store(0xDC0D, 0x82, 0x11, 0x51)}"
# The handler jumps to an RTI in the serial register, whose idle read acknowledges the interrupt.
RTI_TRICK = f"{store(1, 0x35)}; {store(0xDD0C, 0x40)}; {point(0xFFFA, 'on')}"


@pytest.mark.parametrize(
    ("source", "flags", "hz"),
    [
        (f"{point(0x0314, 'on')}; rts; on: {COUNT}; jmp $EA31", 0, 60),
        (f"{point(0x0314, 'on')}; w: jmp w; on: {COUNT}; jmp $EA7E", NTSC, 60),
        (f"{point(0x0314, 'on')}; w: inc $D020; jmp w; on: {COUNT}; lda $DC0D; jmp $FEBC", 0, 60),
        (f"{RASTER}; rts; on: inc $D019; {COUNT}; jmp $EA81", 0, PAL_HZ / (63 * 312)),
        (f"{RASTER}; rts; on: asl $D019; {COUNT}; jmp $EA81", NTSC, NTSC_HZ / (65 * 263)),
        (f"{point(0x0318, 'on')}; {NMI}; rts; on: {COUNT}; bit $DD0D; rti", 0, PAL_HZ / 10_000),
        (f"{point(0x0318, 'on')}; {NMI}; rts; on: {COUNT}; rti", 0, 0.5),
        (f"{QUIET}; {RTI_TRICK}; {NMI}; w: jmp w; on: {COUNT}; jmp $DD0C", 0, PAL_HZ / 10_000),
        (f"{QUIET}; {point(0x0314, 'on')}; {CASCADE}; rts; on: {COUNT}; jmp $EA31", 0, PAL_HZ / 20_000),
        (f"{point(0x0314, 'on')}; {store(0xDC0E, 0x19)}; rts; on: {COUNT}; jmp $EA31", 0, 0.5),
        (f"sei; a: lda $D011; bpl a; b: lda $D011; bmi b; {COUNT}; jmp a", 0, PAL_HZ / (63 * 312)),
        ("w: lda <$A2; sta $D402; jmp w", 0, 60),
        (f"{store(0xDC08, 0)}; w: lda $DC09; sta $D402; jmp w", 0, 0.5),
    ],
    ids=[
        *("timer", "idle loop", "busy loop", "PAL raster", "NTSC raster", "NMI", "NMI left low", "RTI trick"),
        *("cascade", "one shot", "polled raster", "jiffy clock", "time of day"),
    ],
)
def test_events_in_two_seconds(source, flags, hz):
    count = registers(source, seconds=2, flags=flags)[2]
    assert count > 0 and abs(count - 2 * hz) <= 1


def test_samples_sound_through_the_volume_register():
    timer = f"{store(0xDD04, 249, 0)}; {store(0xDD0D, 0x81, 0x11)}"
    handler = "on: inc <$F0; lda <$F0; and #15; sta $D418; bit $DD0D; rti"
    audio = play(make(f"{QUIET}; {point(0x0318, 'on')}; {timer}; rts; {handler}", b"RSID"), 0.5)[0][4800:, 0]
    assert pitch(audio, RATE) == pytest.approx(PAL_HZ / 250 / 16, rel=1e-3)
    assert rms(audio) > 0.02


def test_a_skipped_idle_loop_sounds_just_like_one_that_runs():
    def sound(loop):
        handler = f"on: {COUNT}; sta $D401; jmp $EA7E"
        setup = f"{store(0xD011, 0)}; {note()}; {point(0x0314, 'on')}"
        return play(make(f"{setup}; w: {loop}; jmp w; {handler}", b"RSID"), 0.5)[0]

    assert np.array_equal(sound("sta $2000"), sound("sta $D020"))
