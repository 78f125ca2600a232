"""Throwaway PostgreSQL and Redis servers on loopback.

`python -m scripts.servers COMMAND...` runs a command with TEST_DATABASE_URL and TEST_REDIS_URL pointing at them.
"""

import os
import pwd
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from scripts.processes import LOOPBACK, free_port, running


@contextmanager
def postgresql() -> Iterator[str]:
    """Gives its URL."""
    programs, port, password = _postgresql_programs(), free_port(), secrets.token_hex()
    with tempfile.TemporaryDirectory(prefix="pressureguard-postgresql-") as folder:
        options = _as_owner_of(folder)
        (Path(folder) / "password").write_text(password)
        (Path(folder) / "password").chmod(0o644)
        access = ["--username=postgres", "--pwfile=password", "--auth=scram-sha-256"]
        create = [str(programs / "initdb"), "--pgdata=data", "--locale=C.UTF-8", "--no-sync", *access]
        subprocess.run(create, check=True, stdout=subprocess.DEVNULL, **options)
        place = [f"--listen_addresses={LOOPBACK}", f"--port={port}", "--unix_socket_directories="]
        start = [str(programs / "postgres"), "-D", "data", "--fsync=off", "--lc_messages=C", *place]
        # On SIGTERM it would wait for its clients to leave.
        with running(start, signal.SIGINT, **options) as server:
            server.wait_for("ready to accept connections")
            yield f"postgres://postgres:{password}@{LOOPBACK}:{port}/postgres"


@contextmanager
def redis() -> Iterator[str]:
    """Gives its URL."""
    port, password = free_port(), secrets.token_hex()
    start = ["redis-server", "--bind", LOOPBACK, "--port", str(port), "--save", "", "--requirepass", password]
    with tempfile.TemporaryDirectory(prefix="pressureguard-redis-") as folder, running(start, cwd=folder) as server:
        server.wait_for("Ready to accept connections")
        yield f"redis://:{password}@{LOOPBACK}:{port}/0"


def _postgresql_programs() -> Path:
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    # Debian keeps the server's programs off the PATH, in a folder for each version.
    if found := list(Path("/usr/lib/postgresql").glob("*/bin/initdb")):
        return max(found, key=lambda path: float(path.parts[-3])).parent
    raise FileNotFoundError("PostgreSQL's server programs are missing. `make test` installs them.")


def _as_owner_of(folder: str) -> dict[str, Any]:
    """Popen's options to run in `folder`. PostgreSQL refuses to run as root, so root first gives it to nobody."""
    if os.geteuid() != 0:
        return {"cwd": folder}
    nobody = pwd.getpwnam("nobody")
    os.chown(folder, nobody.pw_uid, nobody.pw_gid)
    return {"cwd": folder, "user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def main() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with postgresql() as database_url, redis() as redis_url:
        servers = {"TEST_DATABASE_URL": database_url, "TEST_REDIS_URL": redis_url}
        return subprocess.call(sys.argv[1:], env=os.environ | servers)


if __name__ == "__main__":
    sys.exit(main())
