"""Which tasks an assessment calls for. Dates are worked out by hand from the records, or are the reference case's."""

from datetime import date

import pytest

from apps.equipment.labels.corrosion import GRADED, MECHANISMS
from apps.plans import labels
from apps.plans.summary import plan_summary
from apps.plans.wording import Wording
from pressureguard.engine.rbi.effectiveness import options_for, table_for
from tests.apps.plans.builders import DAY, add_reading, plan_of, thin_shell
from tests.plant import change


def agenda(plan, *kinds):
    tasks = plan.tasks.filter(kind__in=kinds) if kinds else plan.tasks.all()
    return [(task.kind, task.due_date.isoformat(), task.components) for task in tasks]


def test_a_sound_vessel_has_only_the_dates_of_the_law_and_the_code(assessment):
    assert agenda(assessment.plan) == [
        ("requalification", "2026-01-01", []),
        ("first_measurement", "2026-01-01", ["N1"]),
        ("regulation", "2027-01-01", []),
        # Ten years of 365.25 days, rounded down.
        ("thickness", "2033-12-31", ["Shell"]),
        ("plan_end", "2035-06-01", []),
    ]


def test_el_merk_has_each_kind_of_date(el_merk_assessment):
    plan = el_merk_assessment.plan
    assert agenda(plan, "regulation", "requalification", "first_measurement", "mitigation") == [
        ("requalification", "2025-03-20", []),
        ("first_measurement", "2025-05-28", ["N2", "N3", "N6", "N7", "N10"]),
        ("mitigation", "2025-06-18", ["CN3A"]),
        ("regulation", "2028-02-13", []),
    ]
    cn3a, unvisited, others = plan.tasks.filter(kind="thickness")
    assert (cn3a.number, cn3a.components, unvisited.components) == (1, ["CN3A"], ["N8", "N9"])
    assert len(others.components) == 21 - 5 - 3
    assert "measure CN1, CN2 by profile radiography or micro-probe" in Wording(others).notes[0]


def test_lined_cn3a_earns_its_a_only_from_inside(el_merk_assessment):
    task = el_merk_assessment.plan.tasks.filter(kind="risk").first()
    assert (task.components, task.mechanism, task.grade, task.due_date) == (
        ["CN3A"],
        "thinning",
        "a",
        date(2025, 5, 28),
    )
    [option] = Wording(task).options
    assert option.approach == "From inside"
    assert [each.coverage for each in option.conditions] == ["100\N{NO-BREAK SPACE}%"] * 3
    assert "must be opened" in Wording(task).notes[0]
    assert el_merk_assessment.plan.warnings == []


def test_a_risk_passed_first_does_not_hide_that_the_wall_runs_out(el_merk_assessment):
    """8.82 mm on 2019-03-10, less some 0.7 mm a year, is 2.5 mm early in 2028."""
    why = Wording(el_merk_assessment.plan.tasks.get(kind="mitigation")).why
    assert "financial risk is over its target from 2025-06-18" in why
    assert "under its minimum in the six months after 2027-11-28" in why


def test_general_thinning_a_names_the_unverified_table(vessel, engineer):
    thin_shell(vessel, engineer, 17)
    plan = plan_of(vessel, engineer)
    task = plan.tasks.get(kind="risk", mechanism="thinning")
    assert (task.criteria_table, task.grade) == ("general_thinning", "a")
    assert (task.places[0]["governing_location"], task.places[0]["locations"]) == ("S-1", ["S-1", "S-2"])
    assert [option.unverified for option in Wording(task).options] == [False, False, True, True]
    [notice] = plan.notices()
    assert "damage-review/inspection_effectiveness" in notice.text


def test_local_thinning_takes_its_own_criteria(vessel, engineer):
    thin_shell(vessel, engineer, 17)
    change(vessel.loop, engineer, extent="local")
    task = plan_of(vessel, engineer).tasks.get(kind="risk", mechanism="thinning")
    assert [[each["measure"] for each in option["conditions"]] for option in task.options] == [
        ["visual", "follow_up"],
        ["cml_scan"],
    ]


def test_a_component_is_measured_when_its_first_location_is_due(vessel, engineer):
    """At 1.05 mm a year, S-1 has 3.72 years left, for which API 510 allows two. S-2 could wait ten."""
    thin_shell(vessel, engineer, 15)
    assert agenda(plan_of(vessel, engineer), "thickness") == [("thickness", "2025-12-31", ["Shell"])]


