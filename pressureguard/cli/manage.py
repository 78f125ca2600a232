"""`pressureguard manage ...`"""

import argparse
import os


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs=argparse.REMAINDER)


def run(arguments: argparse.Namespace) -> int:
    # Imported here so that `calc` never loads Django.
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pressureguard.settings")
    execute_from_command_line(["pressureguard manage", *arguments.words])
    return 0
