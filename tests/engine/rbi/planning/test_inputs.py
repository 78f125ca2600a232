import pytest

from tests.engine.rbi.drums import CONSEQUENCE, COSTS, drum, inspections, plan, problems, rate

LATE = "2024-01-02"
LATE_READING = {"last_thickness_mm": 19, "last_thickness_date": LATE}
LAW = {"rules": "decree_21_261", "first_service_date": "2016-01-01"}


@pytest.mark.parametrize(
    ("component", "path"),
    [
        (drum(name="head"), "name"),
        (drum(name=" "), "name"),
        (drum(type="course-1"), "type"),
        (drum(inside_diameter_mm=None), "inside_diameter_mm"),
        (drum(minimum_thickness_mm=None, design_pressure_mpa=46.5), "design_pressure_mpa"),
        (drum(in_service_date=LATE), "in_service_date"),
        (drum(**LATE_READING), "last_thickness_date"),
        (drum(others={"cui": rate(0, **LATE_READING)}), "mechanisms.cui.last_thickness_date"),
        (drum({"inspections": inspections("e", LATE)}), "mechanisms.thinning.inspections.0.date"),
        (
            drum({"cladding": rate(0, thickness_mm=3, thickness_date=LATE)}),
            "mechanisms.thinning.cladding.thickness_date",
        ),
        (drum(planned_inspections={"cui": "a"}), "planned_inspections.cui"),
        (drum(planned_inspections={"thinning": "d"}), "planned_inspections.thinning"),
        (drum(consequence=CONSEQUENCE | {"fluid": "tea"}), "consequence.fluid"),
    ],
)
def test_refusal_names_the_key_and_the_component(component, path):
    found = problems(plan, drum(name="head"), component)
    assert {key: each.component for key, each in found.items()} == {f"components.1.{path}": component["name"]}


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({"components": []}, "components"),
        ({"components": [drum(name=str(number)) for number in range(501)]}, "components"),
        ({"components": [drum(name="")]}, "components.0.name"),
        ({"plan_years": 31}, "plan_years"),
        ({"consequence": None}, "components.0.consequence"),
        ({"targets": {"damage_factor": None}}, "targets"),
        ({"targets": {"damage_factor": 0}}, "targets.damage_factor"),
        ({"targets": {"maximum_interval_years": 2.5}}, "targets.maximum_interval_years"),
        ({"planned_date": "2023-12-31"}, "planned_date"),
        ({"planned_date": "2034-01-02"}, "planned_date"),
        ({"management_score": 50, "management_factor": 1}, "management_factor"),
        *(
            ({"regulation": LAW | {f"{event}_date": LATE}}, f"regulation.{event}_date")
            for event in ("first_service", "last_inspection", "last_requalification", "works_test")
        ),
    ],
)
def test_equipment_is_refused(keys, path):
    assert list(problems(plan, drum(), **keys)) == [path]


def test_own_consequence_does_not_borrow_the_common_costs():
    keys = {"consequence": CONSEQUENCE | {"costs": COSTS}, "targets": {"financial_risk_usd_per_year": 1e4}}
    found = problems(plan, drum(name="head"), drum(consequence=CONSEQUENCE), **keys)
    assert {key: each.component for key, each in found.items()} == {"components.1.consequence.costs": "shell"}


def test_a_future_liner_may_be_tried_as_a_remedy():
    liner = {"life_years": 50, "condition": "good", "installed_date": "2028-01-01"}
    [result] = plan(drum({"liner": liner}))["components"]
    assert result["without_plan"]["remaining_thickness_mm"][-1] == pytest.approx(20 - 0.25 * 12)
