"""Program and bank numbers. Saved songs hold them, so add to the end of a list and never reorder."""

FACTORY_PROGRAMS = (
    "violin", "cymbal", "piano", "organ", "backwards",
    "pulse-lead", "saw-bass", "psg-square", "psg-pluck", "psg-noise",
    "general-midi", "drum-kit",
    "tick-bass", "pwm-bass", "acid-bass", "finger-bass", "upright-bass", "slap-bass", "sync-bass",
    "wobble-bass", "rubber-bass", "grit-bass", "buzzer-bass", "buzzer-round", "buzzer-phase", "pwm-lead",
    "tick-lead", "sync-lead", "sync-sweep", "glide-lead", "saw-lead", "unison-lead", "fifths-lead", "flute",
    "pan-pipe", "whistle", "clarinet", "oboe", "sax", "trumpet", "horn", "fiddle", "spectrum-lead",
    "echo-lead", "buzzer-lead", "osc3-vibrato", "env3-wah", "strings", "tremolo-strings", "brass-section",
    "warm-pad", "pwm-pad", "choir", "glass-pad", "sweep-pad", "single-chip", "ym-pad", "buzzer-pad",
    "grand-piano", "honky-tonk", "electric-piano", "harpsichord", "clavinet", "music-box", "vibraphone",
    "marimba", "ring-bell", "steel-drum", "drawbar-organ", "church-organ", "accordion", "nylon-guitar",
    "steel-guitar", "muted-pluck", "fuzz-guitar", "harp", "koto", "timpani", "major-arp", "minor-arp",
    "octave-arp", "chord-arp", "ym-chord-arp", "ladder-arp", "filter-steps", "kick", "deep-kick", "snare",
    "tight-snare", "rimshot", "clap", "closed-hat", "open-hat", "crash", "ride", "tom", "conga", "cowbell",
    "woodblock", "shaker", "triangle-bell", "guiro", "ay-kick", "ay-snare", "osc3-siren", "osc3-sample-hold",
    "laser", "explosion", "coin", "surf", "bird", "telephone", "helicopter", "reverse-cymbal", "input-filter",
    "input-gate", "wolf-whistle", "racing-car", "psg-laser", "bomb-whistle", "bomb", "psg-explosion",
    "gunshot", "tremolo-organ",
    "singer", "robot-choir", "init",
    "arena-lead", "tape-lead", "bright-6581", "dark-6581", "low-note-bass", "chorus-bass", "string-machine",
    "cloud-pad", "ice-bells", "chorus-keys", "ping-pong-pluck", "dub-chord", "latch-arp", "shuffle-bass",
    "swing-arp", "rain-arp", "sonar", "punch-kick", "crunch-snare", "sid-hat", "sid-open-hat", "sid-tom",
    "buzzer-kick", "ym-snare", "ay-hat", "ay-open-hat", "ay-tom", "ay-clap", "ay-crash", "ym-ride", "ay-blip",
    "ay-cowbell", "sid-kit", "psg-kit", "bass-and-lead", "jazz-duo", "one-man-band", "piano-and-strings",
    "bell-pad", "two-chips", "cathedral", "touch-bass", "touch-brass", "c64-band", "spectrum-band",
)  # fmt: skip

# Bank select (CC 0). No GS or XG song uses 100 to 102.
FACTORY_BANK = 100
USER_BANK = 101
MORE_FACTORY_BANK = 102  # for the programs past the first 128
BANK_PROGRAMS = 128
GENERAL_MIDI_BANK = 121
# The last reset decides which of these mean drums: in GS, 127 holds the MT-32's melodies.
GM2_DRUM_BANKS = (120,)
XG_DRUM_BANKS = (120, 126, 127)


def select_messages(key: str, channel: int) -> list[bytes]:
    """The MIDI that selects a factory preset, whatever the channel was playing."""
    page, program = divmod(FACTORY_PROGRAMS.index(key), BANK_PROGRAMS)
    return [
        bytes([0xB0 | channel, 0, (FACTORY_BANK, MORE_FACTORY_BANK)[page]]),
        bytes([0xC0 | channel, program]),
    ]
