"""The web server that `serve` and `demo` share."""

import errno
import socket
from argparse import ArgumentTypeError
from collections.abc import Sequence
from contextlib import suppress

from pressureguard.cli.startup import StartupError

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000
HIGHEST_PORT = 65535
THREADS = 8


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > HIGHEST_PORT:
        raise ArgumentTypeError(f"must be a number from 0 to {HIGHEST_PORT}")
    return int(text)


def listen(host: str, ports: Sequence[int]) -> socket.socket:
    """On the first of `ports` that is free."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in ports:
        try:
            return socket.create_server((host, port), family=family)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise StartupError(f"cannot listen on {host}, port {port}: {error.strerror}") from error
    raise StartupError(f"port {ports[0]} is in use. Choose another with --port.")


def serve(listener: socket.socket, notes: Sequence[str] = ()) -> None:
    """Until interrupted. The job in hand is then finished, unless a second interruption comes."""
    from django.conf import settings
    from waitress.server import create_server

    from apps.jobs.embedded import JobThread
    from pressureguard.wsgi import application

    # The scheme comes from the setting, so that no header of a proxy has to be trusted.
    scheme = settings.PUBLIC_URL.scheme or "http"
    server = create_server(application, sockets=[listener], threads=THREADS, url_scheme=scheme)
    jobs = JobThread()
    with suppress(KeyboardInterrupt):
        if not settings.REDIS_URL:
            jobs.start()
        print(f"PressureGuard is at {_address(listener)}", *notes, "Ctrl-C stops it.", sep="\n", flush=True)
        server.run()
    listener.close()
    if jobs.is_alive():
        jobs.stop()


def _address(listener: socket.socket) -> str:
    from django.conf import settings

    host, port = listener.getsockname()[:2]
    local = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
    return f"{settings.PUBLIC_URL.geturl()} (listening on {local})" if settings.PUBLIC_URL.hostname else local
