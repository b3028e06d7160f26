"""The site's settings, with a data folder that is thrown away."""

import os
import tempfile

_scratch = tempfile.TemporaryDirectory(prefix="han-tests-")
os.environ["HAN_DATA_DIR"] = _scratch.name
# DATABASE_URL may name somebody's real catalogue.
os.environ["DATABASE_URL"] = os.environ.get("HAN_TEST_DATABASE_URL", "")

from han.settings import *  # noqa: E402, F403
from han.settings import DATA_DIR, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the live server's threads and the test share it as in production.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Looks files up on demand, which spares each test client a scan of all static files.
WHITENOISE_AUTOREFRESH = True
