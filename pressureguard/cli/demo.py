"""`pressureguard demo`: the example sites, assessed and served on loopback."""

import os
from argparse import ArgumentParser, Namespace

from pressureguard.cli import startup, web

PORTS = range(web.DEFAULT_PORT, web.DEFAULT_PORT + 100)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=web.port_number, help=f"default: the first free one from {PORTS[0]}")


def run(arguments: Namespace) -> int:
    startup.interrupt_on_signals()
    # The demo is one process: it runs its own jobs, even where other programs have a Redis.
    os.environ["REDIS_URL"] = ""
    with web.listen(web.LOOPBACK, PORTS if arguments.port is None else [arguments.port]) as listener:
        startup.django_start()
        startup.migrate()
        with startup.database():
            _prepare()
            notes = _notes()
        web.serve(listener, notes)
    return 0


def _prepare() -> None:
    from apps.demo import services
    from apps.demo.plans import plans_load
    from apps.demo.shutdowns import shutdowns_load

    if not services.demo_is_loaded():
        print("Loading the example sites...", flush=True)
        services.demo_load()
    if jobs := services.unfinished_jobs():
        print("Assessing their equipment...", flush=True)
        services.jobs_finish(jobs)
    plans_load()
    shutdowns_load()


def _notes() -> list[str]:
    from django.conf import settings

    from apps.demo.accounts import sign_ins

    rows = [f"  {each.role:<15}{each.email:<28} {each.password or '(the password you chose)'}" for each in sign_ins()]
    return ["", *rows, "", f"What you change is kept in {settings.DATA_DIR}"]
