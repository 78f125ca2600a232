"""From a study and its result to the stored assessment and its equipment's standing, for a batch at a time."""

from collections.abc import Mapping, Sequence
from datetime import date
from hashlib import sha256

from django.utils import timezone

from apps.compliance.dossier import Dossier
from apps.core.fields import json_bytes
from apps.core.models import Change
from apps.core.services import change_of, changes_log
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.rbi.inputs.study import Study
from apps.rbi.legal import LIST_COLUMNS, dates_settle, list_columns
from apps.rbi.matrix import risk_rank
from apps.rbi.models import Assessment, StaleMark, Standing
from apps.rbi.staleness import mark_later_records
from pressureguard import __version__
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_SETTLED = ["assessment", "is_stale", "has_thin_wall", "confirmed_at", "refused_date", *LIST_COLUMNS]


def opened(job: Job, study: Study, audit_id: int | None) -> Assessment:
    """All that is known before the engine runs, which is enough to tell whether it need run.

    Its report names the site's adopted audit, so a new audit counts as a change even if it gave the same score.
    """
    read = {
        "software_version": __version__,
        "input": study.input,
        "thickness": study.thickness(),
        "records": study.records(),
        "cautions": study.cautions(),
    }
    planned = study.input.get("planned_date")
    return Assessment(
        equipment=study.equipment,
        job=job,
        created_by=job.created_by,
        fingerprint=sha256(json_bytes([read, audit_id])).hexdigest(),
        rbi_date=study.dossier.day,
        chosen_planned_date=planned and date.fromisoformat(planned),
        **read,
    )


def complete(assessment: Assessment, result: Json, dossier: Dossier) -> None:
    riskiest = max(result["components"], key=risk_rank)
    columns = {
        "result": result,
        "outcome": result["outcome"],
        "risk_level": result["risk_level"],
        "riskiest_component": riskiest["name"],
        "probability_category": riskiest["probability"]["pof_category"],
        "consequence_category": riskiest["consequence"]["categories"]["overall"],
        "pof_per_year": riskiest["probability"]["pof_per_year"],
        "next_inspection_date": date.fromisoformat(result["next_inspection_date"]),
    }
    for key in UPPER_LIMITS.values():
        values = [each["without_plan"][key][0] for each in result["components"]]
        columns[f"worst_{key}"] = None if None in values else max(values)
    for name, value in (columns | list_columns(result, assessment.thickness, dossier)).items():
        setattr(assessment, name, value)


def assessments_store(assessments: Sequence[Assessment], standings: Mapping[int, Standing]) -> list[Assessment]:
    """They share one date. Gives those that became current. The caller holds the locks on the standings."""
    if not assessments:
        return []
    day = assessments[0].rbi_date
    # Running an old date again must not push aside what is known of a later one.
    later = Standing.objects.filter(pk__in=standings, assessment__rbi_date__gt=day)
    outranked = set(later.values_list("pk", flat=True))
    Assessment.objects.bulk_create(assessments)
    created = Change.Action.CREATED
    changes_log([(each, change_of(actor=each.created_by, record=each, action=created)) for each in assessments])
    current = [each for each in assessments if each.equipment_id not in outranked]
    for each in current:
        standing = standings[each.equipment_id]
        standing.equipment, standing.assessment, standing.confirmed_at = each.equipment, each, None
        for name in LIST_COLUMNS:
            setattr(standing, name, getattr(each, name))
    _settle(current, standings)
    unsure = {each.equipment_id for each in current if each.is_stale or each.equipment.article_46}
    dates_settle(Equipment.objects.filter(pk__in=unsure))
    for pk, *values in Standing.objects.filter(pk__in=unsure).values_list("pk", *LIST_COLUMNS):
        vars(standings[pk]).update(zip(LIST_COLUMNS, values, strict=True))
    return current


def standings_confirm(standings: Sequence[Standing]) -> None:
    """Their assessments would come out the same, so a change that marked one was undone or did not bear on it."""
    now, by_id = timezone.now(), {each.pk: each for each in standings}
    Standing.objects.filter(pk__in=by_id).update(confirmed_at=now)
    for each in standings:
        each.confirmed_at = now
    marked = [each.assessment_id for each in standings if each.is_stale and each.assessment_id]
    StaleMark.objects.filter(assessment__in=marked).delete()
    _settle(list(Assessment.objects.filter(pk__in=marked).only("equipment", "rbi_date", "result")), by_id)


def _settle(current: Sequence[Assessment], standings: Mapping[int, Standing]) -> None:
    if not current:
        return
    stale = mark_later_records(current, current[0].rbi_date)
    settled = [standings[each.equipment_id] for each in current]
    for assessment, standing in zip(current, settled, strict=True):
        standing.is_stale, standing.refused_date = standing.pk in stale, None
        # Born stale, it has not seen the later readings, and so cannot lift their alarm.
        standing.has_thin_wall = (standing.has_thin_wall and standing.is_stale) or any(
            each["probability"]["below_minimum_thickness"] for each in assessment.result["components"]
        )
    # The rows exist. This writes them ten times faster than `bulk_update`.
    Standing.objects.bulk_create(settled, update_conflicts=True, unique_fields=["equipment"], update_fields=_SETTLED)
