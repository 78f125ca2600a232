"""The mark “to review”: something happened that an assessment did not assume. It never alters the assessment.

No assessment reads samples, so assessing again says nothing about an excursion. Only an engineer's answer clears it.
"""

from collections.abc import Collection, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Exists, ExpressionWrapper, OuterRef, Q, QuerySet, TextField, Value
from django.db.models.fields import BooleanField, DateField
from django.db.models.functions import Cast, Coalesce, Concat
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.core.rights import Actor
from apps.core.services import record_save
from apps.equipment.models import Component, Equipment
from apps.rbi.models import Assessment, Standing
from apps.windows.models import AnsweredCause, Excursion, RaisedCause, ReviewAnswer
from apps.windows.queries import calling_for_review

_TEMPLATES = {
    "critical": gettext_noop("{window}: a critical excursion from {time}, with a peak of {peak}."),
    "outlasted": gettext_noop("{window}: a standard excursion from {time} outlasted its time to respond."),
    "repeated": gettext_noop("{window}: the standard excursion from {time} makes three in 12 months."),
}
_WITHDRAWN = gettext_noop(
    "{window}: an excursion from {time}, with a peak of {peak}, called for a review before samples or limits changed."
)


class Cause(NamedTuple):
    key: str
    template: str
    parameters: dict[str, Any]
    url: str
    # When it arose; None for one that a new assessment takes back by itself.
    since: datetime | None = None

    @property
    def message(self) -> str:
        return str(self.answered())

    def answered(self, **links: Any) -> AnsweredCause:
        return AnsweredCause(key=self.key, template=self.template, parameters=self.parameters, **links)


def _unanswered(causes: QuerySet[Any], equipment: Any) -> QuerySet[Any]:
    """`equipment` is an id, or a reference to one as seen from inside a subquery of `causes`."""
    return causes.exclude(Exists(AnsweredCause.objects.filter(answer__equipment=equipment, key=OuterRef("key"))))


def _excursions(equipment: Any, inner: Any, loop: Any, in_service: Any) -> QuerySet[Any]:
    """Those that reach an equipment and await its answer. `inner` is `equipment` as a deeper subquery refers to it."""
    own_loops = Component.objects.filter(equipment=inner, retired_date=None).values("loop")
    reach = Q(window__equipment=equipment) | Q(window__loop__in=own_loops)
    key = Concat(
        Value("excursion:"),
        Cast("pk", TextField()),
        Value(":"),
        Cast("revision", TextField()),
        output_field=TextField(),
    )
    excursions = Excursion.objects.filter(
        calling_for_review(),
        reach if loop is None else reach | Q(window__loop=loop),
        Q(ended_at=None) | Q(ended_at__date__gte=Coalesce(in_service, date.min, output_field=DateField())),
    )
    return _unanswered(excursions.annotate(key=key), inner)


def to_review() -> Q:
    """The condition on equipment whose current assessment bears the mark."""
    inner = OuterRef(OuterRef("pk"))
    excursions = _excursions(OuterRef("pk"), inner, OuterRef("loop"), OuterRef("in_service_date"))
    raised = _unanswered(RaisedCause.objects.filter(equipment=OuterRef("pk")), inner)
    return Q(retired_date=None, standing__assessment__isnull=False) & Q(Exists(excursions) | Exists(raised))


def may_have_causes() -> Q:
    """True wherever `to_review` is, and worked out once for a whole site: put first, it spares most of that work."""
    excursions = Excursion.objects.filter(calling_for_review())
    return Q(Exists(excursions)) | Q(pk__in=RaisedCause.objects.values("equipment"))


def with_mark(equipment: QuerySet[Any]) -> QuerySet[Any]:
    marked: QuerySet[Any] = equipment.annotate(is_to_review=ExpressionWrapper(to_review(), BooleanField()))
    return marked


def assessments_with_mark(assessments: QuerySet[Any]) -> QuerySet[Any]:
    current = Equipment.objects.filter(to_review(), standing__assessment=OuterRef("pk"))
    marked: QuerySet[Any] = assessments.annotate(is_to_review=Exists(current))
    return marked


def causes_of(assessment: Assessment | None) -> list[Cause]:
    """What awaits an answer, the latest excursion first. Only the current assessment is watched."""
    if not assessment or not assessment.is_current or assessment.equipment.retired_date:
        return []
    equipment = assessment.equipment
    excursions = _excursions(equipment.pk, equipment.pk, equipment.loop_id, Value(equipment.in_service_date))
    raised = _unanswered(RaisedCause.objects.filter(equipment=equipment), equipment.pk)
    return [
        *(Cause(each.key, each.template, each.parameters, equipment.url(each.page), each.since) for each in raised),
        *map(_cause_of, excursions.select_related("window")),
    ]


def _cause_of(excursion: Any) -> Cause:
    window = excursion.window
    parameters = {
        "window": [window.parameter, window.name, window.tag],
        "time": excursion.started_at.isoformat(),
        "peak": [excursion.peak_value, window.unit],
    }
    template = _WITHDRAWN if excursion.is_withdrawn else _TEMPLATES[excursion.review_cause]
    return Cause(excursion.key, template, parameters, excursion.get_absolute_url(), excursion.review_from)


def sharing(equipment: Equipment, keys: Collection[str]) -> QuerySet[Equipment]:
    """The site's other equipment that one of these excursions marks."""
    inner = OuterRef(OuterRef("pk"))
    excursions = _excursions(OuterRef("pk"), inner, OuterRef("loop"), OuterRef("in_service_date"))
    others = equipment.site.equipment.exclude(pk=equipment.pk).filter(
        retired_date=None, standing__assessment__isnull=False
    )
    return others.filter(Exists(excursions.filter(key__in=keys)))


@transaction.atomic
def review_answer(
    *, actor: Actor, equipment: Sequence[Equipment], keys: Collection[str], conclusion: str, reason: str
) -> list[ReviewAnswer]:
    """Answer the causes that the engineer saw, for each equipment. The first must have them all."""
    answers = []
    for each in equipment:
        if not each.allows(actor, ReviewAnswer.write_right):
            raise PermissionDenied
        standing = Standing.objects.select_for_update().get(pk=each.pk)
        causes = [cause for cause in causes_of(standing.assessment) if cause.key in keys]
        if not causes or (each == equipment[0] and len(causes) != len({*keys})):
            text = _("These are not the causes that await an answer for {equipment}. Look at them again.")
            raise ValidationError({"causes": text.format(equipment=each)})
        if conclusion == "reassessed" and not _is_assessed_since(standing, causes):
            text = _("{equipment} has no up-to-date assessment made since. Assess it first.")
            raise ValidationError({"conclusion": text.format(equipment=each)})
        answer = ReviewAnswer(equipment=each, created_by_id=actor.pk, conclusion=conclusion, reason=reason)
        answers.append(record_save(actor=actor, record=answer))
        AnsweredCause.objects.bulk_create(cause.answered(answer=answer) for cause in causes)
    return answers


def _is_assessed_since(standing: Standing, causes: list[Cause]) -> bool:
    assert standing.assessment
    made, day = standing.confirmed_at or standing.assessment.created_at, standing.assessment.rbi_date
    return not standing.is_stale and all(
        each.since and made > each.since and day >= each.since.date() for each in causes
    )
