"""`pressureguard worker`: runs the jobs that Redis hands it."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from pressureguard.cli import startup


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--concurrency", type=_count, metavar="N", help="jobs at a time (default: one a core)")


def run(arguments: Namespace) -> int:
    celery = startup.celery_start()
    # Find a wrong DATABASE_URL now, and not at the first job.
    with startup.database():
        options = [f"--concurrency={arguments.concurrency}"] if arguments.concurrency else []
    celery.start(["worker", "--loglevel=INFO", "--without-gossip", "--without-mingle", *options])
    return 0


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError("must be a whole number, at least 1")
    return int(text)
