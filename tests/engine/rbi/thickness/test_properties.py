import json
from datetime import date
from typing import get_args

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from pressureguard.engine import InputError, calculate
from pressureguard.engine.rbi.thickness import WARNINGS
from pressureguard.engine.rbi.walls import Geometry
from tests.engine.rbi.thickness.builders import PIPE, analyse

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)
days = st.dates(date(1900, 1, 1), date(2200, 12, 31)).map(date.isoformat)


def above_zero(high=None):
    return st.floats(0, high, exclude_min=True, allow_infinity=False)


@st.composite
def studies(draw):
    furnished = draw(st.floats(1e-12, 500))
    component = {
        "geometry": draw(st.sampled_from(get_args(Geometry))),
        "furnished_thickness_mm": furnished,
        "in_service_date": draw(days),
        "inside_diameter_mm": draw(st.floats(2 * furnished, 50_000)),
        "design_pressure_mpa": draw(above_zero(10)),
        "allowable_stress_mpa": draw(st.floats(50, 700)),
        "joint_efficiency": draw(st.floats(0.3, 1)),
        "minimum_thickness_mm": draw(st.none() | above_zero(500)),
        "structural_thickness_mm": draw(st.floats(0, 50)),
    }
    thickness = above_zero(1.5 * furnished) | above_zero()
    reading = st.fixed_dictionaries({"location": st.sampled_from("AB"), "date": days, "thickness_mm": thickness})
    return {
        "component": component | draw(st.sampled_from([{}, {"code": "api570", "piping_class": "class_4"}])),
        "date": "2200-12-31",
        "readings": draw(st.lists(reading, min_size=1, max_size=8)),
        "minimum_corrosion_rate_mm_per_year": draw(st.just(0) | st.floats(1e-12, 25)),
        "maximum_interval_years": draw(st.none() | above_zero(50)),
    }


@seeded
@given(studies())
def test_any_accepted_input_gives_finite_json(data):
    try:
        result = calculate("thickness", data)
    except InputError:
        reject()
    assert repr(json.loads(json.dumps(result, allow_nan=False))) == repr(result)
    assert 0 <= result["projected_mawp_mpa"] <= result["mawp_mpa"] * (1 + 1e-12)
    assert all(WARNINGS[warning["code"]].format(**warning) for warning in result["warnings"])


@seeded
@given(st.lists(st.tuples(st.integers(1998, 2020), st.floats(0.5, 30), st.sampled_from("ABC")), min_size=1))
def test_locations_together_equal_each_alone(readings):
    for row in analyse(*readings, component=PIPE)["locations"]:
        [alone] = analyse(*(each for each in readings if each[2] == row["location"]), component=PIPE)["locations"]
        assert row | {"survey_readings": None} == alone | {"survey_readings": None}
