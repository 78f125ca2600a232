from math import pi, sqrt

import pytest

from pressureguard.engine.rbi.consequence import evaluate, lookups
from tests.engine.rbi.consequence.builders import FREE, assess, codes, toxics

# With this density the flux is 0.61 sqrt(2 x 800 x 1e6) = 24,400 kg/(s m²).
ROUND = {"liquid_density_kg_per_m3": 800}
SMALL_RATE = 24_400 * pi * 0.0064**2 / 4
AIR = {"fluid": "c1-c2", "stored_phase": "gas", "heat_capacity_ratio": 1.4, "molar_mass_kg_per_kmol": 29}


def holding(mass_kg):
    return ROUND | {"component_mass_kg": mass_kg, "inventory_mass_kg": mass_kg}


def test_empty_batch():
    assert evaluate([]) == []


def test_choked_air_agrees_with_the_textbook_flux():
    # G = 0.0404 P / sqrt(T) for air, before the discharge coefficient.
    result = assess(**AIR)
    assert result["mass_flux_kg_per_s_m2"] == pytest.approx(0.9 * 0.0404 * 1_101_325 / sqrt(293.15), rel=2e-3)
    assert result["transition_absolute_pressure_mpa"] == pytest.approx(0.101325 / 0.5283, rel=1e-4)
    assert result["heat_capacity_j_per_mol_k"] is None


def test_gas_at_a_tiny_pressure_flows_like_a_liquid():
    density = 101_325 * 0.029 / (8.314 * 293.15)
    flux = assess(**AIR, operating_pressure_mpa=1e-20)["mass_flux_kg_per_s_m2"]
    assert flux == pytest.approx(0.9 * sqrt(2 * density * 1e-14), rel=1e-6, abs=0)


def test_heat_capacity_is_never_below_a_monatomic_gas():
    assert assess(-200, fluid="c1-c2", stored_phase="gas")["heat_capacity_ratio"] == pytest.approx(5 / 3)


def test_feed_is_limited_to_an_eight_inch_hole():
    assert assess(**ROUND)["holes"][3]["added_mass_kg"] == pytest.approx(180 * 24_400 * 0.03245)


def test_small_bore_is_never_instantaneous_and_keeps_each_hole_its_duration():
    dense = AIR | {"molar_mass_kg_per_kmol": 500, "operating_pressure_mpa": 100}
    holes = assess(component={"inside_diameter_mm": 6.4}, **dense)["holes"]
    assert holes[0]["release_rate_kg_per_s"] > 25.2
    assert [(hole["release_type"], hole["maximum_duration_s"] / 60) for hole in holes] == [
        ("continuous", minutes) for minutes in (60, 40, 20, 60)
    ]


def test_efficiency_starts_above_4536_kg():
    assert {hole["energy_efficiency"] for hole in assess(**holding(4536))["holes"]} == {1}
    assert assess(**holding(1e5 / 2.205))["holes"][3]["energy_efficiency"] == pytest.approx(5)


@pytest.mark.parametrize(
    ("celsius", "keys", "blend"),
    [
        (152.4, {}, 0),
        (208, {}, 0.5),
        (355.6, {"autoignition_temperature_c": 300}, 1),
        (20, {"fluid": "pyrophoric", "autoignition_temperature_c": 900}, 1),
        (90, {"fluid": "acid_caustic", "autoignition_temperature_c": 0}, 0),
    ],
)
def test_autoignition_blend_and_a_burnt_spill(celsius, keys, blend):
    result = assess(celsius, **keys)
    assert result["autoignition_blend"] == blend
    assert (result["spill_volume_m3"] == 0) == (blend == 1)


def test_missing_autoignition_curve_is_replaced_and_reported():
    cold, hot = assess(20, fluid="c5"), assess(400, fluid="c5")
    assert hot["area_m2"] == pytest.approx(cold["area_m2"])
    assert (codes(cold), codes(hot)) == ([], ["autoignition_constants_missing"])
    assert [curve["substituted"] for curve in hot["flammable_constants"]] == [False, True] * 4


def test_missing_curve_without_weight_is_not_reported():
    # Ether vapour lacks only an instantaneous curve.
    ether = {"fluid": "diethyl_ether", "stored_phase": "gas"}
    assert codes(assess(200, {"inside_diameter_mm": 25}, **ether)) == []
    assert codes(assess(200, **ether)) == ["autoignition_constants_missing"]


def test_constant_damage_area_is_reported():
    result = assess(fluid="styrene")
    assert (result["holes"][0]["component_damage_area_m2"], codes(result)) == (21.1, ["constant_damage_area"])


