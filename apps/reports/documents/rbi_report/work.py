"""Sections 10 and 11: the next inspection, and the operating windows as they stand when printed."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.grids import Column, Grid, alarm
from apps.plans.drafting import tasks_of
from apps.plans.summary import basis_of
from apps.plans.wording import Wording
from apps.rbi.deadlines import next_basis
from apps.rbi.labels import DUE_BASES
from apps.rbi.models import Assessment
from apps.rbi.verdict import verdict_of
from apps.reports.claims import Claims
from apps.reports.documents.rbi_report.damage import named
from apps.reports.rates import rate_notes
from apps.windows.labels import MECHANISMS
from apps.windows.models import Window
from apps.windows.models.windows import Level
from apps.windows.queries import reaching


def section(assessment: Assessment) -> dict[str, Any]:
    """The tasks are drafted afresh from the assessment: those of its plan may have been adjusted since."""
    drafted, claims, count = tasks_of(assessment), Claims(assessment), len(assessment.thickness)
    claims.bring_forward(drafted)
    tasks = [Wording(task) for task in sorted(drafted, key=lambda task: task.current_due_date)]
    notes = rate_notes(assessment, drafted)
    notes |= {task.number: claims.notes[task.kind] for task in drafted if task.kind in claims.claimed}
    graded = defaultdict(list)
    for words in tasks:
        if words.aim:
            graded[words.aim, *words.notes].append(words)
    return {
        "verdict": verdict_of(assessment),
        "claims": claims,
        "deadlines": claims.deadlines,
        "next_inspection_basis": DUE_BASES[next_basis(assessment.result)],
        "basis": basis_of(assessment),
        "tasks": _tasks(tasks, count, notes),
        "techniques": [
            (named(list(dict.fromkeys(name for words in alike for name in words.task.components)), count), alike[0])
            for alike in graded.values()
        ],
        "windows": _windows(assessment),
    }


def _tasks(tasks: list[Wording], count: int, notes: dict[int, str]) -> Grid:
    columns = [
        *(Column(_("Due date"), width=10), Column(_("Task"), width=20), Column(_("Components"), width=15)),
        *(Column(_("Why")), Column(_("Interval"), "interval_years", 9, 3)),
    ]
    rows = [
        [
            *(words.task.current_due_date, "\n".join(filter(None, [words.title, words.aim]))),
            named(words.task.components, count) if words.task.places else None,
            " ".join(
                filter(None, [words.why, words.task.criterion and words.instruction, notes.get(words.task.number)])
            ),
            words.task.interval_years,
        ]
        for words in tasks
    ]
    return Grid(_("Tasks and frequency"), columns, rows)


def _windows(assessment: Assessment) -> Grid:
    columns = [
        *(Column(_("Parameter"), width=18), Column(_("Limits and response"))),
        *(Column(_("Mechanisms guarded"), width=20), Column(_("Last sample"), width=15), Column(_("State"), width=11)),
    ]
    rows = [
        [
            str(window),
            "\n".join(_level(window, level) for level in window.levels),
            ", ".join(str(MECHANISMS[name]) for name in window.mechanisms),
            f"{window.written(window.last_value)}\n{formats.moment(window.last_taken_at)}"
            if window.last_taken_at
            else "",
            alarm(window.status_label, window.status in ("critical", "standard")),
        ]
        for window in Window.objects.filter(reaching(assessment.equipment), is_retired=False)
    ]
    return Grid(_("Operating windows"), columns, rows)


def _level(window: Window, level: Level) -> str:
    sides = (("<", level.low), (">", level.high))
    beyond = " / ".join(f"{sign} {window.written(limit)}" for sign, limit in sides if limit is not None)
    within = "" if level.response_hours is None else formats.quantity(level.response_hours, "response_hours", None)
    return " — ".join(filter(None, [f"{level.label} {beyond}", level.action, level.owner, within]))
