from functools import lru_cache
from inspect import isfunction, ismethod
from types import MethodType
from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate
from django_tables2 import utils as table_utils

from apps.core.triggers import after_migrations


def _without_jit(connection: Any, **_signal: Any) -> None:
    """On a large site PostgreSQL would spend 300 ms compiling queries that then run in 20."""
    if connection.vendor == "postgresql":
        with connection.connection.cursor() as cursor:
            cursor.execute("SET jit = off")


_read_signature = table_utils.signature


@lru_cache(maxsize=2000)
def _kept_signature(function: Any, is_bound: bool) -> Any:
    return _read_signature(MethodType(function, object) if is_bound else function)


def _signature(function: Any) -> Any:
    """django-tables2 would inspect a column's methods again for every cell, in a third of a table's time."""
    if ismethod(function):
        return _kept_signature(function.__func__, True)
    return (
        _kept_signature(function, False)
        if isfunction(function) and not function.__closure__
        else _read_signature(function)
    )


class CoreConfig(AppConfig):
    name = "apps.core"

    def ready(self) -> None:
        post_migrate.connect(after_migrations, sender=self)
        connection_created.connect(_without_jit)
        table_utils.signature = _signature
