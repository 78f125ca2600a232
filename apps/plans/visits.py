"""A shutdown schedule's visits as tasks. Nothing here reads a live record."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from apps.plans.drafting import chosen_day, scope_of
from apps.plans.models import Task
from apps.plans.parts import Part
from pressureguard.engine.inputs import Json

# The key of an adjustment that a schedule made. It holds the schedule's id.
MARK = "schedule"


class Visit(NamedTuple):
    """`shutdown` is None for a separate stop. `grade` is for every component and mechanism."""

    first_date: date
    last_date: date
    shutdown: str | None
    duty: str | None
    legal_due_date: date | None
    grade: str | None


def visit_tasks(visits: Sequence[Visit], parts: Sequence[Part], schedule_number: int, since: date) -> Iterator[Task]:
    """Unsaved. Each is planned for its shutdown's first day, and due on the last, or on its legal date if sooner."""
    work = defaultdict(list)
    for part in parts:
        for mechanism in part.inspectable:
            work[mechanism, part.criteria_table(mechanism)].append(_place(part))
    for previous, visit in zip([None, *visits], visits, strict=False):
        # One inspection must not close two visits, nor one that the schedule had already counted.
        bound = previous.first_date + (visit.first_date - previous.first_date) // 2 if previous else since
        origin = {
            "code": "in_shutdown" if visit.shutdown else "separate_stop",
            "schedule": schedule_number,
            "shutdown": visit.shutdown,
            "date": visit.first_date.isoformat(),
            "not_before": min(bound + timedelta(days=1), visit.first_date).isoformat(),
        }
        if visit.legal_due_date:
            reasons = [origin, {"code": "legally_due", "date": visit.legal_due_date.isoformat()}]
            due = max(min(visit.last_date, visit.legal_due_date), visit.first_date)
            yield Task(kind=f"shutdown_{visit.duty}", planned_date=visit.first_date, due_date=due, reasons=reasons)
        if visit.grade:
            shared = {"kind": "shutdown", "planned_date": visit.first_date, "due_date": visit.last_date}
            for (mechanism, table), places in work.items():
                scope = scope_of(mechanism, table, visit.grade)
                yield Task(**shared, **scope, places=places, reasons=[origin, {"code": "least_risk"}])


def _place(part: Part) -> Json:
    """With the id, which outlasts a change of name."""
    return part.place() | {"component_id": part.record["id"]}


def refit(task: Task, old: Task, parts: Sequence[Part]) -> bool:
    """Gives `task` the work of `old`, as a later assessment knows its components. False if none is left to do."""
    task.planned_date, task.reasons = old.planned_date, old.reasons
    if not old.grade:
        return True
    ids = {each["component_id"] for each in old.places}
    same = (each for each in parts if each.record["id"] in ids or each.name in old.components)
    if not (left := [each for each in same if old.mechanism in each.inspectable]):
        return False
    tables = [each.criteria_table(old.mechanism) for each in left]
    table = old.criteria_table if old.criteria_table in tables else tables[0]
    for name, value in scope_of(old.mechanism, table, old.grade).items():
        setattr(task, name, value)
    task.places = list(map(_place, left))
    task.option_number = old.option_number if task.options == old.options else None
    return True


def planned_days(result: Json, tasks: Sequence[Task], since: date) -> Iterator[tuple[Task, date | None]]:
    """The assessment's tasks whose planned day is not that of the first visit to meet them, each with that day."""
    coming = [each for each in tasks if each.kind in Task.SCHEDULED and not each.is_dropped and each.due_date >= since]
    for task in (each for each in tasks if each.kind not in Task.CARRIED):
        days = (each.planned_date or each.due_date for each in coming if _meets(each, task))
        if (day := min(days, default=chosen_day(result, task))) != task.planned_date:
            yield task, day


def _meets(visit: Task, task: Task) -> bool:
    if task.is_legal:
        return visit.duty in (task.kind, "requalification")
    is_alike = bool(task.grade) and visit.mechanism == task.mechanism and visit.grade <= task.grade
    return is_alike and {*task.components} <= {*visit.components}


def is_adjusted_by_hand(task: Task) -> bool:
    return any(MARK not in each for each in task.adjustments)
