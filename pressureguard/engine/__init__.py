"""Every calculation of PressureGuard. No Django, no database, no clock, no I/O but its own tables."""

from pressureguard.engine.errors import InputError
from pressureguard.engine.methods import calculate

__all__ = ["InputError", "calculate"]
