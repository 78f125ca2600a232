"""The product's settings in a scratch folder. TEST_DATABASE_URL and TEST_REDIS_URL name servers to use."""

import atexit
import os
import shutil
import tempfile

_scratch = tempfile.mkdtemp(prefix="pressureguard-tests-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
_redis = os.environ.get("TEST_REDIS_URL", "")
# Each test process has a database of its own, and so needs a queue of its own.
_process = os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw")
# Never the developer's own database, broker or mail server.
os.environ.update(
    PRESSUREGUARD_DATA_DIR=_scratch,
    DATABASE_URL=os.environ.get("TEST_DATABASE_URL", ""),
    REDIS_URL=_redis and f"{_redis.rpartition('/')[0]}/{_process}",
    EMAIL_URL="",
)

from pressureguard.settings import *  # noqa: E402, F403
from pressureguard.settings import DATA_DIR, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the job thread and the live server share it as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "tests.sqlite3")}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
ACCOUNT_RATE_LIMITS = False
