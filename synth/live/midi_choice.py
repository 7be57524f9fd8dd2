"""Which inputs a choice such as --midi-in means: all for None, else those with it in their name."""

import re

from synth import system
from synth.live.midi_ports import VIRTUAL_PORT

# ALSA's names end in the numbers of the client and the port. The client's changes with each plugging in.
_ADDRESS = re.compile(r"(?:^| )\d+(?P<port>:\d+)$")


def is_virtual_only(wanted: str | None) -> bool:
    return _folded(wanted) in ("none", VIRTUAL_PORT)


def chosen(wanted: str | None, names: list[str]) -> list[str]:
    if is_virtual_only(wanted):
        return []
    part = _folded(wanted)
    # Windows calls a keyboard's ports "Keys" and "MIDIIN2 (Keys)", and another program may need the second.
    if system.NAME != "Linux" and (exact := [name for name in names if part == name.strip().casefold()]):
        return exact
    matches = [name for name in names if part in name.casefold()]
    if _ADDRESS.search(part):  # 24:1 does not mean 24:10 or 124:1
        return [name for name in matches if re.search(rf"(?<!\d){re.escape(part)}$", name.casefold())]
    return matches


def one_chosen(wanted: str, names: list[str]) -> str | None:
    """For an output: the one of that very name, or else the first that matches."""
    exact = [name for name in names if name.casefold() == _folded(wanted)]
    return next(iter(exact or chosen(wanted, names)), None)


def follow(wanted: str | None, names: list[str], names_before: list[str]) -> str | None:
    """A choice with an address becomes that port's whole name, under whichever number it comes back."""
    address = _ADDRESS.search(_folded(wanted))
    if not address:
        return wanted
    if present := chosen(wanted, names):
        return present[0]
    stem = address.string[: address.start()]
    # A twin that was there all along is another keyboard.
    newcomers = (name for name in names if name not in names_before and name.endswith(address["port"]))
    return next((name for name in newcomers if stem and stem in name.casefold()), wanted)


def _folded(wanted: str | None) -> str:
    return (wanted or "").strip().casefold()
