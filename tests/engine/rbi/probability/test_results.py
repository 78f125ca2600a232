from importlib.resources import files

import numpy as np
import pytest

from pressureguard.engine.rbi.categories import DAMAGE_FACTOR, POF
from tests.engine.rbi.drums import codes, drum, probability, rate

COMPUTED = {"minimum_thickness_mm": None, "design_pressure_mpa": 2}


@pytest.mark.parametrize(
    ("keys", "geometry", "minimum", "basis"),
    [
        ({}, "cylinder", 2 * 520 / 100.8, "pressure"),
        ({"type": "pipe-8", "pipe_y_coefficient": 0.7}, "pipe", 2 * 1040 / (2 * 101.4), "pressure"),
        ({"design_pressure_mpa": 0.1}, "cylinder", 2.5, "structural"),
        ({"minimum_thickness_mm": 1, "design_pressure_mpa": 99}, "cylinder", 1, "given"),
    ],
)
def test_minimum_thickness(keys, geometry, minimum, basis):
    result = probability(drum(**COMPUTED | keys))
    assert (result["geometry"], result["minimum_thickness_basis"]) == (geometry, basis)
    assert result["minimum_thickness_mm"] == pytest.approx(minimum)
    assert (result["pressure_thickness_mm"] is None) == (basis == "given")


@pytest.mark.parametrize(("geometry", "alpha"), [("nozzle", 2), ("hemispherical_head", 4), ("elliptical_head", 1.13)])
def test_pressure_form_ignores_the_minimum(geometry, alpha):
    result = probability(drum(geometry=geometry, design_pressure_mpa=2, strength_ratio_form="pressure"))
    assert result["damage_factors"]["thinning"]["strength_ratio"] == pytest.approx(2000 / (alpha * 440 * 20))


@pytest.mark.parametrize(
    ("keys", "factor"),
    [({}, 1), ({"management_factor": 3}, 3), ({"management_score": 0}, 2.38), ({"management_score": 100}, 0.71684)],
)
def test_management_factor_scales_the_probability(keys, factor):
    result = probability(drum(rate(0)), **keys)
    assert result["pof_per_year"] == pytest.approx(3.06e-5 * 0.1 * factor, rel=1e-5)


@pytest.mark.parametrize(
    ("extents", "loss"),
    [("general general general", 5), ("general local local", 5), ("local general local", 3), ("local local local", 3)],
)
def test_losses_add_unless_both_are_local(extents, loss):
    # In 8 years thinning takes 2 mm, external corrosion 0.5 mm and CUI 3 mm.
    inside, bare, insulated = extents.split()
    others = {"external_corrosion": rate(0.0625, extent=bare), "cui": rate(0.375, extent=insulated)}
    assert probability(drum({"extent": inside}, others))["remaining_thickness_mm"] == pytest.approx(20 - loss)


def test_general_damage_adds_to_local_thinning_beside_a_local_one():
    others = {"external_corrosion": rate(0.25), "cui": rate(0.26, extent="local")}
    result = probability(drum({"extent": "local"}, others))
    factors = result["damage_factors"]
    assert factors["total"] == result["wall_damage_factor"] == pytest.approx(2 * factors["thinning"]["value"])
    assert result["group_damage_factors"]["external"] == factors["cui"]["value"]
    assert result["governing_mechanism"] == "cui"


def test_remaining_wall_starts_from_the_thinnest_reading():
    cui = rate(0.25, last_thickness_mm=16, last_thickness_date="2020-01-01")
    assert probability(drum(others={"cui": cui}))["remaining_thickness_mm"] == pytest.approx(16 - 2 - 1)


def test_thinning_wins_a_tie_whatever_the_priors():
    component = drum(rate(0, confidence="medium"), {"cui": rate(0)}, minimum_thickness_mm=30)
    assert probability(component)["governing_mechanism"] == "thinning"


def test_a_category_includes_its_limit():
    assert (DAMAGE_FACTOR.rank(np.array([0, 1 + 1e-12, 1.001, 10, 1000, 1001])) + 1).tolist() == [1, 1, 2, 2, 4, 5]
    assert (POF.rank(3.06e-5 * np.array([1, 10, 100, 1000, 1001])) + 1).tolist() == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("component", "expected"),
    [
        (drum(rate(1.25)), []),
        (drum(rate(1.26)), ["below_minimum_thickness"]),
        (drum(rate(2.5)), ["below_minimum_thickness", "wall_consumed"]),
        (
            drum(None, {"cui": rate(0)}, last_thickness_mm=21, last_thickness_date="2020-01-01"),
            ["reading_above_furnished"],
        ),
        (drum(last_thickness_mm=21, last_thickness_date="2025-01-01"), []),
        (drum(geometry="nozzle"), []),
        (drum(geometry="nozzle", **COMPUTED), ["nozzle_reinforcement_not_checked"]),
        (drum(type="course-1"), ["tank_course"]),
    ],
)
def test_warnings(component, expected):
    assert codes(probability(component)) == expected


def test_no_table_row_is_recalled():
    """A recalled row would need the `recalled_table` warning, which these methods do not raise."""
    tables = files("pressureguard.engine.tables")
    for table in [*(tables / "rbi-probability").iterdir(), tables / "rbi-consequence" / "risk_matrix.csv"]:
        assert "recalled" not in table.read_text(encoding="utf-8")
