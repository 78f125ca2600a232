"""Units. Every key and field ends with its unit, so the unit is read from the name."""

from decimal import Decimal

from django.utils.translation import gettext, gettext_noop

# Longer endings come first.
_UNIT_BY_ENDING = {
    "_mm_per_year": gettext_noop("mm/yr"),
    "_m2_per_year": gettext_noop("m²/yr"),
    "_usd_per_year": gettext_noop("USD/yr"),
    "_per_year": gettext_noop("/yr"),
    "_usd_per_day": gettext_noop("USD/day"),
    "_usd_per_m2": "USD/m²",
    "_usd_per_m3": "USD/m³",
    "_kg_per_m3": "kg/m³",
    "_kg_per_kmol": "kg/kmol",
    "_kg_per_s_m2": "kg/(s·m²)",
    "_kg_per_s": "kg/s",
    "_mg_per_l": "mg/L",
    "_m3_per_hour": "m³/h",
    "_mm2_per_s": "mm²/s",
    "_h2_per_m5": "m/(m³/h)²",
    "_m_per_s": "m/s",
    "_per_m2": "/m²",
    "_mol_percent": "mol %",
    "_percent": "%",
    "_years": gettext_noop("years"),
    "_months": gettext_noop("months"),
    "_hours": "h",
    "_days": gettext_noop("days"),
    "_weeks": gettext_noop("weeks"),
    "_pa_s": "Pa·s",
    "_ppm": "ppm",
    "_hb": "HB",
    "_pa": "Pa",
    "_ppmv": "ppmv",
    "_mpa": "MPa",
    "_usd": "USD",
    "_rpm": gettext_noop("rpm"),
    "_kw": "kW",
    "_mm": "mm",
    "_kg": "kg",
    "_m2": "m²",
    "_m3": "m³",
    "_m": "m",
    "_k": "K",
    "_c": "°C",
    "_s": "s",
}
BAR_PER_MPA = 10


def unit_of(key: str) -> str:
    """The unit in which `key` is stored, in the active language; empty for a pure number."""
    return next((gettext(unit) for ending, unit in _UNIT_BY_ENDING.items() if key.endswith(ending)), "")


def is_pressure(key: str) -> bool:
    """Pressures are stored in MPa and shown in bar gauge. Stresses and absolute pressures stay in MPa."""
    return key.endswith(("pressure_mpa", "mawp_mpa", "mawp_at_date_mpa", "maop_mpa")) and "absolute" not in key


def to_bar(mpa: float) -> float:
    # Through Decimal, so that 4.65 MPa is 46.5 bar and not 46.50000000000001.
    return float(Decimal(repr(mpa)) * BAR_PER_MPA)


def from_bar(bar: float) -> float:
    return float(Decimal(repr(bar)) / BAR_PER_MPA)


def as_shown(key: str, value: float) -> float:
    return to_bar(value) if is_pressure(key) else value


def shown_unit_of(key: str) -> str:
    return "bar" if is_pressure(key) else unit_of(key)
