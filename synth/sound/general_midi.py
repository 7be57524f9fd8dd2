"""Which factory preset stands for each General MIDI program and percussion key."""

from typing import NamedTuple


class Drum(NamedTuple):
    preset: str
    note: float = 60  # the note at which the preset plays
    level: float = 0  # dB
    pan: float = 0  # -100 to 100
    choke_group: int = 0  # keys of one group, other than 0, cut each other off


# Eight programs to a family. Songs expect chords at the written pitch, so none is mono or an arpeggio.
FAMILIES = {
    "Piano": (
        "grand-piano", "grand-piano", "steel-guitar", "honky-tonk",
        "electric-piano", "electric-piano", "harpsichord", "clavinet",
    ),
    "Chromatic percussion": (
        "music-box", "music-box", "music-box", "vibraphone", "marimba", "marimba", "ring-bell", "koto",
    ),
    "Organ": (
        "drawbar-organ", "drawbar-organ", "organ", "church-organ", "organ", "accordion", "sax", "accordion",
    ),
    "Guitar": (
        "nylon-guitar", "steel-guitar", "nylon-guitar", "steel-guitar",
        "muted-pluck", "fuzz-guitar", "fuzz-guitar", "vibraphone",
    ),
    "Bass": (
        "upright-bass", "finger-bass", "saw-bass", "finger-bass",
        "slap-bass", "slap-bass", "rubber-bass", "pwm-bass",
    ),
    "Strings": ("fiddle", "fiddle", "fiddle", "horn", "tremolo-strings", "muted-pluck", "harp", "timpani"),
    "Ensemble": ("strings", "violin", "strings", "pwm-pad", "choir", "choir", "choir", "honky-tonk"),
    "Brass": ("trumpet", "trumpet", "horn", "oboe", "horn", "brass-section", "brass-section", "trumpet"),
    "Reed": ("sax", "sax", "sax", "sax", "oboe", "oboe", "oboe", "clarinet"),
    "Pipe": ("flute", "flute", "flute", "pan-pipe", "pan-pipe", "pan-pipe", "whistle", "whistle"),
    "Synth lead": (
        "spectrum-lead", "saw-lead", "pan-pipe", "tick-lead",
        "sync-lead", "pwm-lead", "fifths-lead", "buzzer-lead",
    ),
    "Synth pad": (
        "glass-pad", "warm-pad", "pwm-pad", "choir", "glass-pad", "ym-pad", "buzzer-pad", "sweep-pad",
    ),
    "Synth effects": (
        "echo-lead", "sweep-pad", "ring-bell", "harp", "glass-pad", "warm-pad", "echo-lead", "sync-sweep",
    ),
    "Ethnic": ("koto", "koto", "koto", "koto", "marimba", "accordion", "fiddle", "oboe"),
    "Percussive": (
        "music-box", "cowbell", "steel-drum", "woodblock", "timpani", "tom", "tom", "reverse-cymbal",
    ),
    "Sound effects": ("guiro", "shaker", "surf", "bird", "telephone", "helicopter", "surf", "explosion"),
}  # fmt: skip

PROGRAMS = tuple(preset for family in FAMILIES.values() for preset in family)

_HI_HAT, _WHISTLE, _GUIRO, _CUICA, _TRIANGLE, _SCRATCH, _SURDO = range(1, 8)

