"""What differs between Linux, macOS and Windows.

`calls` and `terminal` each stand for one of two modules with the same functions. Rules that need no call to
the system go by `NAME`, so that a test on any system can try those of another.
"""

import sys

__all__ = ["NAME", "calls", "terminal"]

NAME = {"win32": "Windows", "darwin": "macOS"}.get(sys.platform, "Linux")

if sys.platform == "win32":
    from synth.system import windows_calls as calls
    from synth.system import windows_terminal as terminal
else:
    from synth.system import posix_calls as calls
    from synth.system import posix_terminal as terminal
