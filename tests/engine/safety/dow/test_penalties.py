import pytest

from tests.engine.safety.dow.units import BILLION_BTU_KG, MILLION_LB, PSI, codes, dust, material, penalty, rate

Y_500_PSIG = 0.16109 + 1.61503 / 2 - 1.42879 / 4 + 0.5172 / 8


def test_pressure_follows_the_cubic_then_the_table():
    expected = {0: 0, 500: Y_500_PSIG, 1000: 0.86453, 1750: 0.94, 2750: 0.99, 10_000: 1, 10_001: 1.5}
    assert {psig: penalty("pressure", pressure_mpa=psig * PSI) for psig in expected} == pytest.approx(expected)
    assert penalty("pressure", pressure_mpa=68.94757) == 1


@pytest.mark.parametrize(
    ("changes", "multiplier"),
    [
        ({"phase": "gas"}, 1.2),
        ({"phase": "liquefied_gas", "gas_padded": True}, 1.3),
        ({"phase": "viscous_liquid", "temperature_c": 70}, 1.3),
        ({"phase": "liquefied_gas", "materials": [{"substance": "chlorine"}]}, 1.2),
        ({"phase": "viscous_liquid", "gas_padded": True}, 1.2),
        ({"phase": "viscous_liquid"}, 0.7),
        ({"phase": "solid", "bulk_density_kg_per_m3": 900}, 0),
    ],
)
def test_pressure_is_adjusted_for_the_state_and_the_relief_setting(changes, multiplier):
    found = penalty("pressure", pressure_mpa=500 * PSI, relief_set_pressure_mpa=2000 * PSI, **changes)
    assert found == pytest.approx(multiplier * Y_500_PSIG**2 / 0.96)


def test_light_padding_does_not_count():
    assert rate(pressure_mpa=0.1034, gas_padded=True)["pressure_detail"]["material_multiplier"] == 1


def test_only_pressures_beside_the_recalled_row_are_flagged():
    table = "dow-fei/high_pressure_penalty"
    flagged = [table in codes(rate(pressure_mpa=psig * PSI)) for psig in (1000, 1001, 1999, 2000)]
    assert flagged == [False, True, True, False]
    assert table in codes(rate(pressure_mpa=1, relief_set_pressure_mpa=1500 * PSI))


def test_vacuum_counts_below_500_mmhg_unless_it_is_waived():
    assert [penalty("sub_atmospheric", pressure_mpa=each) for each in (-0.034664, -0.035)] == [0, 0.5]
    result = rate(pressure_mpa=-0.08, penalties={"sub_atmospheric": 0, "flammable_range": "always"})
    assert (result["penalties"]["sub_atmospheric"], result["penalties"]["flammable_range"]) == (0, 0.8)


def test_dust_by_its_size():
    expected = {75: 2, 76: 1.25, 100: 1.25, 150: 0.75, 175: 0.5, 176: 0.25}
    assert {
        size: penalty("dust_explosion", **dust() | {"dust_particle_size_um": size}) for size in expected
    } == expected
    assert penalty("dust_explosion", dust_inerted=True, **dust()) == 0.125


@pytest.mark.parametrize(
    ("changes", "facts", "curve", "logarithm"),
    [
        ({"inventory_location": "process"}, {}, "process", 0.17179 + 0.42988 - 0.37244 + 0.17712 - 0.029984),
        ({"phase": "gas"}, {}, "storage_liquefied_gas", -0.289069 + 0.472171 - 0.074585 - 0.018641),
        ({}, {}, "storage_class_1", -0.403115 + 0.378703 - 0.046402 - 0.015379),
        ({}, {"flash_point_c": 37.8}, "storage_class_2", -0.558394 + 0.363321 - 0.057296 - 0.010759),
        ({"temperature_c": 80}, {"flash_point_c": 80}, "storage_class_2", -0.263128),
        ({}, {"flash_point_c": 80, "reactivity_rating": 2}, "storage_class_2", -0.263128),
    ],
)
def test_ten_billion_btu_on_each_curve(changes, facts, curve, logarithm):
    stock = {"materials": [material(flammability_rating=3, **facts)], "inventory_kg": 10 * BILLION_BTU_KG}
    result = rate(**stock | {"inventory_location": "storage"} | changes)
    assert result["penalties"]["quantity"] == pytest.approx(10**logarithm)
    assert result["quantity_detail"] == pytest.approx(
        {"curve": curve, "heat_of_combustion_mj_per_kg": 50, "energy_gj": 10_550.56, "chart_value": 10}
    )


