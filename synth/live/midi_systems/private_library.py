"""Loads a second instance of one of Linux's shared libraries, with global state of its own."""

import ctypes
import os
from ctypes import c_char_p, c_void_p
from pathlib import Path

_CLOSE_ON_EXEC = 1


class _AddressInfo(ctypes.Structure):
    _fields_ = (("file", c_char_p), ("base", c_void_p), ("symbol", c_char_p), ("address", c_void_p))


def private_instance(shared: ctypes.CDLL, function: str) -> ctypes.CDLL:
    """The loader takes a copy in memory for another library, and goes on giving `shared` to all others.

    `function` is any of its functions. Where a copy may not be run, the result is `shared` itself.
    """
    # Python's own memfd_create is missing from the builds of uv and conda.
    libc, info = ctypes.CDLL(None), _AddressInfo()
    libc.dladdr(shared[function], ctypes.byref(info))
    try:
        copy = Path(f"/proc/self/fd/{libc.memfd_create(function.encode(), _CLOSE_ON_EXEC)}")
        copy.write_bytes(Path(os.fsdecode(info.file)).read_bytes())
        return ctypes.CDLL(str(copy))
    except OSError:
        return shared
