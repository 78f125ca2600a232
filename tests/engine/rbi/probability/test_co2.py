"""Expected values are worked by hand from the equations and the table."""

from copy import deepcopy
from math import log10

import pytest

from pressureguard.engine import InputError, calculate
from tests.engine.reference import load_case

CASE = load_case("rbi-probability/co2-rate")["input"]
FLOW = {"wall_shear_stress_pa": None, "velocity_m_per_s": 2, "density_kg_per_m3": 1000, "viscosity_pa_s": 0.001}


def estimate(component=None, thinning=None, **co2):
    given = deepcopy(CASE)
    given["component"] |= component or {}
    given["component"]["mechanisms"]["thinning"] |= thinning or {}
    given["component"]["mechanisms"]["thinning"]["co2"] |= co2
    result = calculate("rbi-probability", given)
    return result["damage_factors"]["thinning"], [each["code"] for each in result["warnings"]]


def test_ph_and_shear_are_worked_out_when_not_given():
    sheet, warnings = estimate(ph=None, **FLOW)
    assert sheet["co2"]["ph"] == pytest.approx(2.8686 + 0.7931 * log10(140) - 0.57 * log10(14.5038 * 41.01325 * 0.0046))
    # Re is 3e6, so 20000 e / D + 1e6 / Re is 2/3 + 1/3.
    assert sheet["co2"]["wall_shear_stress_pa"] == pytest.approx(0.001375 * 2 * 1000 * 4 / 2)
    assert "co2_outside_model_range" not in warnings


@pytest.mark.parametrize(("glycol", "inhibitor", "factor"), [(50, 0, 0.5**1.6), (50, 90, 0.1), (100, 0, 0.008)])
def test_the_better_of_glycol_and_inhibitor_counts(glycol, inhibitor, factor):
    sheet, _warnings = estimate(glycol_weight_percent=glycol, inhibitor_efficiency_percent=inhibitor)
    assert sheet["corrosion_rate_mm_per_year"] == pytest.approx(0.8509312 * factor)


@pytest.mark.parametrize(
    ("co2", "factor"),
    [
        ({"temperature_c": 5, "ph": 5}, 3.72),
        ({"ph": 8}, 0.84),
        ({"wall_shear_stress_pa": 0}, 3.646),
        ({"temperature_c": 150, "ph": 3.5}, 5.2),
    ],
)
def test_beyond_its_range_the_model_holds_the_edge_and_warns(co2, factor):
    sheet, warnings = estimate(**co2)
    assert sheet["co2"]["temperature_ph_factor"] == pytest.approx(factor)
    assert "co2_outside_model_range" in warnings


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"thinning": {"corrosion_rate_mm_per_year": 0.1}}, "co2"),
        ({"component": {"operating_temperature_c": 160}}, "temperature_c"),
        ({"ph": 3}, "ph"),
        ({"ph": None, "co2_mole_percent": 80}, "ph"),
        ({"co2_mole_percent": 100}, "co2_mole_percent"),
        ({"wall_shear_stress_pa": None}, "wall_shear_stress_pa"),
        (FLOW | {"viscosity_pa_s": None}, "viscosity_pa_s"),
        (FLOW | {"viscosity_pa_s": 5}, "velocity_m_per_s"),
    ],
)
def test_refusals(changes, key):
    with pytest.raises(InputError) as caught:
        estimate(**changes)
    assert [problem.key for problem in caught.value.problems] == [key]
