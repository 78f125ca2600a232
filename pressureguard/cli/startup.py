"""What the long-running commands do first. Django is imported late throughout, so that `calc` never loads it."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from celery import Celery


class StartupError(Exception):
    """Something that the user can mend, said in one line."""


def interrupt_on_signals() -> None:
    """Make SIGTERM act as Ctrl-C, and Ctrl-C act even where a shell started us in the background."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)


def django_start() -> None:
    import django
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pressureguard.settings")
    try:
        # The first look at a setting reads the environment and opens the data folder.
        settings.DATA_DIR  # noqa: B018
    except OSError as error:
        raise StartupError(f"the data folder cannot be used (see PRESSUREGUARD_DATA_DIR): {error}") from error
    except (ImproperlyConfigured, ValueError) as error:
        raise StartupError(f"a setting is wrong: {error}") from error
    django.setup()


@contextmanager
def database() -> Iterator[None]:
    """Connected for the length of the block, and no longer: threads and forked workers open their own."""
    from django.db import DatabaseError, connection

    try:
        connection.ensure_connection()
        yield
    except DatabaseError as error:
        reason = str(error).partition("\n")[0]
        raise StartupError(f"the database cannot be used (see DATABASE_URL): {reason}") from error
    finally:
        connection.close()


def migrate() -> None:
    from django.core.management import call_command

    with database():
        call_command("migrate", verbosity=0, interactive=False)


def celery_start() -> "Celery":
    from django.conf import settings

    from pressureguard.celery import app

    django_start()
    # Given no broker, Celery would look for RabbitMQ on this host.
    if not settings.REDIS_URL:
        raise StartupError("REDIS_URL is not set. Without Redis, `pressureguard serve` runs the jobs itself.")
    return app
