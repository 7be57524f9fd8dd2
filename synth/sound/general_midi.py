"""Which factory preset stands for each General MIDI program and percussion key."""

from typing import NamedTuple


class Drum(NamedTuple):
    name: str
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
    27: Drum("High Q", "ay-kick", 91, -6),
    28: Drum("Slap", "clap", 67, -4),
    29: Drum("Scratch push", "guiro", 48, -8, -20, _SCRATCH),
    30: Drum("Scratch pull", "guiro", 41, -8, -20, _SCRATCH),
    31: Drum("Sticks", "rimshot", 74, -4),
    32: Drum("Square click", "rimshot", 84, -8),
    33: Drum("Metronome click", "woodblock", 70, -6),
    34: Drum("Metronome bell", "triangle-bell", 53, -9),
    35: Drum("Acoustic bass drum", "deep-kick", 60, -1),
    36: Drum("Bass drum", "kick", 60, -1),
    37: Drum("Side stick", "rimshot", 60, 0),
    38: Drum("Acoustic snare", "snare", 60, -1),
    39: Drum("Hand clap", "clap", 60, -2, -15),
    40: Drum("Electric snare", "tight-snare", 60, 0),
    41: Drum("Low floor tom", "tom", 52, -2, -45),
    42: Drum("Closed hi-hat", "closed-hat", 60, -8, 30, _HI_HAT),
    43: Drum("High floor tom", "tom", 55, -2, -30),
    44: Drum("Pedal hi-hat", "closed-hat", 50, -9, 30, _HI_HAT),
    45: Drum("Low tom", "tom", 58, -2, -12),
    46: Drum("Open hi-hat", "open-hat", 60, -11, 30, _HI_HAT),
    47: Drum("Low-mid tom", "tom", 61, -2, 8),
    48: Drum("High-mid tom", "tom", 64, -2, 25),
    49: Drum("Crash cymbal 1", "crash", 60, -3, 35),
    50: Drum("High tom", "tom", 67, -2, 42),
    51: Drum("Ride cymbal 1", "ride", 60, -12, -35),
    52: Drum("Chinese cymbal", "crash", 49, -5, -35),
    53: Drum("Ride bell", "triangle-bell", 51, -9, -35),
    54: Drum("Tambourine", "open-hat", 53, -8, 20),
    55: Drum("Splash cymbal", "crash", 62, -7, -15),
    56: Drum("Cowbell", "cowbell", 60, -4, 30),
    57: Drum("Crash cymbal 2", "crash", 56, -3, -35),
    58: Drum("Vibraslap", "guiro", 72, -9, -50),
    59: Drum("Ride cymbal 2", "ride", 57, -12, -45),
    60: Drum("High bongo", "conga", 72, -4, 50),
    61: Drum("Low bongo", "conga", 67, -4, 50),
    62: Drum("Muted high conga", "woodblock", 52, 0, -40),
    63: Drum("Open high conga", "conga", 62, -2, -40),
    64: Drum("Low conga", "conga", 56, 0, -30),
    65: Drum("High timbale", "ay-snare", 70, -3, 30),
    66: Drum("Low timbale", "ay-snare", 63, -3, 30),
    67: Drum("High agogo", "cowbell", 69, -5, -50),
    68: Drum("Low agogo", "cowbell", 64, -5, -50),
    69: Drum("Cabasa", "shaker", 57, -5, -50),
    70: Drum("Maracas", "shaker", 63, -8, -60),
    71: Drum("Short whistle", "conga", 98, -5, 55, _WHISTLE),
    72: Drum("Long whistle", "triangle-bell", 64, -5, 55, _WHISTLE),
    73: Drum("Short guiro", "guiro", 64, -7, 45, _GUIRO),
    74: Drum("Long guiro", "guiro", 57, -7, 45, _GUIRO),
    75: Drum("Claves", "woodblock", 86, 0, 30),
    76: Drum("High wood block", "woodblock", 67, 0, 50),
    77: Drum("Low wood block", "woodblock", 61, 0, 50),
    78: Drum("Muted cuica", "tom", 86, -4, -30, _CUICA),
    79: Drum("Open cuica", "tom", 76, -4, -30, _CUICA),
    80: Drum("Muted triangle", "woodblock", 93, -6, -60, _TRIANGLE),
    81: Drum("Open triangle", "triangle-bell", 60, -8, -60, _TRIANGLE),
    82: Drum("Shaker", "shaker", 60, -6, 45),
    83: Drum("Jingle bell", "ride", 53, -5, 50),
    84: Drum("Bell tree", "triangle-bell", 57, -6, 55),
    85: Drum("Castanets", "rimshot", 79, -5, -45),
    86: Drum("Muted surdo", "conga", 43, -1, -30, _SURDO),
    87: Drum("Open surdo", "deep-kick", 67, -1, -30, _SURDO),
}

# Electronic kits send these for the edge of the hi-hat, closed and open.
EDGE_KEYS = {22: 42, 26: 46}
# A hand can stop these: the open hi-hat, the crashes, the rides, the Chinese cymbal and the splash.
CYMBAL_KEYS = (46, 49, 51, 52, 53, 55, 57, 59)


def drum_name(key: int) -> str:
    return f"{DRUMS[EDGE_KEYS[key]].name} edge" if key in EDGE_KEYS else DRUMS[key].name
