import pytest

from tests.promises.releases import RELEASES, install


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """The installed code of each release in turn."""
    return install(request.param, tmp_path_factory.mktemp("release"))
