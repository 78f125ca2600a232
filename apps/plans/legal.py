"""What the law asks of an equipment today, whatever its plan said."""

from datetime import date

from apps.compliance.dossier import Dossier
from apps.compliance.rules import rules_of
from apps.inspections.models import Inspection
from apps.plans.models import Task

INSPECTION_KINDS = {"regulation": ("regulatory", "requalification"), "requalification": ("requalification",)}


def dates_in_force(dossier: Dossier) -> dict[str, date]:
    """By the kind of task."""
    return {each.kind: each.date for each in rules_of(dossier.equipment.site).dates(dossier) if each.kind in Task.LEGAL}


def is_proven(task: Task, inspection: Inspection | None, dossier: Dossier) -> bool:
    """Whether the report is signed, and the rules count work of that kind since the task's first day."""
    kinds, start = INSPECTION_KINDS[task.duty], task.first_day
    if not (inspection and inspection.signed_date and inspection.kind in kinds and inspection.date >= start):
        return False
    return any(day >= start for kind in kinds for day in dossier.dates_of(kind))
