"""`pressureguard serve`: the production web server."""

from argparse import ArgumentParser, Namespace

from pressureguard.cli import startup, web


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default=web.LOOPBACK, help="the address to listen on (default: %(default)s)")
    parser.add_argument(
        "--port", type=web.port_number, default=web.DEFAULT_PORT, help="0 takes any free port (default: %(default)s)"
    )


def run(arguments: Namespace) -> int:
    startup.interrupt_on_signals()
    with web.listen(arguments.host, [arguments.port]) as listener:
        startup.django_start()
        startup.migrate()
        web.serve(listener, _notes(arguments.host))
    return 0


def _notes(host: str) -> list[str]:
    from django.conf import settings

    notes = [f"Its data folder is {settings.DATA_DIR}"]
    if settings.REDIS_URL:
        notes.append("Jobs go to Redis: they need `pressureguard worker` and `pressureguard scheduler`.")
    if host != web.LOOPBACK and not settings.PUBLIC_URL.hostname:
        notes.append("It answers only to localhost until PRESSUREGUARD_URL gives the address that people use.")
    return notes
