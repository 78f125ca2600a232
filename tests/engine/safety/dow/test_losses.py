"""From the index to the losses, the improvements, the charts and the warnings."""

import csv
from copy import deepcopy
from math import pi

import numpy as np
import pytest

from pressureguard.cli.summaries import summary
from pressureguard.engine.safety.dow import PENALTIES, WARNINGS, ranking_key
from tests.engine.reference import CASES
from tests.engine.safety.dow.units import codes, dust, material, rate

# F3 = 1.5 × 2, so the index is 48.
SCORED = {"drainage": 0.5, "toxic_material": 0.2, "quantity": 0.8}
DAMAGE = 0.256741 + 0.019886 * 3 + 0.011055 * 9 - 0.00088 * 27
MONEY = {"replacement_value_usd": 1e7, "production_value_usd_per_month": 3e6, "escalation_since_1986": 2}


def test_the_ten_worksheets_of_mpp4_add_up_and_rank():
    """Bouberak and Djemai, ENP, 2015. The `summed_` columns add the printed scores again."""
    with (CASES.parent / "data/dow-fei/mpp4-worksheets.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    results = []
    for row in rows:
        scores = {key: float(row[key]) for key in PENALTIES}
        results.append(result := rate(name=row["equipment"], material_factor=21, pressure_mpa=None, penalties=scores))
        assert result["fire_explosion_index_uncapped"] == pytest.approx(float(row["summed_index_uncapped"]), abs=0.01)
        assert result["fire_explosion_index"] == pytest.approx(float(row["summed_index"]), abs=0.01)
    rows.sort(key=lambda row: -float(row["summed_index_uncapped"]))
    assert [each["name"] for each in sorted(results, key=ranking_key)] == [row["equipment"] for row in rows]


def test_the_degree_follows_the_index_rounded_half_up():
    expected = {60.4: "light", 60.5: "moderate", 96.4: "moderate", 96.5: "intermediate", 127.5: "heavy"}
    expected |= {158.4: "heavy", 158.5: "severe"}
    scores = {"toxic_material": 0, "quantity": 4}
    assert {each: rate(material_factor=each / 5, penalties=scores)["degree_of_hazard"] for each in expected} == expected


def test_the_area_starts_at_the_shell_and_the_value_follows_it():
    result = rate(penalties=SCORED, equipment_radius_m=10, value_density_usd_per_m2=100, inventory_value_usd=5000)
    radius = 48 * 0.84 * 0.3048
    area = pi * (radius + 10) ** 2
    keys = ("exposure_radius_m", "exposure_area_m2", "exposure_volume_m3", "total_loss_usd")
    assert [result[key] for key in keys] == pytest.approx([radius, area, area * radius, (100 * area + 5000) * DAMAGE])


def test_the_floor_area_weakens_wet_and_dry_sprinklers_only():
    def credit(entry, area):
        return rate(credits={"sprinklers": entry}, sprinkler_area_m2=area)["fire_protection_credit"]

    expected = [0.84, 0.84 * 1.06, 0.84 * 1.06, 0.84 * 1.09, 0.84 * 1.12]
    assert [credit("dry_ordinary", area) for area in (929, 930, 1858, 2787, 2788)] == pytest.approx(expected)
    assert (credit("deluge", 5000), credit(0.8, 5000)) == (0.97, 0.8)


def test_a_procedure_counts_once():
    result = rate(operating_procedures=["foreseeable_faults"] * 2, credits={"drainage": "full", "foam": 1})
    assert (result["process_control_credit"], result["material_isolation_credit"]) == pytest.approx((0.98, 0.91))


def test_what_is_unknown_stays_null():
    result = rate(outage_days=60, production_value_usd_per_month=1e6, inventory_value_usd=1e6)
    assert result["business_interruption_usd"] == pytest.approx(1.4e6)
    for key in ("exposure_value_usd", "actual_property_damage_usd", "outage_days_by_curve", "total_loss_usd"):
        assert result[key] is None
    assert rate(production_value_usd_per_month=1e6)["business_interruption_usd"] is None


def test_zero_is_a_value():
    assert rate(**MONEY | {"replacement_value_usd": 0})["total_loss_usd"] == 0
    assert rate(outage_days=0, **MONEY)["business_interruption_usd"] == 0


def test_each_improvement_is_applied_alone():
    improvements = [
        {"name": "Foam", "cost_usd": 1000, "changes": {"credits": {"foam": 0.95}}},
        {"name": "Drains", "cost_usd": 0, "changes": {"penalties": {"drainage": None}}},
        {"name": "Unvalued", "cost_usd": 5, "changes": {"replacement_value_usd": None, "credits": None}},
        {"name": "Less stock", "cost_usd": 5e-324, "changes": {"inventory_kg": 900}},
    ]
    data = {"penalties": SCORED, "credits": {"interlock": "installed"}, "improvements": improvements}
    data |= {"replacement_value_usd": 1e6, "penalty_notes": {"drainage": "Flat", "quantity": "From the chart"}}
    untouched = deepcopy(data)
    result = rate(**data)
    foam, drains, unvalued, idle = result["improvements"]
    assert data == untouched
    assert (foam["index_reduction"], foam["loss_reduction_per_cost"]) == (0, pytest.approx(1000 * DAMAGE * 0.98 * 0.05))
    assert (drains["index_reduction"], drains["loss_control_credit"]) == (16, 0.98)
    assert [line["note"] for line in drains["penalty_lines"] if line["note"]] == ["From the chart"]
    assert (unvalued["loss_control_credit"], unvalued["loss_reduction_usd"]) == (1, None)
    assert drains["loss_reduction_per_cost"] is unvalued["loss_reduction_per_cost"] is None
    assert idle["loss_reduction_usd"] == 0
    assert {"code": "improvement_without_effect", "improvement": 3, "component": "Less stock"} in result["warnings"]
    assert foam.keys() >= result.keys() - {"improvements", "chart_curves"}


def test_the_units_points_lie_on_the_charts():
    result = rate(pressure_mpa=2, inventory_kg=2e5, fired_equipment_distance_m=20, **MONEY)
    charts, points = result["chart_curves"], result["chart_points"]
    assert charts.keys() - points.keys() == {"quantity_storage", "quantity_solid"}
    assert (len(charts["damage_factor"]), len(charts["outage"]), len(charts["quantity_storage"])) == (9, 3, 3)
    for name, point in points.items():
        curve = charts[name][point["curve"]]
        assert np.interp(point["x"], curve["x"], curve["y"]) == pytest.approx(point["y"], rel=0.01)


WATER = material(flammability_rating=0, mass_fraction=0.96)
WARNED = [
    ("hazards_factor_capped", {"penalties": {"quantity": 4, "exothermic_reaction": 1}}),
    ("material_factor_raised", {"temperature_c": 61}),
    ("minor_component_passed_over", {"materials": [WATER, {"substance": "hexane", "mass_fraction": 0.04}]}),
    ("governing_material_does_not_burn", {"materials": [WATER, {"substance": "hexane", "mass_fraction": 0.04}]}),
    ("flammability_rating_low", {"materials": [{"substance": "decane", "flash_point_c": 30}]}),
    ("liquid_above_boiling_point", {"temperature_c": 69}),
    ("small_inventory", {"inventory_kg": 499}),
    ("penalty_below_computed", {"penalties": {"quantity": 0}}),
    ("pressure_adjustment_unverified", {"pressure_mpa": 1, "relief_set_pressure_mpa": 2}),
    ("quantity_held_at_top", {"inventory_kg": 1e7}),
    ("solid_quantity_unverified", dust()),
    ("heat_of_decomposition_not_given", {"materials": [{"substance": "styrene"}]}),
    (
        "decomposition_factor_unverified",
        {"materials": [{"substance": "styrene", "heat_of_decomposition_mj_per_kg": 7}]},
    ),
    ("fired_equipment_rule_unverified", {"fired_equipment_distance_m": 100}),
    ("drainage_credit_with_penalty", {"penalties": {"drainage": "diked_or_flat"}, "credits": {"drainage": 0.97}}),
    ("equipment_value_not_given", {"inventory_value_usd": 1}),
    ("interruption_not_counted", {"replacement_value_usd": 1e7}),
    ("outage_beyond_chart", {"replacement_value_usd": 1e4}),
    ("outage_beyond_chart", {"replacement_value_usd": 1e9}),
    ("escalation_since_1986_not_given", {"replacement_value_usd": 1e7}),
    ("outage_basis_unverified", MONEY),
    ("improvement_without_effect", {"improvements": [{"name": "Paint", "changes": {"name": "Blue drum"}}]}),
    ("dow-fei/substances", {"materials": [{"substance": "diesel"}]}),
    ("dow-fei/quantity_curves", {"inventory_location": "storage"}),
    ("dow-fei/penalty_options", {"penalties": {"drainage": "partial"}}),
    ("dow-fei/credit_options", {"credits": {"drainage": "remote_impounding"}}),
    ("dow-fei/outage_curves", MONEY | {"outage_curve": "lower"}),
]


def test_each_warning_is_raised_and_worded():
    assert {code for code, _ in WARNED} >= WARNINGS.keys()
    for code, changes in WARNED:
        result = rate(**changes)
        assert code in codes(result)
        assert WARNINGS.get(code, code) in summary("dow-fei", result)


def test_sound_input_has_no_needless_warning():
    assert codes(rate(pressure_mpa=1, fired_equipment_distance_m=10)) == set()
    assert codes(rate(**MONEY)) == {"outage_basis_unverified"}


def test_the_summary_shows_the_cap_and_what_an_entry_replaces():
    text = summary("dow-fei", rate(penalties={"toxic_material": 0, "quantity": 4, "exothermic_reaction": 1}))
    assert "128 (160 uncapped)" in text
    assert "entered, in place of 0.2" in text