def test_a_wall_measured_under_its_minimum_is_assessed_at_once(vessel, engineer):
    thin_shell(vessel, engineer, 10.5)
    plan = plan_of(vessel, engineer)
    assert agenda(plan, "fitness", "wall_check") == [("fitness", "2025-06-01", ["Shell"])]
    assert Wording(plan.tasks.get(kind="fitness")).why == "S-1 measured 10.5 mm, under the minimum of 11.095 mm."
    assert "Inspection adds no metal" in Wording(plan.tasks.get(kind="mitigation")).instruction


@pytest.mark.parametrize("chosen", [{}, {"chosen_rate_mm_per_year": 0.05, "chosen_rate_reason": "Inhibited"}])
def test_a_wall_expected_under_its_minimum_is_measured_at_once(vessel, engineer, chosen):
    """12 mm, losing 1.8 mm a year, was at its minimum in mid 2024."""
    thin_shell(vessel, engineer, 12)
    change(vessel.components.get(name="Shell"), engineer, **chosen)
    assert agenda(plan_of(vessel, engineer), "fitness", "wall_check") == [("wall_check", "2025-06-01", ["Shell"])]


def test_a_late_planned_date_defers_nothing(vessel, engineer):
    thin_shell(vessel, engineer, 12)
    plan = plan_of(vessel, engineer, planned_date=date(2028, 1, 1))
    inspection, legal = plan.tasks.get(kind="risk", mechanism="thinning"), plan.tasks.get(kind="regulation")
    assert (inspection.due_date, legal.due_date) == (DAY, date(2027, 1, 1))
    assert Wording(inspection).planning == "Planned for 2028-01-01, which is too late: the due date stands."
    assert "a legal date cannot be deferred" in Wording(legal).planning
    assert agenda(plan, "mitigation") == [("mitigation", "2025-06-01", ["Shell"])]


def test_an_early_planned_date_is_shown_without_alarm(vessel, engineer):
    legal = plan_of(vessel, engineer, planned_date=date(2026, 3, 1)).tasks.get(kind="regulation")
    assert (legal.due_date, Wording(legal).planning) == (date(2027, 1, 1), "Planned for 2026-03-01.")


def test_the_owners_cap_asks_for_a_grade_that_restarts_it(vessel, engineer):
    change(vessel.site, engineer, target_maximum_interval_years=2)
    task = plan_of(vessel, engineer).tasks.get(kind="maximum_interval")
    assert (task.due_date, task.components, task.grade) == (date(2026, 1, 1), ["Shell", "N1"], "c")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"regulatory_kind": "outside"}, "recorded as outside decree 21-261"),
        ({"kind": "piping", "piping_class": "class_2"}, "follow API 570"),
    ],
)
def test_equipment_outside_the_decree_has_no_legal_date(vessel, engineer, values, words):
    change(vessel, engineer, **values)
    summary = plan_summary(plan_of(vessel, engineer))
    assert not any(each.task.is_legal for each in summary["tasks"])
    assert words in " ".join(summary["basis"])
    assert "no legal date" in " ".join(summary["basis"])


def test_a_first_measurement_does_not_wait_for_a_distant_inspection(vessel, engineer):
    """Class 1 piping is measured every five years, and this has served since 2016."""
    change(vessel, engineer, kind="piping", piping_class="class_1")
    first = plan_summary(plan_of(vessel, engineer))["deadlines"][0]
    assert (first.label, first.date, first.component) == ("First thickness measurement", DAY, "N1")


def test_records_later_than_the_assessment_are_left_out(vessel, engineer):
    add_reading(vessel, engineer, "N1", date(2025, 9, 1), 10.8)
    assert agenda(plan_of(vessel, engineer), "first_measurement") == [("first_measurement", "2026-01-01", ["N1"])]


def test_every_mechanism_and_grade_can_be_put_into_words():
    assert set(labels.CLOSE_LOOKS) == set(labels.DEFECTS) == set(MECHANISMS)
    tables = labels.CRITERIA_TABLES.keys() - {"manual"}
    assert {table_for(name, lined=False, extent="local") for name in GRADED} <= labels.CRITERIA_TABLES.keys()
    options = [option for table in tables for grade in "abc" for option in options_for(table, grade)]
    assert {option["approach"] for option in options} == set(labels.APPROACHES)
    assert {each["measure"] for option in options for each in option["conditions"]} == set(labels.MEASURES)