# General MIDI has keys 35 to 81; the rest are Roland GS's. Every preset is a one-shot, since songs give
# drum notes any length. The kit is panned as the audience hears it.
DRUMS = {
    27: Drum("ay-kick", 91, -6),  # high Q
    28: Drum("clap", 67, -4),  # slap
    29: Drum("guiro", 48, -8, -20, _SCRATCH),  # scratch push
    30: Drum("guiro", 41, -8, -20, _SCRATCH),  # scratch pull
    31: Drum("rimshot", 74, -4),  # sticks
    32: Drum("rimshot", 84, -8),  # square click
    33: Drum("woodblock", 70, -6),  # metronome click
    34: Drum("triangle-bell", 53, -9),  # metronome bell
    35: Drum("deep-kick", 60, -1),  # acoustic bass drum
    36: Drum("kick", 60, -1),  # bass drum
    37: Drum("rimshot", 60, 0),  # side stick
    38: Drum("snare", 60, -1),  # acoustic snare
    39: Drum("clap", 60, -2, -15),  # hand clap
    40: Drum("tight-snare", 60, 0),  # electric snare
    41: Drum("tom", 52, -2, -45),  # low floor tom
    42: Drum("closed-hat", 60, -8, 30, _HI_HAT),  # closed hi-hat
    43: Drum("tom", 55, -2, -30),  # high floor tom
    44: Drum("closed-hat", 50, -9, 30, _HI_HAT),  # pedal hi-hat
    45: Drum("tom", 58, -2, -12),  # low tom
    46: Drum("open-hat", 60, -11, 30, _HI_HAT),  # open hi-hat
    47: Drum("tom", 61, -2, 8),  # low-mid tom
    48: Drum("tom", 64, -2, 25),  # high-mid tom
    49: Drum("crash", 60, -3, 35),  # crash cymbal 1
    50: Drum("tom", 67, -2, 42),  # high tom
    51: Drum("ride", 60, -12, -35),  # ride cymbal 1
    52: Drum("crash", 49, -5, -35),  # Chinese cymbal
    53: Drum("triangle-bell", 51, -9, -35),  # ride bell
    54: Drum("open-hat", 53, -8, 20),  # tambourine
    55: Drum("crash", 62, -7, -15),  # splash cymbal
    56: Drum("cowbell", 60, -4, 30),  # cowbell
    57: Drum("crash", 56, -3, -35),  # crash cymbal 2
    58: Drum("guiro", 72, -9, -50),  # vibraslap
    59: Drum("ride", 57, -12, -45),  # ride cymbal 2
    60: Drum("conga", 72, -4, 50),  # high bongo
    61: Drum("conga", 67, -4, 50),  # low bongo
    62: Drum("woodblock", 52, 0, -40),  # muted high conga
    63: Drum("conga", 62, -2, -40),  # open high conga
    64: Drum("conga", 56, 0, -30),  # low conga
    65: Drum("ay-snare", 70, -3, 30),  # high timbale
    66: Drum("ay-snare", 63, -3, 30),  # low timbale
    67: Drum("cowbell", 69, -5, -50),  # high agogo
    68: Drum("cowbell", 64, -5, -50),  # low agogo
    69: Drum("shaker", 57, -5, -50),  # cabasa
    70: Drum("shaker", 63, -8, -60),  # maracas
    71: Drum("conga", 98, -5, 55, _WHISTLE),  # short whistle
    72: Drum("triangle-bell", 64, -5, 55, _WHISTLE),  # long whistle
    73: Drum("guiro", 64, -7, 45, _GUIRO),  # short guiro
    74: Drum("guiro", 57, -7, 45, _GUIRO),  # long guiro
    75: Drum("woodblock", 86, 0, 30),  # claves
    76: Drum("woodblock", 67, 0, 50),  # high wood block
    77: Drum("woodblock", 61, 0, 50),  # low wood block
    78: Drum("tom", 86, -4, -30, _CUICA),  # muted cuica
    79: Drum("tom", 76, -4, -30, _CUICA),  # open cuica
    80: Drum("woodblock", 93, -6, -60, _TRIANGLE),  # muted triangle
    81: Drum("triangle-bell", 60, -8, -60, _TRIANGLE),  # open triangle
    82: Drum("shaker", 60, -6, 45),  # shaker
    83: Drum("ride", 53, -5, 50),  # jingle bell
    84: Drum("triangle-bell", 57, -6, 55),  # bell tree
    85: Drum("rimshot", 79, -5, -45),  # castanets
    86: Drum("conga", 43, -1, -30, _SURDO),  # muted surdo
    87: Drum("deep-kick", 67, -1, -30, _SURDO),  # open surdo
}

# Electronic kits send these for the edge of the hi-hat, closed and open.
EDGE_KEYS = {22: 42, 26: 46}
# A hand can stop these: the open hi-hat, the crashes, the rides, the Chinese cymbal and the splash.
CYMBAL_KEYS = (46, 49, 51, 52, 53, 55, 57, 59)
