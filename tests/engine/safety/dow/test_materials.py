import pytest

from tests.engine.safety.dow.units import codes, dust, material, rate


def ratings(**changes):
    result = rate(**changes)
    return result["flammability_rating"], result["reactivity_rating"], result["material_factor"]


@pytest.mark.parametrize(
    ("flash", "boiling", "expected"),
    [
        (93.4, None, (1, 0, 4)),
        (93.3, None, (2, 0, 10)),
        (37.8, None, (2, 0, 10)),
        (22.8, None, (3, 0, 16)),
        (22.7, 37.8, (3, 0, 16)),
        (22.7, 37.7, (4, 0, 21)),
    ],
)
def test_flammability_is_derived_from_the_flash_and_boiling_points(flash, boiling, expected):
    assert ratings(materials=[material(flash_point_c=flash, boiling_point_c=boiling)]) == expected


@pytest.mark.parametrize(
    ("temperature", "facts", "expected"),
    [
        (60, {"flammability_rating": 2}, (2, 0, 10)),
        (61, {"flammability_rating": 2}, (3, 0, 16)),
        (200, {"flammability_rating": 0}, (0, 0, 1)),
        (200, {"flammability_rating": 0, "exotherm_onset_c": 60}, (0, 1, 14)),
        (200, {"flammability_rating": 0, "exotherm_onset_c": 59}, (0, 0, 1)),
        (200, {"flammability_rating": 1, "autoignition_temperature_c": 200}, (2, 0, 10)),
        (200, {"flammability_rating": 1, "autoignition_temperature_c": 150, "exotherm_onset_c": 90}, (2, 1, 14)),
        (200, {"flammability_rating": 4, "reactivity_rating": 4, "exotherm_onset_c": 90}, (4, 4, 40)),
    ],
)
def test_heat_raises_each_rating_by_one_at_most(temperature, facts, expected):
    assert ratings(temperature_c=temperature, materials=[material(**facts)]) == expected


def test_a_dust_is_rated_by_its_class_and_heat_raises_only_its_reactivity():
    assert [ratings(**dust(kst))[2] for kst in (200, 201, 300, 301)] == [16, 21, 21, 24]
    assert ratings(temperature_c=120, **dust(reactivity_rating=1, exotherm_onset_c=100)) == (3, 2, 24)


def test_the_worst_component_of_five_percent_governs_and_any_sets_the_health_rating():
    def mixture(share):
        minor = {"substance": "acrylonitrile", "mass_fraction": share}
        return rate(materials=[{"substance": "hexane", "mass_fraction": 1 - share}, minor])

    assert (mixture(0.05)["governing_material"], mixture(0.05)["material_factor"]) == ("acrylonitrile", 24)
    result = mixture(0.049)
    assert (result["governing_material"], result["material_factor"], result["health_rating"]) == ("hexane", 16, 4)
    assert [each["governs"] for each in result["materials"]] == [True, False]
    assert "minor_component_passed_over" in codes(result) - codes(mixture(0.05))


def test_a_tie_goes_to_the_larger_share_then_to_the_first():
    shares = {"hexane": 0.2, "toluene": 0.4, "octane": 0.4}
    materials = [{"substance": name, "mass_fraction": share} for name, share in shares.items()]
    assert rate(materials=materials)["governing_material"] == "toluene"


def test_all_compete_when_none_reaches_five_percent():
    materials = [{"substance": name, "mass_fraction": 0.04} for name in ["hexane"] * 24 + ["styrene"]]
    assert rate(materials=materials)["material_factor"] == 24


def test_a_given_value_replaces_the_tables_even_when_it_is_zero():
    result = rate(materials=[{"substance": "styrene", "name": "Inhibited", "reactivity_rating": 0, "health_rating": 0}])
    assert (result["governing_material"], result["material_factor"], result["health_rating"]) == ("Inhibited", 16, 0)


def test_an_entered_factor_is_not_adjusted():
    assert "material_factor_raised" in codes(rate(temperature_c=65))
    result = rate(temperature_c=65, material_factor=12)
    assert (result["ambient_material_factor"], result["material_factor"]) == (16, 12)
    assert "material_factor_raised" not in codes(result)
