"""The work that is open, and the decisions that are awaited."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django.db.models import DateField, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.accounts.approvers import members_with
from apps.core import formats
from apps.core.dues import Due
from apps.core.records import Record, Scope
from apps.core.rights import Right
from apps.plans.models import Task
from apps.plans.wording import Wording
from apps.rbi.models import Assessment

OPEN = Q(plan__state="approved", plan__equipment__retired_date=None, is_dropped=False, completed_date=None)
# As `Task.current_due_date`.
DUE = Coalesce("sooner_legal_date", "deferred_date", "due_date", output_field=DateField())


def listed(tasks: QuerySet[Task]) -> QuerySet[Task]:
    """Earliest first, with all that a row shows. The assessment's documents stay unread."""
    of_equipment = (f"plan__equipment__{name}" for name in ("site", "unit", "standing"))
    related = tasks.select_related("assignee", "plan__assessment", *of_equipment)
    light = related.defer(*(f"plan__assessment__{name}" for name in Assessment.DOCUMENTS))
    return light.annotate(due=DUE).order_by("due", "plan_id", "number")


def open_tasks(scope: Record) -> QuerySet[Task]:
    return listed(Task.objects.within(scope).filter(OPEN))


def free_tasks(scope: Record) -> QuerySet[Task]:
    """Field work that is nobody's, or whose assignee may no longer do it."""
    held = members_with(scope, Right.INSPECT)
    return open_tasks(scope).exclude(kind__in=Task.NOT_INSPECTIONS).exclude(assignee__in=held)


def task_dues(scope: Scope) -> Iterator[Due]:
    """The legal dates have a source of their own, which follows the records and not the plan."""
    tasks = Task.objects.within(scope).filter(OPEN).exclude(kind__in=Task.LEGAL).order_by(DUE, "plan_id", "number")
    about = ("pk", DUE, "due_date", "deferred_date", "plan__equipment", "plan__equipment__tag", "assignee")
    address = reverse("task-detail", args=[0]).replace("/0/", "/{}/")

    # A large site has tens of thousands of tasks, and few different titles.
    @cache
    def title_of(components: str, kind: str, mechanism: str, grade: str, table: str) -> str:
        words = Wording(Task(kind=kind, mechanism=mechanism, grade=grade, criteria_table=table))
        return " · ".join(filter(None, [words.title, Truncator(components).chars(70), words.aim]))

    rows = tasks.values_list(*about, "places", "kind", "mechanism", "grade", "criteria_table")
    for pk, due, first_due, deferred, equipment, tag, assignee, places, *work in rows:
        title = title_of(", ".join(place["component"] for place in places), *work)
        if deferred:
            title = _("{task} (deferred from {date})").format(task=title, date=formats.day(first_due))
        yield Due(f"task-{pk}", due, title, address.format(pk), equipment, tag, assignee_id=assignee)


def with_deferral(equipment: QuerySet[Any]) -> QuerySet[Any]:
    """Adds `deferred_date`, the earliest of its open deferred tasks, for templates/plans/deferred.html."""
    deferred = Task.objects.filter(OPEN, plan__equipment=OuterRef("pk"), deferred_date__isnull=False)
    earliest = Subquery(deferred.order_by("deferred_date").values("deferred_date")[:1])
    marked: QuerySet[Any] = equipment.annotate(deferred_date=earliest)
    return marked
