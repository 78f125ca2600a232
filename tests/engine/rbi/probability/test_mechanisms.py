import pytest

from tests.engine.rbi.drums import codes, drum, inspections, probability, rate

READING = {"last_thickness_mm": 18, "last_thickness_date": "2020-01-01"}


def thinning(given, **keys):
    return probability(drum(given, **keys))["damage_factors"]["thinning"]


def outside(name, given, **keys):
    return probability(drum(others={name: given}, **keys))["damage_factors"][name]


def test_limit_state_by_hand():
    # Art = 0.25 x 8 / 20. beta_3 = (0.6 - 0.113636) / sqrt(0.04 x 0.52 + 0.005682^2) = 0.486364 / 0.144334.
    sheet = thinning({"inspections": inspections("b")})
    assert sheet["damage_states"] == pytest.approx([0.1, 0.2, 0.4])
    assert sheet["betas"][2] == pytest.approx(3.36971, rel=1e-5)
    assert sheet["failure_probabilities"][2] == pytest.approx(3.762e-4, rel=1e-3)
    assert sheet["priors"] == [0.5, 0.3, 0.2]
    assert sheet["posteriors"] == pytest.approx([35 / 43, 6 / 43, 2 / 43])


def test_owners_priors_replace_the_confidence():
    sheet = thinning({"prior_probabilities": [0.6, 0.3, 0.1], "inspections": inspections("c")})
    assert sheet["confidence"] is None
    assert sheet["posteriors"] == pytest.approx([30 / 41, 9 / 41, 2 / 41])


def test_inspections_count_from_the_first_day_of_service_to_the_date():
    dates = {"a": "2015-12-31", "b": "2016-01-01", "c": "2024-01-01", "d": "2024-01-02"}
    result = probability(drum({"inspections": [inspections(*each)[0] for each in dates.items()]}))
    assert result["damage_factors"]["thinning"]["inspection_counts"] == {"a": 0, "b": 1, "c": 1, "d": 0, "e": 0}
    assert codes(result) == ["inspection_before_service"]


@pytest.mark.parametrize(
    ("liner", "remaining", "credit"),
    [
        ({"life_years": 14}, 6, 6),
        ({"life_years": 14, "condition": "average"}, 3, 3),
        ({"life_years": 14, "condition": "poor"}, 0.6, 0.6),
        ({"life_years": 14, "monitored": True}, 0.6, 0.6),
        ({"life_years": 7}, 0, 0),
        ({"type": "acid_brick"}, 2, 2),
        ({"life_years": 14, "installed_date": "2020-01-01"}, 10, 4),
        ({"life_years": 14, "installed_date": "2024-01-02"}, 0, 0),
    ],
)
def test_liner_credit(liner, remaining, credit):
    sheet = thinning({"liner": {"condition": "good", **liner}})
    assert (sheet["liner_remaining_years"], sheet["exposure_years"]) == pytest.approx((remaining, 8 - credit))


def test_liner_warnings():
    liner = {"type": "glass", "life_years": 10, "condition": "good"}
    assert codes(probability(drum({"liner": liner}))) == []
    result = probability(drum({"liner": liner | {"life_years": 11, "monitored": True}}))
    assert codes(result) == ["liner_life_above_table", "liner_monitoring_reduces_credit"]


@pytest.mark.parametrize(
    ("cladding", "credit"),
    [
        (rate(0.5, thickness_mm=3), 2),
        (rate(0.5, thickness_mm=1), 0),
        (rate(0.5, thickness_mm=1.5, thickness_date="2020-01-01"), 3),
        (rate(0.1, thickness_mm=3), 4),
        (rate(0, thickness_mm=3), 4),
        (rate(0, thickness_mm=0, thickness_date="2022-01-01"), 0),
        (rate(0, thickness_mm=3, thickness_date="2024-01-02"), 0),
    ],
)
def test_cladding_credit_since_a_reading_four_years_ago(cladding, credit):
    assert thinning({"cladding": cladding}, **READING)["protection_years"] == pytest.approx(credit)


