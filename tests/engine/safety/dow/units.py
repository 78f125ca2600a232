"""A drum of hexane to vary. Expected values in these tests are worked from the method's equations and tables."""

import pytest

from pressureguard.engine import InputError, calculate

DRUM = {"materials": [{"substance": "hexane"}], "temperature_c": 25, "pressure_mpa": 0, "inventory_kg": 10_000}
PSI = 0.006894757
MILLION_LB = 453_592.37
# At 50 MJ/kg.
BILLION_BTU_KG = 21_101.12


def rate(**changes):
    return calculate("dow-fei", DRUM | changes)


def material(**facts):
    return {"health_rating": 0, "reactivity_rating": 0, "heat_of_combustion_mj_per_kg": 50} | facts


def penalty(key, **changes):
    return rate(**changes)["penalties"][key]


def codes(result):
    return {warning.get("table", warning["code"]) for warning in result["warnings"]}


def refused(**changes):
    with pytest.raises(InputError) as caught:
        rate(**changes)
    return str(caught.value)


def dust(kst=150, **facts):
    return {
        "phase": "dust",
        "materials": [material(dust_kst_bar_m_per_s=kst, **facts)],
        "dust_particle_size_um": 200,
        "bulk_density_kg_per_m3": 500,
    }
