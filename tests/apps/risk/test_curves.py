"""Curves read at a date, against figures worked by hand."""

from datetime import date

import pytest

from apps.risk.curves import moment_of, packed

DATES = ["2025-01-01", "2025-07-01", "2026-01-01"]


def component(name, without_plan, with_plan=None, *, category="c", area=10, left=1):
    return {
        "name": name,
        "probability": {"governing_mechanism": "thinning"},
        "at_plan_date": {"governing_mechanism": "cui"},
        "consequence": {"categories": {"overall": category}, "financial": None, "area_m2": area, "injuries": area / 9},
        "at_planned_date": {"damage_factor_without_plan": 8, "damage_factor_with_plan": 8 * left},
        "without_plan": {"pof_per_year": without_plan},
        "with_plan": {"pof_per_year": with_plan or without_plan},
    }


def profile(*components):
    return packed({"rbi_date": DATES[0], "planned_date": "2025-08-16", "dates": DATES, "components": components})


@pytest.mark.parametrize(
    ("day", "without_plan", "with_plan"),
    [
        (date(2025, 1, 1), 0.1, 0.1),
        # The second half year has 184 days, and the inspection is on its 46th.
        (date(2025, 8, 15), 0.2 + 0.4 * 45 / 184, 0.2 + 0.4 * 45 / 184),
        (date(2025, 8, 16), 0.3, 0.03),
        (date(2025, 10, 1), 0.4, 0.04),
        (date(2026, 1, 1), 0.6, 0.06),
    ],
)
def test_the_inspection_is_a_step_on_its_own_day(day, without_plan, with_plan):
    found = profile(component("Shell", [0.1, 0.2, 0.6], [0.1, 0.2, 0.06], left=0.1))
    moment = moment_of([found["curves"]], [found["plan_years"]], day)
    assert moment.is_within.all()
    assert [*moment.without_plan, *moment.with_plan] == pytest.approx([without_plan, with_plan])


@pytest.mark.parametrize("day", [date(2024, 12, 31), date(2026, 1, 2)])
def test_nothing_is_extrapolated(day):
    assert not moment_of([profile(component("Shell", [0.1, 0.2, 0.6]))["curves"]], [1], day).is_within.any()


def test_only_components_that_are_ever_the_worst_are_kept():
    found = profile(
        component("Never", [0.01, 0.02, 0.03]),
        component("First", [0.3, 0.3, 0.3]),
        component("Last", [0.1, 0.2, 0.6]),
        component("Gravest", [0.001] * 3, category="e"),
        component("Widest", [0.01] * 3, category="b", area=5000),
    )
    assert found["components"] == ["First", "Last", "Gravest", "Widest"]
