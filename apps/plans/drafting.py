"""The tasks that an assessment calls for. Nothing here reads a live record."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from datetime import date
from typing import Any, TypeVar

from apps.plans.labels import TASK_KINDS
from apps.plans.models import Task
from apps.plans.parts import Part, parts_of
from apps.rbi.deadlines import code_intervals, first_measurement
from apps.rbi.models import Assessment
from apps.rbi.remedies import lasting_mechanisms, remedies
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.effectiveness import measures_of, options_for

Key = TypeVar("Key", bound=Hashable)
# The least grade that restarts the site's longest interval.
_RESTARTING_GRADE = "c"


def tasks_of(assessment: Assessment) -> list[Task]:
    """Unsaved, and numbered from the earliest."""
    result, parts = assessment.result, parts_of(assessment)
    tasks = [
        *_thin_walls(result, parts),
        *_attacked(result, parts),
        *_legal(result),
        *_inspections(result, parts),
        *_owners_caps(result, parts, assessment.input["targets"].get("maximum_interval_years")),
        *_measurements(parts),
        *_first_measurements(result, parts),
        *_mitigations(result, parts),
        _task(
            "plan_end", result["plan_date"], [], [{"code": "plan_end"}], interval_years=assessment.input["plan_years"]
        ),
    ]
    tasks.sort(key=lambda task: (task.due_date, list(TASK_KINDS).index(task.kind)))
    for number, task in enumerate(tasks, 1):
        task.number = number
        task.planned_date = chosen_day(result, task)
    return tasks


def warnings_of(assessment: Assessment, tasks: Iterable[Task]) -> list[Json]:
    """The unverified table rows on which the tasks rest."""
    of_options = [
        warning | {"component": name}
        for task in tasks
        if not task.is_dropped
        for option in task.options
        for warning in option["warnings"]
        for name in task.components
    ]
    of_intervals = [
        warning | {"component": part.name}
        for part in parts_of(assessment)
        for warning in code_intervals(part.wall).warnings
    ]
    # Several visits may rest on the same row.
    return list({repr(each): each for each in of_options}.values()) + of_intervals


def _task(kind: str, due: str, parts: list[Part], reasons: list[Json], **values: Any) -> Task:
    places = [part.place() for part in parts]
    return Task(kind=kind, due_date=date.fromisoformat(due), places=places, reasons=reasons, **values)


def _grouped(parts: Iterable[Part], key: Callable[[Part], Key]) -> Iterable[tuple[Key, list[Part]]]:
    groups = defaultdict(list)
    for part in parts:
        groups[key(part)].append(part)
    return groups.items()


def scope_of(mechanism: str, table: str, grade: str) -> Json:
    options = options_for(table, grade) if measures_of(table) else []
    return {"mechanism": mechanism, "grade": grade, "criteria_table": table, "options": options}


def chosen_day(result: Json, task: Task) -> date | None:
    """The day that the engineer chose, on the inspections that it stands for and on those that it would make late."""
    if result["planned_date"] == max(result["next_inspection_date"], result["rbi_date"]):
        return None
    planned = date.fromisoformat(result["planned_date"])
    is_inspection = task.kind in ("risk", "regulation", "maximum_interval")
    concerned = task.kind in ("risk", result["next_inspection_basis"]) or planned > task.due_date
    return planned if is_inspection and concerned else None


def _thin_walls(result: Json, parts: list[Part]) -> Iterator[Task]:
    for part in parts:
        minimum = round(part.given["minimum_thickness_mm"], 3)
        measured = [
            {
                "code": "measured_below_minimum",
                "location": row["location"],
                "thickness": row["last_thickness_mm"],
                "minimum": minimum,
            }
            for row in part.locations
            if row["status"] == "below_minimum"
        ]
        # A rate chosen by the engineer may keep the projected wall above the minimum, where the readings do not.
        retired = part.wall["result"].get("status") == "retirement_passed"
        if measured:
            yield _task("fitness", result["rbi_date"], [part], measured)
        elif retired or part.result["probability"]["below_minimum_thickness"]:
            yield _task("wall_check", result["rbi_date"], [part], [{"code": "expected_below_minimum"}])


def _attacked(result: Json, parts: list[Part]) -> Iterator[Task]:
    for part in parts:
        if part.given["mechanisms"].get("htha", {}).get("damage") == "present":
            yield _task("fitness", result["rbi_date"], [part], [{"code": "attack_found"}])


def _legal(result: Json) -> Iterator[Task]:
    if not (legal := result["regulation"]):
        return
    months = legal["inspection_interval_months"]
    reasons = [{"code": "legal_inspection", "months": months, "start": legal["inspection_start_date"]}]
    yield _task("regulation", legal["inspection_due_date"], [], reasons, interval_years=months / 12)
    years = legal["requalification_interval_months"] / 12
    reasons = [{"code": "legal_requalification", "years": years, "start": legal["requalification_start_date"]}]
    if (basis := legal["requalification_start_basis"]) != "last_requalification":
        reasons.append({"code": f"requalification_from_{basis}"})
    if cause := legal.get("requalification_due_basis"):
        reasons = [{"code": "requalification_set" if cause == "regulator" else "requalification_at_once"}]
    yield _task("requalification", legal["requalification_due_date"], [], reasons, interval_years=years)


def _inspections(result: Json, parts: list[Part]) -> Iterator[Task]:
    """All share the equipment's next inspection, because the grades were chosen for one visit."""
    due = result["next_inspection_date"]
    for part in sorted(parts, key=lambda each: each.result["target_date"] or result["plan_date"]):
        for mechanism, grade in part.result["inspections"].items():
            reasons = _crossings(part.result)
            if part.result["inspection_reasons"][mechanism] == "confirm_damage":
                reasons.append({"code": "confirm_damage"})
            if part.result["target_date"] != due:
                reasons.append({"code": "same_visit"})
            yield _task("risk", due, [part], reasons, **scope_of(mechanism, part.criteria_table(mechanism), grade))


