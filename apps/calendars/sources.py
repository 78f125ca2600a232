"""The dates that no other app puts on the calendar."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.calendars.models import AssessedDate
from apps.core.dues import Due
from apps.core.records import Scope
from apps.equipment.models import Equipment
from apps.fieldwork.models import Finding
from apps.plans.models import Plan, Task
from apps.plans.queries import OPEN, listed
from apps.plans.wording import Wording
from apps.rbi.deadlines import deadlines
from apps.rbi.labels import DUE_BASES
from apps.rbi.models import Assessment

_LONGEST_TITLE = 120
_REMEDIES = ("fitness", "wall_check", "mitigation")


def on_assessments(assessments: list[Assessment], **_signal: Any) -> None:
    """Legal dates are left out: they follow the records, not an assessment."""
    AssessedDate.objects.bulk_create(
        AssessedDate(assessment=assessment, basis=each.basis, due_date=each.date, component=each.component)
        for assessment in assessments
        for each in deadlines(assessment.result, assessment.thickness)
        if not each.is_legal
    )


def assessed_dates(scope: Scope) -> Iterator[Due]:
    """Each is left out only while an open task asks for the same work no later."""
    planned = set(Plan.objects.within(scope).filter(state=Plan.State.APPROVED).values_list("equipment", flat=True))
    tasks = _open_work(scope)
    in_service = Equipment.objects.within(scope).filter(retired_date=None)
    current = AssessedDate.objects.filter(assessment__standing__equipment__in=in_service)
    # `unapproved_remedies` lists these.
    drafted = Task.objects.filter(plan__assessment=OuterRef("assessment"), plan__state__in=Plan.PENDING)
    current = current.exclude(Exists(drafted.filter(kind="mitigation")), basis="mitigation")
    labels, address = {basis: str(label) for basis, label in DUE_BASES.items()}, _addresses("assessment-detail")
    sooner = _("sooner than in the approved plan")
    untasked = _("no open task in the approved plan")
    about = [f"assessment__{name}" for name in ("equipment", "equipment__tag")]
    rows = current.values_list("assessment", "basis", "due_date", "component", *about)
    for assessment, basis, day, component, equipment, tag in rows:
        days = [due for due, names in tasks.get((equipment, _work(basis)), ()) if not component or component in names]
        if days and min(days) <= day:
            continue
        why = sooner if days else untasked
        words = (labels[basis], component, why if equipment in planned else "")
        yield Due(
            f"{equipment}-{basis}", day, " · ".join(filter(None, words)), address.format(assessment), equipment, tag
        )


def with_staleness(source: str, title: str, *, is_stale: bool) -> str:
    """Added as a date is shown, and not stored, because one edit of a site can make every assessment stale."""
    return " · ".join([title, _("stale assessment")]) if is_stale and source == "assessments" else title


def _work(kind: str) -> str:
    return "thickness" if kind in Task.MEASURING else kind


def _open_work(scope: Scope) -> dict[tuple[int, str], list[tuple[date, set[str]]]]:
    """Dates and components, by equipment and work. A task that was put off with approval counts at its first date."""
    found = defaultdict(list)
    tasks = Task.objects.within(scope).filter(OPEN).exclude(kind__in=Task.LEGAL)
    columns = ("plan__equipment", "kind", "due_date", "computed_date", "places")
    for equipment, kind, due, computed, places in tasks.values_list(*columns):
        found[equipment, _work(kind)].append((min(due, computed or due), {each["component"] for each in places}))
    return found


def unapproved_remedies(scope: Scope) -> Iterator[Due]:
    """A wall that is too thin, or a risk that no inspection can hold, does not wait for its plan's approval."""
    tasks = Task.objects.within(scope).filter(kind__in=_REMEDIES)
    covering = tasks.filter(OPEN, plan__equipment=OuterRef("plan__equipment"), kind=OuterRef("kind"))
    pending = tasks.filter(
        ~Exists(covering.filter(places=OuterRef("places"), due_date__lte=OuterRef("due_date"))),
        plan__state__in=Plan.PENDING,
        plan__equipment__retired_date=None,
    )
    for task in listed(pending):
        equipment, components = task.plan.equipment, ", ".join(task.components)
        title = " · ".join(filter(None, [Wording(task).title, Truncator(components).chars(_LONGEST_TITLE)]))
        key = f"{equipment.pk}-{task.kind}-{task.criterion}-{components}"
        yield Due(key, task.due_date, title, task.get_absolute_url(), equipment.pk, equipment.tag)


def open_findings(scope: Scope) -> Iterator[Due]:
    address = _addresses("finding-detail")
    rows = Finding.objects.within(scope).filter(closed_date=None).exclude(due_date=None)
    columns = ("pk", "due_date", "description", "equipment", "equipment__tag", "owner")
    for pk, day, description, equipment, tag, owner in rows.values_list(*columns):
        title = Truncator(" ".join(description.split())).chars(_LONGEST_TITLE)
        yield Due(str(pk), day, title, address.format(pk), equipment, tag, assignee_id=owner)


def _addresses(route: str) -> str:
    """A pattern for an id: reversing a route for each row would take longer than all the rest."""
    return reverse(route, args=[0]).replace("/0/", "/{}/")
