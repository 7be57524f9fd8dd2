from synth._native import lib
from tests.support import builds


def test_it_takes_the_vector_path_of_the_native_build(wine, tmp_path):
    assert builds.windows_x86_64(tmp_path, wine).play_scenes(1).vector_path == lib.cpu_best_path()
