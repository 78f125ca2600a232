"""The questions, put to a stored assessment. Nothing here writes."""

from collections.abc import Callable
from copy import copy

from django.db.models import QuerySet

from apps.core.rights import Actor
from apps.core.warnings import Notice
from apps.rbi.deadlines import deadlines
from apps.rbi.models import Assessment
from apps.whatif.facts import refusal_of
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi import scenarios


def what_if(assessment: Assessment, scenario: Json) -> Json:
    """The engine's answer, with every date of both sides. Raises InputError."""
    answer = scenarios.what_if(assessment.input, scenario, assessment.thickness)
    for side, walls in (("baseline", assessment.thickness), ("scenario", answer.pop("thickness"))):
        answer[side]["deadlines"] = [
            {"basis": each.basis, "date": each.date.isoformat(), "component": each.component or None}
            for each in deadlines(answer[side], walls)
        ]
    return answer


def notices_of(assessment: Assessment, outlook: Json) -> list[Notice]:
    """A scenario's warnings, with the assessment's own about the records."""
    imagined = copy(assessment)
    imagined.result = {"warnings": outlook["warnings"]}
    return imagined.notices()


def remedies(assessment: Assessment, basis_of: Callable[[Json], str] | None = None) -> list[Json]:
    return scenarios.remedies(assessment.input, assessment.result, assessment.thickness, basis_of)


def sensitivity(assessment: Assessment) -> Json:
    return scenarios.sensitivity(assessment.input, assessment.result, refusal_of)


def others(assessment: Assessment, actor: Actor) -> QuerySet[Assessment]:
    """Those that it can be compared with, the latest first."""
    same = Assessment.objects.visible_to(actor).filter(equipment=assessment.equipment_id)
    found: QuerySet[Assessment] = same.exclude(pk=assessment.pk).order_by("-rbi_date", "-pk")
    return found


def usual_other(assessment: Assessment, actor: Actor) -> Assessment | None:
    """The one just before it; for the first of all, the one just after."""
    day, rest = assessment.rbi_date, others(assessment, actor)
    return rest.filter(rbi_date__lte=day).exclude(rbi_date=day, pk__gt=assessment.pk).first() or rest.last()


def comparison(one: Assessment, other: Assessment) -> Json:
    """Always from the earlier to the later."""
    earlier, later = sorted((one, other), key=lambda each: (each.rbi_date, each.pk))
    names = {each["id"]: each["name"] for each in later.records["components"]}
    renamed = {each["name"]: names[each["id"]] for each in earlier.records["components"] if each["id"] in names}
    answer = scenarios.compare(_stored(earlier), _stored(later), renamed, refusal_of)
    for side, each in (("before", earlier), ("after", later)):
        answer[side] |= {
            "assessment": each.pk,
            "rbi_date": each.input["rbi_date"],
            "software_version": each.software_version,
        }
    return answer


def _stored(assessment: Assessment) -> Json:
    return {"input": assessment.input, "result": assessment.result}
