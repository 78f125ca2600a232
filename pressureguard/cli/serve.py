"""`pressureguard serve`"""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=8000)


def run(arguments: argparse.Namespace) -> int:
    import waitress
    from django.conf import settings
    from django.core.management import call_command

    from pressureguard.wsgi import application

    call_command("migrate", verbosity=0)
    if not settings.REDIS_URL:
        from apps.jobs.embedded import JobThread

        JobThread().start()
    waitress.serve(application, host=arguments.host, port=arguments.port, threads=8)
    return 0
