"""PressureGuard: risk-based inspection of pressure equipment."""

__version__ = "0.1.0"