@pytest.mark.parametrize(
    ("minutes", "curves", "warned"),
    [
        (2, [(1, 3350, 1.097)], True),
        (5, [(1, 3350, 1.097)], False),
        (11, [(0.8, 3518, 1.095), (0.2, 3798, 1.092)], None),
        (90, [(1, 10994, 1.026)], None),
    ],
)
def test_toxic_areas_are_interpolated_in_duration(minutes, curves, warned):
    result = assess(component={"inside_diameter_mm": 6.4}, fluid="chlorine", **holding(SMALL_RATE * 60 * minutes))
    hole = result["holes"][0]
    assert hole["toxic_injury_area_m2"] == pytest.approx(sum(weight * e * SMALL_RATE**f for weight, e, f in curves))
    used = [(curve["weight"], curve["e_m2"], curve["f"]) for curve in hole["toxics"][0]["curves"]]
    assert used == [pytest.approx(curve) for curve in curves]
    assert ("toxic_duration_below_table" in codes(result)) == bool(warned)


def test_toxics_get_no_credit_and_the_worst_chemical_governs():
    protected = {"detection": "a", "isolation": "a", "mitigation": "deluge"}
    result = assess(toxics=toxics(ammonia=0.5, chlorine=0.5), **protected, **ROUND)
    hole = result["holes"][0]
    assert (hole["toxic_chemical"], result["injury_area_basis"]) == ("chlorine", "toxic")
    assert hole["toxic_duration_s"] == pytest.approx(0.75 * 1200)
    assert hole["toxic_injury_area_m2"] == pytest.approx(3798 * (0.5 * SMALL_RATE) ** 1.092)


def test_listed_fraction_of_a_toxic_fluid_is_kept():
    hole = assess(fluid="ammonia", toxics=toxics(ammonia=0.25), **holding(4000))["holes"][3]
    assert hole["toxic_injury_area_m2"] == pytest.approx(2.684 * 1000**0.9011)


def test_sudden_release_without_a_curve_is_spread_over_the_shortest_duration():
    result = assess(toxics=toxics(carbon_monoxide=0.5), **holding(3600))
    assert result["holes"][3]["toxic_injury_area_m2"] == pytest.approx(9.55 * (1800 / 180) ** 1.15)
    assert result["warnings"] == [
        {"code": "toxic_instantaneous_as_continuous", "chemical": "carbon_monoxide"},
        {"code": "toxic_other_phase", "chemical": "carbon_monoxide"},
    ]


@pytest.mark.parametrize(
    ("pressure_mpa", "a", "b", "warnings"),
    [
        (0.1034, 294.28, 0.2024, []),
        (0.1035, 392.588, 0.2878, []),
        (0.4137, 755.408, 0.2469, []),
        (0.4138, 755.408, 0.2469, ["acid_pressure_above_table"]),
    ],
)
def test_acid_takes_the_next_pressure_class_up(pressure_mpa, a, b, warnings):
    result = assess(fluid="acid_caustic", operating_pressure_mpa=pressure_mpa, **ROUND)
    area = 0.2 * a * (SMALL_RATE * sqrt(pressure_mpa)) ** b
    assert (result["holes"][0]["nonflammable_injury_area_m2"], codes(result)) == (pytest.approx(area), warnings)


@pytest.mark.parametrize(("celsius", "warnings"), [(100, []), (101, ["flashing_water"])])
def test_water_harms_nothing_but_may_flash(celsius, warnings):
    result = assess(celsius, fluid="water")
    assert (result["area_m2"], result["spill_volume_m3"], result["injury_area_basis"]) == (0, 0, "none")
    assert (result["financial"], codes(result)) == (None, warnings)
    assert result["categories"] == {"area": "a", "safety": "a", "financial": None, "overall": "a"}


@pytest.mark.parametrize(("escalation", "category"), [(1, "a"), (1.0001, "b")])
def test_cost_on_a_bound_takes_the_lower_category(escalation, category):
    # A drum's repair averages (8 x 5000 + 20 x 12000 + 2 x 20000 + 0.6 x 40000) / 30.6 USD.
    costs = FREE | {"escalation_factor": escalation * 1e4 * 30.6 / 344_000}
    categories = assess(fluid="water", costs=costs)["categories"]
    assert (categories["financial"], categories["overall"]) == (category, category)


def test_unverified_row_is_named_only_when_used(monkeypatch):
    rows = {"rbi-consequence/mitigation": [{"mitigation": "foam", "basis": "recalled"}]}
    monkeypatch.setattr(lookups, "_recalled_rows", lambda: rows)
    assert assess(mitigation="foam")["warnings"] == [{"code": "recalled_table", "table": "rbi-consequence/mitigation"}]
    assert assess()["warnings"] == []