def test_liner_and_cladding_credits_do_not_add():
    sheet = thinning({"liner": {"life_years": 11, "condition": "good"}, "cladding": rate(1, thickness_mm=2)})
    assert [sheet[key] for key in ("liner_credit_years", "cladding_credit_years", "protection_years")] == [3, 2, 3]


@pytest.mark.parametrize(
    ("methods", "factor"),
    [("", 1), ("coupons", 2), ("probes coupons", 10), ("process_variables", 10), ("process_variables probes", 20)],
)
def test_best_monitoring_method_counts(methods, factor):
    monitoring = {"mechanism": "hydrochloric_acid", **dict.fromkeys(methods.split(), True)}
    sheet = thinning(rate(0.5, online_monitoring=monitoring, dead_leg="not_inspected", injection_point="inspected"))
    assert sheet["value"] == pytest.approx(sheet["base_value"] * 3 / factor)


def test_only_thinning_has_a_floor():
    # With no loss, beta = 0.886364 / 0.200081 = 4.43003 and Phi(-beta) = 4.711e-6.
    factors = probability(drum(rate(0), {"cui": rate(0)}))["damage_factors"]
    assert (factors["thinning"]["value"], factors["cui"]["value"]) == pytest.approx((0.1, 0.0302), rel=1e-3)


def test_cui_rate_takes_every_factor():
    given = {"complexity": "below_average", "insulation_condition": "below_average", "soil_or_water_interface": True}
    sheet = outside("cui", {"driver": "severe", "temperature_c": 51.5, "water_traps": True, **given})
    assert sheet["base_rate_mm_per_year"] == pytest.approx(0.381)
    assert sheet["corrosion_rate_mm_per_year"] == pytest.approx(0.381 * 1.5 * 0.75 * 1.25 * 2)


def test_given_rate_takes_no_factor_and_no_temperature_screen():
    sheet = outside("cui", rate(0.1, driver="severe", water_traps=True, temperature_c=400))
    assert (sheet["applicable"], sheet["corrosion_rate_mm_per_year"]) == (True, 0.1)
    assert sheet["base_rate_mm_per_year"] is sheet["design_factor"] is None


@pytest.mark.parametrize(
    ("name", "inside", "beyond"),
    [("external_corrosion", -12, -12.1), ("external_corrosion", 121, 121.1), ("cui", -12, -12.1), ("cui", 177, 177.1)],
)
def test_temperature_range_includes_its_bounds(name, inside, beyond):
    assert outside(name, {"driver": "severe", "temperature_c": inside})["applicable"]
    result = probability(drum(others={name: {"driver": "severe", "temperature_c": beyond, **READING}}))
    assert result["damage_factors"][name] == {"value": 0, "applicable": False}
    assert result["remaining_thickness_mm"] == pytest.approx(18)
    assert codes(result) == ["mechanism_outside_temperature_range"]


@pytest.mark.parametrize(
    ("coating", "protection"),
    [
        ({"quality": "none"}, 0),
        ({"quality": "medium"}, 1),
        ({"quality": "high"}, 4),
        ({"quality": "high", "life_years": 6}, 2),
        ({"life_years": 3}, 0),
        ({"life_years": 3, "installed_date": "2020-06-01"}, 3),
        ({"quality": "high", "installed_date": "2025-01-01"}, 0),
        ({"quality": "high", "found_failed_date": "2024-01-01"}, 0),
        ({"quality": "high", "found_failed_date": "2024-01-02"}, 4),
    ],
)
def test_coating_protection_since_a_reading_four_years_ago(coating, protection):
    sheet = outside("external_corrosion", rate(0.1, coating=coating), **READING)
    assert sheet["protection_years"] == pytest.approx(protection)


@pytest.mark.parametrize(
    ("own_date", "start"), [("2024-01-01", (19, "mechanism_reading")), ("2024-01-02", (18, "component_reading"))]
)
def test_own_reading_wins_once_it_exists(own_date, start):
    sheet = outside("cui", rate(0.1, last_thickness_mm=19, last_thickness_date=own_date), **READING)
    assert (sheet["starting_thickness_mm"], sheet["starting_basis"]) == start