@pytest.mark.parametrize(
    ("density", "reactivity", "millions", "curve", "logarithm"),
    [
        (160.1, 0, 1, "solid_light", 0.280423),
        (160.2, 0, 1, "solid_dense", -0.358311),
        (None, 2, 1 / 6, "solid_light", 0.280423),
    ],
)
def test_a_solid_is_scored_by_its_mass(density, reactivity, millions, curve, logarithm):
    solid = material(flammability_rating=2, reactivity_rating=reactivity, heat_of_combustion_mj_per_kg=None)
    result = rate(phase="solid", materials=[solid], inventory_kg=millions * MILLION_LB, bulk_density_kg_per_m3=density)
    assert result["penalties"]["quantity"] == pytest.approx(10**logarithm)
    assert result["quantity_detail"] == pytest.approx(
        {"curve": curve, "heat_of_combustion_mj_per_kg": None, "energy_gj": None, "chart_value": 1}
    )


def test_only_an_unstable_component_counts_its_decomposition():
    half = {"mass_fraction": 0.5, "flammability_rating": 3, "heat_of_decomposition_mj_per_kg": 10}
    result = rate(materials=[material(reactivity_rating=2, **half), material(reactivity_rating=1, **half)])
    assert result["quantity_detail"]["heat_of_combustion_mj_per_kg"] == (60 + 50) / 2


@pytest.mark.parametrize(
    "changes",
    [
        {"inventory_kg": 0},
        {"materials": [material(flash_point_c=60, heat_of_combustion_mj_per_kg=None)]},
        {"materials": [material(flammability_rating=3, heat_of_combustion_mj_per_kg=0)]},
        {"materials": [material(flammability_rating=0)], "phase": "solid"},
    ],
)
def test_no_quantity_penalty_without_something_to_ignite(changes):
    result = rate(**changes)
    assert (result["penalties"]["quantity"], result["quantity_detail"]) == (0, None)


def test_corrosion_is_the_largest_that_applies():
    expected = {0: 0, 0.127: 0.1, 0.128: 0.2, 0.254: 0.2, 0.255: 0.5}
    assert {each: penalty("corrosion", corrosion_rate_mm_per_year=each) for each in expected} == expected
    assert penalty("corrosion", corrosion_rate_mm_per_year=0.1, protective_lining=True) == 0.2
    assert penalty("corrosion", corrosion_rate_mm_per_year=1, stress_corrosion_cracking=True) == 0.75


@pytest.mark.parametrize(
    ("distance", "changes", "expected"),
    [
        (0, {"materials": [{"substance": "diesel"}], "pressure_burner": True}, 1),
        (0, {"materials": [{"substance": "chlorine"}]}, 0),
        (5, {"materials": [{"substance": "diesel"}]}, 0),
        (6.4008, {}, 10 ** (-0.33243 + 0.0375127 - 0.00142523)),
        (6.4008, dust(), 10 ** (-0.33243 + 0.0375127 - 0.00142523)),
        (6.4008, {"phase": "gas", "pressure_burner": True}, 10 ** (-0.03745 - 0.0270212 + 0.00209171) / 2),
        (50, {"pressure_burner": True}, 0.1),
        (64.008, {"phase": "gas"}, 0.1),
        (1e9, {"phase": "gas"}, 0.1),
    ],
)
def test_fired_equipment(distance, changes, expected):
    assert penalty("fired_equipment", fired_equipment_distance_m=distance, **changes) == pytest.approx(expected)


def test_hot_oil_by_volume_and_condition():
    expected = {
        (0, "above_boiling_point"): 0,
        (100, "below_flash_point"): 0,
        (18.8, "above_flash_point"): 0.15,
        (18.9, "above_flash_point"): 0.3,
        (37.9, "above_boiling_point"): 0.75,
        (94.6, "above_boiling_point"): 1.15,
    }
    assert {key: penalty("hot_oil", hot_oil_volume_m3=key[0], hot_oil_condition=key[1]) for key in expected} == expected


def test_each_line_says_where_its_value_comes_from():
    entered = {"pressure": 0.3, "enclosed_unit": "above_flash_point_ventilated", "corrosion": None}
    result = rate(pressure_mpa=500 * PSI, penalties=entered, penalty_notes={"pressure": "From the 2019 study"})
    lines = {line["key"]: line for line in result["penalty_lines"]}
    assert (len(lines), len(result["credit_lines"]), result["pressure_detail"]) == (18, 22, None)
    assert lines["pressure"] == {
        "key": "pressure",
        "group": "special",
        "letter": "E",
        "minimum": 0,
        "maximum": 1.95,
        "value": 0.3,
        "origin": "entered",
        "option": None,
        "computed_value": pytest.approx(Y_500_PSIG),
        "working": {},
        "note": "From the 2019 study",
    }
    assert (lines["enclosed_unit"]["option"], lines["enclosed_unit"]["value"]) == (entered["enclosed_unit"], 0.15)
    assert (lines["corrosion"]["origin"], lines["access"]["origin"]) == ("computed", "none")
    assert codes(result) == {"penalty_below_computed"}
