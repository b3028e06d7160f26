from tests.files.conftest import read  # noqa: F401
