"""Which presets pass an audio input through the SID's filter."""

from synth.sound.library import factory_presets
from synth.sound.preset import Preset


def _takes_input(preset: Preset) -> bool:
    return (
        preset.kind == "sound" and not preset.zones and preset.family == "sid" and preset["input.level"] > 0
    )


def filter_preset() -> Preset | None:
    """The first factory preset that passes the input with no key down."""
    return next((each for each in factory_presets() if _takes_input(each) and not each["input.gated"]), None)


def why_unheard(preset: Preset | None, has_notes: bool) -> str | None:
    """The cause and the cure, if the input will not sound through this preset."""
    ready = filter_preset()
    other = f", or use --preset {ready.key}" if ready else ""
    if preset is None or preset.kind != "sound" or preset.zones:
        cause = f"name a preset whose input.level is above 0{other}"
    elif preset.family != "sid":
        cause = f"{preset.key} plays the {preset.chip}, which has no input; choose a SID preset{other}"
    elif not _takes_input(preset):
        cause = f"{preset.key} has input.level 0; add level = 100 under [input] in your copy of it{other}"
    elif preset["input.gated"] and not has_notes:
        cause = f"{preset.key} passes it only during notes; give a song, or set input.gated = false{other}"
    else:
        return None
    return f"the input is not heard: {cause}"
