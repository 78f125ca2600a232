from itertools import cycle

import pytest
from django.utils import translation

from apps.inspections.worksheet import thickness_sheets
from pressureguard.engine import calculate
from tests.apps.worksheets.calculator import audit
from tests.engine.reference import case_names, load_case

CASES = [name for name in case_names("thickness") if "refuse" not in name]
LINKED = {"thickness-required", "thickness-rate", "thickness-retirement", "thickness-next"}


def audited(given, location):
    return audit(thickness_sheets(given, calculate("thickness", given), location))


def measured(*readings, **component):
    wall = {"furnished_thickness_mm": 20, "in_service_date": "2016-01-01", "minimum_thickness_mm": 10} | component
    rows = [{"location": "A", "date": day, "thickness_mm": thickness} for day, thickness in readings]
    return {"date": "2024-01-01", "component": wall, "readings": rows}


@pytest.mark.parametrize(("name", "language"), list(zip(CASES, cycle(["en", "fr"]))))
def test_every_line_of_every_location_can_be_redone(name, language):
    given = load_case(name)["input"]
    result = calculate("thickness", given)
    with translation.override(language):
        for row in result["locations"]:
            assert audit(thickness_sheets(given, result, row["location"])).keys() >= LINKED


def test_lines_read_as_a_hand_calculation():
    steps = audited(measured(("2020-01-01", 19.2), ("2024-01-01", 18)), "A")
    assert steps["thickness-short-term-rate-mm-per-year"].working == "(19.2 − 18) / 4"
    assert (steps["thickness-rate"].working, steps["thickness-rate"].value) == ("max(0, 0.25, 0.3)", "0.3\xa0mm/yr")
    assert steps["thickness-next"].working == "[2024-01-01] + floor(365.25 × 10)"


@pytest.mark.parametrize(
    ("given", "retirement"),
    [
        (measured(("2015-06-01", 20.5)), "No measurable loss"),
        (measured(("2015-06-01", 20.5), ("2020-01-01", 20.499)), "Over 1000 years away"),
        (measured(("2020-01-01", 21), code="api570", piping_class="class_4"), "No measurable loss"),
        (measured(("2020-01-01", 21), minimum_thickness_mm=22), "2020-01-01"),
    ],
)
def test_a_wall_without_an_ordinary_life_says_why(given, retirement):
    steps = audited(given, "A")
    assert steps.keys() >= LINKED
    assert steps["thickness-retirement"].value == retirement
