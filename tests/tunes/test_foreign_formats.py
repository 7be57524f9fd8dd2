import gzip
import io
import struct
import zipfile

import pytest

from synth.errors import InputError
from synth.tunes.formats import open_tune
from tests.support.psg_logs import TONE, lha, ym

FILES = {
    "sndh": b"\x60\0\0\x20" * 3 + b"SNDHTITLTune\0HDNS",
    "ay": b"ZXAYEMUL\0\3" + bytes(40),
    "pt3": b"Vortex Tracker II 1.0 module: Tune" + bytes(40),
    "pt2": bytes(range(3, 200)),
    "vtx": struct.pack("<2sBHIBHI", b"ay", 1, 0, 1_773_400, 50, 1999, 1400) + b"Tune\0",
    "aks": b'<?xml version="1.0"?>\n<aks:song xmlns:aks="ArkosTrackerSong"></aks:song>',
}


def zipped(content, name="inner"):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        writer.writestr(name, content)
    return archive.getvalue()


def assert_named(path, content, kind):
    path.write_bytes(content)
    with pytest.raises(InputError, match=rf"\b{kind.upper()}\b.*does not play; .*\.ym"):
        open_tune(path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped, lha])
@pytest.mark.parametrize("kind", FILES)
def test_each_is_named_by_its_suffix_or_its_mark(tmp_path, kind, pack):
    for name in (f"tune.{kind}", f"TUNE.{kind.upper()}", f"tune.{kind}.gz"):
        assert_named(tmp_path / name, pack(b"unknown content"), kind)
    if kind != "pt2":
        assert_named(tmp_path / "tune.ym", pack(FILES[kind]), kind)
    assert_named(tmp_path / "tunes.zip", zipped(FILES[kind], f"tune.{kind}"), kind)


def test_pack_ice_is_seen_through(tmp_path):
    assert_named(tmp_path / "tune", b"ICE!" + bytes(8) + FILES["sndh"], "sndh")


def test_a_tune_that_can_be_played_is_not_refused_for_its_name(tmp_path):
    (tmp_path / "tune.vtx").write_bytes(ym([TONE]))
    assert open_tune(tmp_path / "tune.vtx").kind == "YM6, YM2149"
