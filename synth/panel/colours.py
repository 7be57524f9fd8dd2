"""The front panel's colours. The page has each as a CSS variable of the same name."""

COLOURS = {
    "case": "#141211",
    "plate": "#282422",
    "edge": "#403a36",
    "text": "#efe6d6",
    "dim": "#b3a898",
    "button-top": "#48413c",
    "button-bottom": "#36302c",
    "field": "#181514",
    "selected": "#39325e",
    "knob-top": "#756b62",
    "knob-bottom": "#322c28",
    "knob-track": "#100e0d",
    "silent": "#7d7368",
    "white-key": "#ebe2d0",
    "black-key": "#171412",
    # A module's accent is one of these.
    "red": "#f2695c",
    "orange": "#f79a4b",
    "yellow": "#f2d060",
    "green": "#84d17d",
    "blue": "#62b8f0",
    "violet": "#b3a5ff",
    # Graphs and readouts.
    "screen": "#14122e",
    "screen-dim": "#938cd0",
    "grid": "#2a2656",
    "trace": "#b3d9ff",
}
