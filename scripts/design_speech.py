"""Designs the speech chip's frames and writes csrc/chips/speech_frames.inc.

The formants are round figures for a male American voice. They follow, but were not checked against, Klatt,
"Software for a cascade/parallel formant synthesizer" (1980), and Hillenbrand, Getty, Clark and Wheeler,
"Acoustic characteristics of American English vowels" (1995), then adjusted until a speech recogniser told the
sounds apart. Ranks and loci follow the idea of Holmes, Mattingly and Shearme, "Speech synthesis by rule"
(1964). Nothing comes from a ROM. csrc/chips/speech_frames.h explains the fields.

Times are in ms, frequencies in Hz, and levels in dB relative to an open vowel.
"""

from dataclasses import dataclass, replace
from pathlib import Path

from synth.speech.allophones import LENGTHS, SPEECH_RATE

TABLES = Path(__file__).resolve().parent.parent / "csrc" / "chips" / "speech_frames.inc"
OPEN_VOWEL_RMS = 0.08
OFF = float("-inf")
REST = 0  # as a frame's length: what the others leave of the allophone

Three = tuple[float, float, float]
Shape = tuple[tuple[float, float], ...]  # the frequency and bandwidth of each section

GLOTTIS = (110, 220)


def tract(formants: Three, bandwidths: Three = (80, 100, 150), upper_bandwidth: float = 250) -> Shape:
    upper = (3400, upper_bandwidth), (4100, 1.4 * upper_bandwidth)
    return (GLOTTIS, *zip(formants, bandwidths, strict=True), *upper)


def hiss(*poles: tuple[float, float]) -> Shape:
    """Sections that are not named are made too wide to matter."""
    return (GLOTTIS, *poles, *[(2500, 20_000)] * (5 - len(poles)))


# What noise made at a constriction sounds like: mostly the resonances of the cavity before it.
HISSES = {
    "tract": hiss(),
    "s": hiss((3900, 900), (4500, 500)),
    "z": hiss((220, 120), (2700, 1200), (3900, 600), (4400, 400), (4700, 900)),
    "sh": hiss((1900, 900), (2550, 350), (3300, 700)),
    "zh": hiss((220, 120), (2000, 500), (2550, 250), (3200, 400), (4100, 700)),
    "f": hiss((1200, 1500), (3400, 3500)),
    "th": hiss((1600, 1500), (4300, 2000)),
    "p": hiss((800, 900), (2300, 1800), (4000, 3000)),
    "t": hiss((1800, 900), (3200, 900), (4100, 700)),
    "front k": hiss((2550, 300), (3200, 700)),
    "mid k": hiss((1900, 200), (2600, 1200), (4200, 1000)),
    "back k": hiss((1350, 160), (2500, 2000), (4000, 700)),
}


@dataclass(frozen=True)
class Frame:
    length: float
    shape: Shape
    voice: float = OFF
    noise: float = OFF
    hiss: str = "tract"
    glide: float = 30
    fade: float = 6
    follow: float = 0
    is_release: bool = False


@dataclass(frozen=True)
class Place:
    """Where a consonant is made: what it does to the formants of its neighbours."""

    locus: Three
    give: float
    reach: float = 50


@dataclass(frozen=True)
class Allophone:
    rank: int
    place: Place
    frames: list[Frame]
    steady_frame: int = 0
    damping: float = 0


PAUSE, BREATH, VOWEL, APPROXIMANT, NASAL, FRICATIVE, STOP = range(7)

LIPS = Place((250, 850, 2150), 0.5, 40)
LIP_AND_TEETH = Place((300, 1000, 2150), 0.45, 45)
TEETH = Place((300, 1400, 2650), 0.35, 45)
RIDGE = Place((250, 1750, 2700), 0.35, 50)
GROOVE = Place((300, 1550, 2650), 0.4, 45)
PALATE = Place((270, 1950, 2600), 0.3, 60)
FRONT_VELUM = Place((230, 2300, 2750), 0.25, 60)
MID_VELUM = Place((230, 2100, 2300), 0.35, 60)
BACK_VELUM = Place((230, 1550, 2100), 0.4, 60)


def pause() -> Allophone:
    neutral = (500, 1500, 2500)
    return Allophone(PAUSE, Place(neutral, 1), [Frame(REST, tract(neutral), fade=5)])


def vowel(formants: Three, level: float = 0) -> Allophone:
    return Allophone(VOWEL, Place(formants, 1), [Frame(REST, tract(formants), level, glide=50)])


def diphthong(
    start: Three, end: Three, start_length: float, level: float = 0, end_level: float = -3
) -> Allophone:
    frames = [
        Frame(start_length, tract(start), level, glide=50),
        Frame(REST, tract(end), end_level, glide=110, fade=50),
    ]
    return Allophone(VOWEL, Place(start, 1), frames)


