import pytest

from tests.support.wine import wine_with_zip


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    with wine_with_zip(tmp_path_factory.mktemp("windows")) as running:
        yield running
