"""A MIDI synthesizer built on cycle-exact SID and AY-3-8910 chips.

The names here are the public interface. The sub-packages are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from synth.errors import SidsynthError

__all__ = ["Cartridge", "Psg", "Sid", "SidsynthError", "Synth", "render"]

# Each name loads when first used, so that a command starts with only what it needs.
_HOMES = {
    "Cartridge": "cartridge.cartridge",
    "Psg": "chips.psg",
    "Sid": "chips.sid",
    "Synth": "synthesizer",
    "render": "rendering",
}

if TYPE_CHECKING:
    from synth.cartridge.cartridge import Cartridge
    from synth.chips.psg import Psg
    from synth.chips.sid import Sid
    from synth.rendering import render
    from synth.synthesizer import Synth
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'synth' has no attribute {name!r}")
        return getattr(import_module(f"synth.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
