import json
from copy import deepcopy
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.rbi.drum_strategies import COMPONENTS, SEEDED, days
from tests.engine.rbi.drums import drum, inspections, probability, rate

pytestmark = pytest.mark.filterwarnings("error")
ROUNDING = 1 - 1e-12


def total(component, date):
    result = probability(component, date)
    json.dumps(result, allow_nan=False)
    return result["damage_factors"]["total"]


@settings(SEEDED, max_examples=150)
@given(COMPONENTS, st.lists(days(2024, 2060), min_size=4, max_size=4))
def test_damage_never_falls_after_the_last_inspection_or_reading(component, dates):
    totals = [total(component, date) for date in sorted(dates)]
    assert all(later >= earlier * ROUNDING for earlier, later in pairwise(totals))


@settings(SEEDED, max_examples=150)
@given(COMPONENTS, days(2024, 2060), st.data())
def test_a_better_inspection_never_raises_damage(component, date, data):
    name = data.draw(st.sampled_from(sorted(component["mechanisms"])))
    totals = [total(component, date)]
    for grade in "edcba":
        inspected = deepcopy(component)
        inspected["mechanisms"][name].setdefault("inspections", []).extend(inspections(grade))
        totals.append(total(inspected, date))
    assert totals[1] == totals[0]
    assert all(better * ROUNDING <= worse for worse, better in pairwise(totals))


def test_cap_holds_beta_at_its_least_for_a_highly_stressed_wall():
    # SR = 100 x 66 / (440 x 20) = 0.75, so the cap is (0.75 + 0.5625 / 16) / 0.5. Art is 10.
    sheet = probability(drum(rate(25), minimum_thickness_mm=66))["damage_factors"]["thinning"]
    assert sheet["art"] == pytest.approx(10)
    assert sheet["damage_states"] == pytest.approx([1.5703125] * 3)
    assert sheet["damage_state_cap"] == pytest.approx(1.5703125)


def test_thousands_of_inspections_do_not_underflow():
    sheet = probability(drum({"inspections": inspections("d" * 5000)}))["damage_factors"]["thinning"]
    assert sheet["posteriors"] == pytest.approx([1, 0, 0])


@pytest.mark.parametrize("form", ["minimum_thickness", "pressure"])
def test_smallest_float_as_a_wall_gives_the_largest_damage(form):
    component = drum(rate(25), furnished_thickness_mm=5e-324, design_pressure_mpa=100, strength_ratio_form=form)
    assert 6400 < total(component, "2200-01-01") < 6411
