from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.tables import UNBROKEN, DayColumn, SearchFilter, Table
from apps.equipment.models import CorrosionLoop, Equipment, Unit
from apps.equipment.models.damage import CO2, SUBJECTS
from apps.reviews import labels
from apps.reviews.factors import SCREENED
from apps.reviews.models import Decision
from apps.reviews.review import Review

STATUS_BADGES = {"complete": "ok", "changed": "overdue", "to_decide": "flag", "facts_missing": "flag"}
_FACTORS = {name: label for name, label in SUBJECTS.items() if name != CO2}


class ReviewFilter(SearchFilter):
    search_fields = ["tag", "name"]
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=Unit.objects.all())
    loop = django_filters.ModelChoiceFilter(label=_("Corrosion loop"), queryset=CorrosionLoop.objects.all())
    status = django_filters.ChoiceFilter(label=_("State"), choices=list(labels.STATUSES.items()), method="with_status")
    lacking = django_filters.ChoiceFilter(
        label=_("Active, without facts"),
        choices=[("any", _("Any mechanism")), *_FACTORS.items()],
        method="with_lacking",
    )

    def with_status(self, queryset: QuerySet[Equipment], _name: str, status: str) -> QuerySet[Equipment]:
        return queryset.filter(pk__in=[each.pk for each in queryset.iterator(500) if Review(each).status == status])

    def with_lacking(self, queryset: QuerySet[Equipment], _name: str, asked: str) -> QuerySet[Equipment]:
        wanted = {SCREENED[name] for name in _FACTORS if asked in ("any", name)}
        decided = Decision.objects.filter(equipment=OuterRef("pk"), mechanism__in=wanted, state="active")
        reviews = map(Review, queryset.filter(Exists(decided)).iterator(500))
        lacking = (each for each in reviews if any(damage.mechanism in wanted for damage in each.lacking_facts))
        return queryset.filter(pk__in=[each.equipment.pk for each in lacking])


class _ReviewColumn(tables.Column):
    """Worked out for the rows that are shown, and so not for sorting."""

    def __init__(self, label: Any) -> None:
        super().__init__(label, accessor="pk", orderable=False)


class ReviewTable(Table):
    tag = tables.Column(_("Equipment"), linkify=lambda record: record.url("review"), attrs=UNBROKEN)
    unit = tables.Column(_("Unit"), order_by="unit__name")
    loop = tables.Column(_("Corrosion loop"), order_by="loop__name")
    status = _ReviewColumn(_("State"))
    active = _ReviewColumn(_("Active mechanisms"))
    lacking = _ReviewColumn(_("Active, without facts"))
    proposed = _ReviewColumn(_("Awaiting a decision"))
    last_decision = DayColumn(_("Last decision"), "last_decided_at")

    _latest: Review | None = None

    def _review(self, equipment: Equipment) -> Review:
        if self._latest is None or self._latest.equipment != equipment:
            self._latest = Review(equipment)
        return self._latest

    def render_status(self, record: Equipment) -> str:
        review = self._review(record)
        return format_html(
            '<span class="badge {}">{}</span>', STATUS_BADGES.get(review.status, ""), review.status_label
        )

    def value_status(self, record: Equipment) -> str:
        return self._review(record).status_label

    def render_active(self, record: Equipment) -> str:
        return ", ".join(each.label for each in self._review(record).active) or formats.BLANK

    def render_lacking(self, record: Equipment) -> str:
        return ", ".join(each.label for each in self._review(record).lacking_facts) or formats.BLANK

    def render_proposed(self, record: Equipment) -> int:
        review = self._review(record)
        return len({*review.proposed, *review.outdated})
