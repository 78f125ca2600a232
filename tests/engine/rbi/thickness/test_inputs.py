import pytest

from pressureguard.engine import InputError
from pressureguard.engine.limits import Limits, choices_of, limits_of
from pressureguard.engine.rbi.thickness import required_thickness
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput
from tests.engine.rbi.thickness.builders import PIPE, WALL, analyse, codes, reading


@pytest.mark.parametrize(
    ("component", "message"),
    [
        ({"piping_class": "class_1"}, "piping_class must be left empty"),
        ({"code": "api570"}, "piping_class is required"),
        (
            {"in_service_date": "2020-01-02"},
            "in_service_date must be on or before the date of the assessment, 2020-01-01",
        ),
        ({"inside_diameter_mm": 39.9}, "inside_diameter_mm must be at least twice the furnished thickness, 40 mm"),
        ({"furnished_thickness_mm": 501}, "furnished_thickness_mm must be above 0 and at most 500"),
        ({"furnished_thickness_mm": 5e-324}, "furnished_thickness_mm is too close to 0"),
        (PIPE | {"design_pressure_mpa": 38.6}, "design_pressure_mpa must be at most 38.5 MPa"),
        (PIPE | {"minimum_thickness_mm": None, "joint_efficiency": None}, "joint_efficiency is required unless"),
        ({"corrosion_allowance_mm": 3}, "corrosion_allowance_mm is not a known key"),
    ],
)
def test_refused_component(component, message):
    with pytest.raises(InputError, match=f"^component.{message}"):
        analyse((2016, 18), component=component)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"readings": []}, "readings must hold at least 1"),
        ({"readings": [reading(2016, 30.1), reading(2012, 787)]}, "readings must include .* 30 mm"),
        ({"readings": [reading(2016, 18, "  ")]}, "readings.0.location must not be empty"),
        ({"readings": [reading(2016, 18), reading(2021, 18)]}, "readings.1.date must be on or before"),
        ({"planned_inspection_date": "2015-12-31"}, "planned_inspection_date must not be before .* 2016-01-01"),
        ({"minimum_corrosion_rate_mm_per_year": 1e-320}, "minimum_corrosion_rate_mm_per_year is too close to 0"),
        ({"maximum_interval_years": 0}, "maximum_interval_years must be above 0 and at most 50"),
    ],
)
def test_refused_study(keys, message):
    with pytest.raises(InputError, match=f"^{message}"):
        analyse((2016, 18), **keys)


def test_many_blank_readings_are_refused_without_stalling():
    with pytest.raises(InputError) as caught:
        analyse(readings=[reading(2016, None)] * 20_000)
    assert len(caught.value.problems) == 20_000


def test_forms_can_read_ranges_and_choices():
    assert limits_of(ThicknessInput, "component", "furnished_thickness_mm") == Limits(0, 500, low_excluded=True)
    assert limits_of(ThicknessInput, "minimum_corrosion_rate_mm_per_year") == Limits(0, 25)
    assert choices_of(ThicknessInput, "component", "code") == ["api510", "api570"]


@pytest.mark.parametrize(
    ("keys", "required_mm", "basis", "warnings"),
    [
        ({"structural_thickness_mm": 10}, 10, "pressure", []),
        ({"structural_thickness_mm": 11}, 11, "structural", []),
        ({"minimum_thickness_mm": 9.91}, 9.91, "given", []),
        ({"minimum_thickness_mm": 9.89}, 9.89, "given", ["minimum_below_pressure_thickness"]),
        ({"design_pressure_mpa": 4}, 20, "pressure", []),
        ({"design_pressure_mpa": 5}, 25, "pressure", ["furnished_below_required"]),
        ({"design_pressure_mpa": 38}, 190, "pressure", ["furnished_below_required"]),
    ],
)
def test_required_thickness_needs_no_reading(keys, required_mm, basis, warnings):
    result = required_thickness(WALL | PIPE | {"minimum_thickness_mm": None} | keys)
    assert (result["required_thickness_mm"], result["required_basis"], codes(result)) == (required_mm, basis, warnings)


def test_required_thickness_refuses_with_the_same_paths():
    with pytest.raises(InputError) as caught:
        required_thickness(WALL | {"code": "api570"})
    assert [problem.path for problem in caught.value.problems] == [("component", "piping_class")]


@pytest.mark.parametrize(
    "key", ["inside_diameter_mm", "design_pressure_mpa", "allowable_stress_mpa", "joint_efficiency"]
)
def test_incomplete_design_data_give_no_pressure_figure(key):
    result = analyse((2016, 18), component=PIPE | {key: None})
    keys = ["pressure_thickness_mm", "mawp_mpa", "mawp_at_date_mpa", "projected_mawp_mpa"]
    assert [result[name] for name in keys] == [None] * 4