def approximant(formants: Three, bandwidths: Three, level: float, release: float, reach: float) -> Allophone:
    shape = tract(formants, bandwidths, 400)
    frames = [
        Frame(REST, shape, level, glide=35, fade=15, follow=0.08),
        Frame(release, shape, level + 3, glide=1.5 * release, fade=15, follow=0.55, is_release=True),
    ]
    return Allophone(APPROXIMANT, Place(formants, 0.5, reach), frames)


def nasal(place: Place, murmur: Three) -> Allophone:
    """The open nose damps the first formant, and keeps it from falling as it does for a stop."""
    locus = (430, *place.locus[1:])
    frames = [
        Frame(REST, tract(murmur, (100, 280, 280), 500), -5, glide=14, fade=10),
        Frame(22, tract(locus, (260, 180, 250), 400), -3, glide=14, follow=place.give, is_release=True),
    ]
    return Allophone(NASAL, replace(place, locus=locus), frames, damping=170)


def friction(
    place: Place, length: float, name: str, noise: float, voice: float = OFF, fade: float = 10
) -> Frame:
    return Frame(length, tract(place.locus), voice, noise, name, glide=10, fade=fade, follow=place.give)


def fricative(place: Place, name: str, noise: float, voice: float = OFF) -> Allophone:
    return Allophone(FRICATIVE, place, [friction(place, REST, name, noise, voice)])


def weak_voiced_fricative(place: Place, noise: float) -> Allophone:
    shape = tract(place.locus, (90, 250, 300), 350)
    return Allophone(
        FRICATIVE, place, [Frame(REST, shape, -13, noise, glide=15, fade=8, follow=place.give / 2)]
    )


def closure(place: Place, voice: float = OFF) -> Frame:
    """With voice, only a low hum comes through the cheeks."""
    return Frame(REST, tract((180, *place.locus[1:]), (90, 500, 700), 1200), voice, glide=12, fade=4)


def aspiration(place: Place, length: float, level: float, follow: float = 0.8) -> Frame:
    shape = tract((450, *place.locus[1:]), (400, 150, 220), 400)
    return Frame(length, shape, noise=level, glide=length, fade=4, follow=follow)


def voiceless_stop(place: Place, name: str, burst: float, level: float, breath: float) -> Allophone:
    frames = [closure(place), friction(place, burst, name, level, fade=1), aspiration(place, breath, -18)]
    return Allophone(STOP, place, frames, steady_frame=2)


def voiced_stop(place: Place, name: str, burst: float, level: float) -> Allophone:
    frames = [closure(place, -19), friction(place, burst, name, level, fade=1)]
    return Allophone(STOP, place, frames)


def aspirate(formants: Three) -> Allophone:
    frame = Frame(REST, tract(formants, (350, 160, 240), 400), noise=-18, glide=10, fade=18, follow=0.95)
    return Allophone(BREATH, Place(formants, 1), [frame])


def whispered_start(allophone: Allophone, length: float) -> Allophone:
    breath = aspiration(allophone.place, length, -22, follow=0)
    return replace(allophone, frames=[breath, *allophone.frames], steady_frame=1)


RHOTIC = (450, 1300, 1600)
W = approximant((300, 630, 2200), (70, 90, 150), -7, 55, 60)
Y = approximant((260, 2150, 3000), (60, 150, 300), -6, 40, 60)

