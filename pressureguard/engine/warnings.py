"""The sentence for each warning code. A result stores only the code and its parameters, so that they translate."""

from functools import cache
from importlib import import_module

from pressureguard.engine import tables
from pressureguard.engine.methods import METHODS


@cache
def warning_templates() -> dict[str, str]:
    templates = dict(tables.WARNINGS)
    for module in METHODS.values():
        templates |= import_module(module).WARNINGS
    return templates
