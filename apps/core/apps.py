from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate

from apps.core.triggers import after_migrations


def _without_jit(connection: Any, **_signal: Any) -> None:
    """On a large site PostgreSQL would spend 300 ms compiling queries that then run in 20."""
    if connection.vendor == "postgresql":
        with connection.connection.cursor() as cursor:
            cursor.execute("SET jit = off")


class CoreConfig(AppConfig):
    name = "apps.core"

    def ready(self) -> None:
        post_migrate.connect(after_migrations, sender=self)
        connection_created.connect(_without_jit)
