from dataclasses import replace

import pytest

from pressureguard.engine.rbi.probability.mechanisms.registry import Mechanisms
from pressureguard.engine.rbi.screening.factors import DAMAGE_FACTORS
from pressureguard.engine.rbi.screening.facts import Facts, Stream
from pressureguard.engine.rbi.screening.rules import mechanisms, screen

ABSENT = dict.fromkeys(["hcl", "sulfur_in_oil", "hydrogen", "sulfuric_acid", "hf", "amine", "cooling_water"], False)
WELL_FLUID = Stream(
    free_water=True, stagnant_water=True, ph=5.6, co2_mol_percent=0.46, h2s_ppmv=1.6, chloride_mg_per_l=212350, **ABSENT
)
SHELL = Facts(
    stream=WELL_FLUID,
    material_family="carbon_steel",
    equipment_kind="vessel",
    operating_pressure_mpa=4.0,
    operating_temperature_c=60,
    minimum_operating_temperature_c=15,
    insulated=True,
    lined=True,
    soil_contact=False,
)


def published(outside):
    return {
        "applies": {"co2_corrosion", "sour_water_corrosion", outside, "lining_damage", "brittle_fracture"},
        "consider": {"mic", "ssc", "hic_sohic_h2s"},
        "unknown": {"erosion", "under_deposit_corrosion", "caustic_scc"},
    }


def by_result(screening):
    results = ("applies", "consider", "unknown")
    return {result: {name for name, each in screening.items() if each["result"] == result} for result in results}


def result(mechanism, stream=None, **facts):
    return screen(replace(SHELL, stream=replace(WELL_FLUID, **stream or {}), **facts))[mechanism]["result"]


@pytest.mark.parametrize(("insulated", "outside"), [(True, "cui"), (False, "external_corrosion")])
def test_el_merk_shell_and_nozzles(insulated, outside):
    screening = screen(replace(SHELL, insulated=insulated))
    assert (len(screening), by_result(screening)) == (36, published(outside))


def test_conditions_missing_facts_and_recalled_rules_are_shown():
    screening = screen(SHELL)
    pressure = screening["ssc"]["rules"][0]["conditions"][3]
    assert (pressure["value"], pressure["limit"], pressure["answer"]) == (pytest.approx(0.00656212), 0.3, False)
    assert [screening[name]["missing"] for name in ("ssc", "caustic_scc", "oxidation")] == [
        ["h2s_in_water_ppm"],
        ["caustic"],
        [],
    ]
    assert [screening[name]["unverified"] for name in ("mic", "erosion", "ssc", "cui")] == [True, True, False, False]


def test_nothing_known_rules_nothing_out():
    assert {each["result"] for each in screen(Facts()).values()} == {"unknown"}


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [(177, 300, "applies"), (177.1, 300, "no"), (-50, -12, "applies"), (-50, -12.1, "no"), (-50, 300, "applies")],
)
def test_a_range_that_touches_a_window_is_inside_it(low, high, expected):
    assert result("cui", minimum_operating_temperature_c=low, operating_temperature_c=high) == expected


def test_idle_temperature_counts_for_outside_damage_alone():
    hot = {"minimum_operating_temperature_c": 250, "operating_temperature_c": 300, "outside_temperature_c": 80}
    assert (result("cui", **hot), result("mic", **hot)) == ("applies", "no")


@pytest.mark.parametrize(
    ("design", "upset", "expected"),
    [(None, 20, "applies"), (-29, None, "unknown"), (-29, -29, "no"), (-29, -30, "applies"), (20, None, "applies")],
)
def test_brittle_fracture(design, upset, expected):
    assert result("brittle_fracture", minimum_design_temperature_c=design, lowest_upset_temperature_c=upset) == expected


def test_partial_pressures_are_absolute():
    # At 4.101325 MPa absolute, 0.3 kPa is 73.1 ppmv and 0.345 MPa is 8.41 mol %.
    assert [result("ssc", {"h2s_ppmv": each}) for each in (0, 73, 74)] == ["no", "consider", "applies"]
    hydrogen = [{"hydrogen": None, "hydrogen_mol_percent": each} for each in (8.4, 8.5)]
    assert [result("htha", each, operating_temperature_c=200) for each in hydrogen] == ["no", "applies"]


def test_a_dry_flow_does_not_rule_out_condensate():
    assert Stream(water_mass_percent=0, co2_mol_percent=0).implied() == {"co2": False}


def test_the_map_names_real_mechanisms_and_every_factor():
    assert set(DAMAGE_FACTORS) <= set(mechanisms())
    assert set(DAMAGE_FACTORS.values()) == set(Mechanisms.model_fields)
