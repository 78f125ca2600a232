"""Making an assessment."""

from collections.abc import Callable
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext_noop

from apps.core.models import Change
from apps.core.rights import Right
from apps.core.services import change_log
from apps.equipment.models import Equipment
from apps.equipment.obstacles import BlockedError, Obstacle
from apps.jobs.models import Job
from apps.rbi.inputs.study import Study, gather
from apps.rbi.legal import dates_settle, list_columns
from apps.rbi.matrix import risk_rank
from apps.rbi.models import Assessment, Standing
from apps.rbi.staleness import mark_later_records
from pressureguard import __version__
from pressureguard.engine import calculate
from pressureguard.engine.inputs import Json

STAGES = (
    gettext_noop("Reading the records and analysing thickness"),
    gettext_noop("Computing the risk every half year"),
    gettext_noop("Storing the assessment and drafting the plan"),
)
KEPT_CHANGING = gettext_noop("Its records kept changing while it was being assessed. Run the job again.")
_TRIES = 3

# Sent inside the storing transaction with `assessments`: those of a batch that became their equipment's current one.
assessments_became_current = Signal()


def assessment_make(
    *, job: Job, equipment_id: int, day: date, planned_date: date | None, on_stage: Callable[[int], None]
) -> Assessment:
    """Assess one equipment for `job`, once however often it is called. Raises BlockedError."""
    permitted = Equipment.objects.permitted(job.created_by, Right.ENGINEER).filter(pk=equipment_id)
    for _try in range(_TRIES):
        on_stage(0)
        version = Standing.objects.values_list("facts_version", flat=True).filter(pk=equipment_id).first()
        equipment = permitted.select_related("unit", "site", "loop").first()
        if equipment is None:
            raise PermissionDenied
        if done := job.assessments.filter(equipment=equipment).first():
            return done
        study = gather(equipment, day, planned_date)
        on_stage(1)
        assessment = _assessment(job, study, calculate("rbi", study.input))
        on_stage(2)
        with transaction.atomic():
            standing = Standing.objects.select_for_update().get(pk=equipment_id)
            if standing.facts_version == version and not job.assessments.filter(equipment=equipment).exists():
                return _store(assessment, standing)
    raise BlockedError([Obstacle.at(permitted.get(), template=KEPT_CHANGING, page="detail")])


def _store(assessment: Assessment, standing: Standing) -> Assessment:
    assessment.save()
    change_log(actor=assessment.created_by, record=assessment, action=Change.Action.CREATED)
    # Running an old date again must not push aside what is known of a later one.
    if standing.assessment is None or standing.assessment.rbi_date <= assessment.rbi_date:
        standing.assessment = assessment
        standing.is_stale = mark_later_records(assessment)
        # Born stale, it has not seen the later readings, and so cannot lift their alarm.
        standing.has_thin_wall = (standing.has_thin_wall and standing.is_stale) or any(
            each["probability"]["below_minimum_thickness"] for each in assessment.result["components"]
        )
        standing.legal_due_date, standing.due_date = assessment.legal_due_date, assessment.due_date
        standing.due_basis = assessment.due_basis
        standing.save()
        if standing.is_stale or assessment.equipment.article_46:
            dates_settle(Equipment.objects.filter(pk=assessment.equipment_id))
            standing.refresh_from_db(fields=["legal_due_date", "due_date", "due_basis"])
        assessments_became_current.send(Assessment, assessments=[assessment])
    return assessment


def _assessment(job: Job, study: Study, result: Json) -> Assessment:
    thickness = study.thickness()
    riskiest = max(result["components"], key=risk_rank)
    return Assessment(
        equipment=study.equipment,
        job=job,
        created_by=job.created_by,
        software_version=__version__,
        input=study.input,
        result=result,
        thickness=thickness,
        records=study.records(),
        cautions=study.cautions(),
        rbi_date=date.fromisoformat(result["rbi_date"]),
        outcome=result["outcome"],
        risk_level=result["risk_level"],
        riskiest_component=riskiest["name"],
        probability_category=riskiest["probability"]["pof_category"],
        consequence_category=riskiest["consequence"]["categories"]["overall"],
        pof_per_year=riskiest["probability"]["pof_per_year"],
        next_inspection_date=date.fromisoformat(result["next_inspection_date"]),
        **list_columns(result, thickness, study.dossier),
    )