ALLOPHONES = {
    **{f"PA{n}": pause() for n in range(1, 6)},
    "IH": vowel((410, 1900, 2580), -1),
    "EH": vowel((590, 1720, 2520)),
    "AE": vowel((730, 1650, 2450)),
    "AA": vowel((740, 1200, 2550)),
    "AO": vowel((610, 920, 2550)),
    "AX": vowel((560, 1270, 2520), -1),
    "UH": vowel((450, 1120, 2380), -1),
    "UW1": vowel((340, 1150, 2250), -2),
    "ER1": vowel((460, 1330, 1650), -2),
    "ER2": diphthong((480, 1360, 1700), (440, 1300, 1580), 100, -1),
    "EL": diphthong((480, 950, 2600), (420, 800, 2700), 50, -2, -4),
    "IY": diphthong((300, 2180, 2880), (270, 2280, 2980), 80, -2),
    "UW2": diphthong((350, 1200, 2250), (310, 900, 2250), 70, -2),
    "EY": diphthong((500, 1850, 2550), (330, 2200, 2750), 75),
    "OW": diphthong((560, 1050, 2400), (410, 800, 2350), 70),
    "AY": diphthong((730, 1230, 2520), (400, 2000, 2550), 70),
    "AW": diphthong((720, 1400, 2500), (470, 900, 2400), 115),
    "OY": diphthong((530, 840, 2450), (390, 1950, 2550), 130),
    "XR": diphthong((520, 1850, 2520), RHOTIC, 110),
    "YR": diphthong((340, 2120, 2800), RHOTIC, 110, -1),
    "AR": diphthong((700, 1150, 2400), (520, 1280, 1680), 90),
    "OR": diphthong((480, 780, 2400), (460, 1150, 1600), 110),
    "WW": W,
    "WH": whispered_start(W, 40),
    "YY1": Y,
    "YY2": Y,
    "RR1": approximant((330, 1020, 1380), (80, 100, 120), -6, 50, 55),
    "RR2": approximant((360, 1100, 1450), (80, 100, 120), -4, 35, 50),
    "LL": approximant((330, 1000, 2850), (70, 150, 250), -6, 15, 45),
    "MM": nasal(LIPS, (260, 1050, 2200)),
    "NN1": nasal(RIDGE, (260, 1500, 2600)),
    "NN2": nasal(RIDGE, (260, 1500, 2600)),
    "NG": nasal(Place((230, 2050, 2400), 0.45, 45), (280, 1400, 2150)),
    "HH1": aspirate((500, 1750, 2550)),
    "HH2": aspirate((500, 1100, 2450)),
    "FF": fricative(LIP_AND_TEETH, "f", -25),
    "TH": fricative(TEETH, "th", -27),
    "SS": fricative(GROOVE, "s", -13),
    "SH": fricative(PALATE, "sh", -10),
    "ZZ": fricative(GROOVE, "z", -17, -16),
    "ZH": fricative(PALATE, "zh", -14, -14),
    "VV": weak_voiced_fricative(LIP_AND_TEETH, -28),
    "DH1": weak_voiced_fricative(TEETH, -32),
    "DH2": weak_voiced_fricative(TEETH, -32),
    "PP": voiceless_stop(LIPS, "p", 10, -16, 50),
    "TT1": voiceless_stop(RIDGE, "t", 22, -14, 12),
    "TT2": voiceless_stop(RIDGE, "t", 28, -12, 35),
    "KK1": voiceless_stop(FRONT_VELUM, "front k", 25, -13, 40),
    "KK2": voiceless_stop(MID_VELUM, "mid k", 25, -13, 38),
    "KK3": voiceless_stop(BACK_VELUM, "back k", 24, -13, 35),
    "BB1": voiced_stop(LIPS, "p", 7, -22),
    "BB2": voiced_stop(LIPS, "p", 8, -18),
    "DD1": voiced_stop(RIDGE, "t", 9, -22),
    "DD2": voiced_stop(RIDGE, "t", 13, -16),
    "GG1": voiced_stop(FRONT_VELUM, "front k", 20, -16),
    "GG2": voiced_stop(BACK_VELUM, "back k", 20, -16),
    "GG3": voiced_stop(MID_VELUM, "mid k", 20, -16),
    "CH": Allophone(STOP, PALATE, [closure(PALATE), friction(PALATE, 90, "sh", -10, fade=2)], 1),
    "JH": Allophone(STOP, PALATE, [closure(PALATE, -19), friction(PALATE, 55, "zh", -13, -16, fade=2)], 1),
}


def samples(ms: float) -> int:
    return round(ms * SPEECH_RATE / 1000)


def braces(*values: object) -> str:
    return "{" + ", ".join(value if isinstance(value, str) else f"{value:.5g}" for value in values) + "}"


def shape_row(shape: Shape) -> str:
    return braces(*(braces(*column) for column in zip(*shape, strict=True)))


def frame_rows(name: str) -> list[str]:
    frames = ALLOPHONES[name].frames
    rest = LENGTHS[name] - sum(samples(frame.length) for frame in frames)
    assert rest > 0, f"the frames of {name} are too long"
    rows = []
    for frame in frames:
        times = samples(frame.length) or rest, samples(frame.glide), samples(frame.fade)
        levels = (OPEN_VOWEL_RMS * 10 ** (level / 20) for level in (frame.voice, frame.noise))
        kind = list(HISSES).index(frame.hiss), frame.is_release
        row = braces(*times, *kind, *levels, frame.follow, shape_row(frame.shape))
        rows.append(f"{row}, /* {name} */")
    return rows


def tables() -> str:
    frames: list[str] = []
    allophones = []
    for name in LENGTHS:
        allophone = ALLOPHONES[name]
        place = allophone.place
        layout = len(frames), len(allophone.frames), allophone.steady_frame
        transition = samples(place.reach), place.give, allophone.damping, braces(*place.locus)
        row = braces(*layout, allophone.rank, *transition)
        allophones.append(f"{row}, /* {name} */")
        frames += frame_rows(name)
    arrays = {
        "SpeechShape SPEECH_HISSES[]": [
            f"{shape_row(shape)}, /* {name} */" for name, shape in HISSES.items()
        ],
        "SpeechFrame SPEECH_FRAMES[]": frames,
        "SpeechAllophone SPEECH_ALLOPHONE_TABLE[SPEECH_ALLOPHONES]": allophones,
    }
    return "/* Written by scripts/design_speech.py. */\n" + "".join(
        f"\nconst {head} = {{\n" + "".join(f"    {row}\n" for row in rows) + "};\n"
        for head, rows in arrays.items()
    )


if __name__ == "__main__":
    TABLES.write_text(tables())
