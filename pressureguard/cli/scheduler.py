"""`pressureguard scheduler`: Celery beat, which has the workers sweep for lost jobs."""

from argparse import ArgumentParser, Namespace

from pressureguard.cli import startup


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(arguments: Namespace) -> int:
    startup.celery_start().start(["beat", "--loglevel=WARNING"])
    return 0
