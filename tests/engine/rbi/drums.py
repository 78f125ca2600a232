"""A drum with round figures, for the probability and planning tests.

FS = 1.1 x 400 = 440 MPa and SR = 100 x 10 / (440 x 20). From 2016-01-01, every fourth new year is 4.0 years on.
"""

import pytest

from pressureguard.engine import InputError, calculate
from pressureguard.engine.warnings import warning_templates

CONSEQUENCE = {
    "fluid": "c1-c2",
    "stored_phase": "gas",
    "operating_pressure_mpa": 1.8,
    "component_mass_kg": 300,
    "population_density_per_m2": 0.0002,
}
COSTS = {"equipment_usd_per_m2": 5000, "production_usd_per_day": 1e5, "injury_usd": 2e6, "cleanup_usd_per_m3": 500}


def drum(thinning=None, others=None, **keys):
    return {
        "name": "shell",
        "type": "drum",
        "inside_diameter_mm": 1000,
        "furnished_thickness_mm": 20,
        "minimum_thickness_mm": 10,
        "in_service_date": "2016-01-01",
        "operating_temperature_c": 32,
        "allowable_stress_mpa": 100,
        "yield_strength_mpa": 300,
        "tensile_strength_mpa": 500,
        "joint_efficiency": 1,
        "mechanisms": {"thinning": {"corrosion_rate_mm_per_year": 0.25, **(thinning or {})}, **(others or {})},
        **keys,
    }


def rate(mm_per_year, **keys):
    return {"corrosion_rate_mm_per_year": mm_per_year, **keys}


def inspections(grades, day="2020-01-01"):
    return [{"date": day, "effectiveness": grade} for grade in grades]


def probability(component, date="2024-01-01", **keys):
    return calculate("rbi-probability", {"date": date, "component": component, **keys})


def study(*components, targets=None, **keys):
    """From 2024-01-01 to 2034-01-01. By default no margin on the wall, and a target that is never reached."""
    targets = {"damage_factor": 1e6, "thickness_margin_mm": 0, **(targets or {})}
    return {
        "rbi_date": "2024-01-01",
        "components": [*components],
        "consequence": CONSEQUENCE,
        "targets": targets,
    } | keys


def plan(*components, **keys):
    return calculate("rbi", study(*components, **keys))


def codes(result):
    """The warnings' codes, having checked that each sentence can be filled in."""
    for warning in result["warnings"]:
        warning_templates()[warning["code"]].format(**warning)
    return [warning["code"] for warning in result["warnings"]]


def problems(call, *arguments, **keys):
    """A refusal's problems by dotted path, having checked that each sentence can be filled in."""
    with pytest.raises(InputError) as caught:
        call(*arguments, **keys)
    assert str(caught.value)
    return {".".join(map(str, each.path)): each for each in caught.value.problems}
