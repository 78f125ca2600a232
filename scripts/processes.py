"""Starting a program in the background, waiting on it, and stopping it by its process id."""

import os
import re
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

LOOPBACK = "127.0.0.1"
# Only there so that a fault ends in a message and not in a hang.
PATIENCE_SECONDS = 240
POLL_SECONDS = 0.1
_SETTINGS = ("PRESSUREGUARD_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_", "PYTHONPATH")
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Process:
    child: subprocess.Popen[bytes]
    log: Path

    @property
    def output(self) -> str:
        return self.log.read_text(encoding="utf-8", errors="replace")

    def wait_until(self, look: Callable[[], _Found | None]) -> _Found:
        """What `look` gives, once that is true. Fails with the program's output if it ends first."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := look()):
            if self.child.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"Waited in vain on {self.child.args!r}:\n{self.output}")
            time.sleep(POLL_SECONDS)
        return found

    def wait_for(self, pattern: str) -> re.Match[str]:
        return self.wait_until(lambda: re.search(pattern, self.output))

    def stop(self, number: signal.Signals = signal.SIGTERM) -> int:
        """Gives the exit status."""
        self.child.send_signal(number)
        return self.child.wait(PATIENCE_SECONDS)


@contextmanager
def running(command: Sequence[str | Path], stop: signal.Signals = signal.SIGTERM, **options: Any) -> Iterator[Process]:
    """`options` are those of Popen."""
    with tempfile.NamedTemporaryFile(prefix="pressureguard-log-") as log:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options)
        process = Process(child, Path(log.name))
        try:
            yield process
        finally:
            with suppress(subprocess.TimeoutExpired):
                process.stop(stop)
            child.kill()


def free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return int(probe.getsockname()[1])


def environment(data_dir: Path, **settings: str) -> dict[str, str]:
    """Ours, less whatever would point the product at the developer's own data."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(_SETTINGS)}
    return inherited | {"PRESSUREGUARD_DATA_DIR": str(data_dir)} | settings