def _crossings(component: Json) -> list[Json]:
    crossings = {criterion: day for criterion, day in component["crossings"].items() if day}
    found = []
    if day := crossings.pop("thickness", None):
        found.append({"code": "wall_limit", "date": day, "limit": round(component["thickness_limit_mm"], 2)})
    if crossings:
        found.append({"code": "risk_limit", "date": min(crossings.values())})
    return sorted(found, key=lambda reason: reason["date"])


def _owners_caps(result: Json, parts: list[Part], years: float | None) -> Iterator[Task]:
    def cap(part: Part) -> tuple[str, str, str]:
        dates = part.result["maximum_interval_start_date"], part.result["maximum_interval_due_date"]
        return *dates, part.criteria_table("thinning")

    for (start, due, table), group in _grouped(parts if result["maximum_interval_due_date"] else [], cap):
        reasons = [{"code": "owner_cap", "years": years, "start": start}]
        scope = scope_of("thinning", table, _RESTARTING_GRADE)
        yield _task("maximum_interval", due, group, reasons, interval_years=years, **scope)


def _measurements(parts: list[Part]) -> Iterator[Task]:
    """A component is measured whole when its first location falls due, along with others due that day."""
    firsts = {
        part.name: min(dated, key=lambda row: row["next_measurement_date"])
        for part in parts
        if (dated := [row for row in part.locations if row["next_measurement_date"]])
    }

    def interval(part: Part) -> tuple[str, str, str]:
        row = firsts[part.name]
        return row["next_measurement_date"], row["interval_basis"], row["last_date"]

    for (due, basis, start), group in _grouped((part for part in parts if part.name in firsts), interval):
        years = firsts[group[0].name]["interval_years"]
        yield _task("thickness", due, group, [{"code": f"interval_{basis}", "start": start}], interval_years=years)


def _first_measurements(result: Json, parts: list[Part]) -> Iterator[Task]:
    unmeasured = (part for part in parts if not part.locations)
    for (due, years), group in _grouped(unmeasured, lambda part: first_measurement(result, part.wall)):
        timing = {"code": "first_interval", "years": years} if years else {"code": "with_next_inspection"}
        yield _task("first_measurement", due, group, [{"code": "never_measured"}, timing])


def _mitigations(result: Json, parts: list[Part]) -> Iterator[Task]:
    by_name = {part.name: part for part in parts}
    for remedy in remedies(result):
        reasons = [{"code": f"beyond_{remedy.criterion}", "date": remedy.date}]
        if remedy.is_before_inspection:
            reasons = [{"code": "beyond_before_inspection", "date": remedy.date, "planned": result["planned_date"]}]
        if remedy.wall_sound_until:
            reasons.append({"code": "wall_runs_out", "date": remedy.wall_sound_until})
        lasting = lasting_mechanisms(result, remedy.component)
        reasons += [{"code": "no_inspection_credit", "mechanism": name} for name in lasting]
        yield _task("mitigation", remedy.date, [by_name[remedy.component]], reasons, criterion=remedy.criterion)
