"""The module's C stays fit for Windows. `make test-dist` links it and runs it."""

import subprocess

import build


def test_all_of_it_compiles_for_windows_without_a_warning(tmp_path):
    build.write_generated_headers(tmp_path)
    compiler = ["x86_64-w64-mingw32-gcc-posix", "-fsyntax-only", *build.FLAGS, "-Werror"]
    includes = [f"-I{build.CSRC}", f"-I{tmp_path}"]
    done = subprocess.run([*compiler, *includes, *build.sources()], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
