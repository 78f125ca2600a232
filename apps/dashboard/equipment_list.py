"""A site's equipment with where each stands."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Case, F, Q, QuerySet, When
from django.db.models.functions import Coalesce, Least
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.compliance.labels import DATE_KINDS
from apps.compliance.listing import listed_as, listing_refresh
from apps.core.tables import UNBROKEN, DayColumn, NumberColumn, RecordTable, SearchFilter
from apps.core.views.lists import ListPage
from apps.equipment.models import CorrosionLoop, Equipment, Unit
from apps.plans.queries import with_deferral
from apps.rbi.deadlines import NEVER_BACKDATED
from apps.rbi.labels import RISK_LEVELS
from apps.rbi.matrix import matrix_of
from apps.rbi.models import Assessment
from apps.rbi.tables import RiskColumn
from apps.rbi.to_review import to_review, with_mark

CURRENT = "standing__assessment__"
STATES = {
    "overdue": _("Overdue"),
    "thin": _("Below minimum"),
    "review": _("To review"),
    "stale": _("Stale"),
    "unassessed": _("Not assessed"),
    "retired": _("Retired"),
}


def _missed_unassessed_or_device() -> Q:
    """The dates that no assessment watches. Call `listing_refresh` first."""
    return Q(listed_standing__devices__lt=timezone.localdate()) | (Q(standing__assessment=None) & listed_as("overdue"))


def with_missed_date(equipment: QuerySet[Any]) -> QuerySet[Any]:
    """Adds `missed_date`, the earliest of those, or None."""
    today = timezone.localdate()
    earliest = Least(*(Coalesce(f"listed_standing__{kind}", today) for kind in (*DATE_KINDS, "devices")))
    missed = Case(
        When(Q(standing__assessment=None) & listed_as("overdue"), earliest),
        When(listed_standing__devices__lt=today, then="listed_standing__devices"),
    )
    marked: QuerySet[Any] = equipment.annotate(missed_date=missed)
    return marked


def in_state(state: str) -> Q:
    """Retired equipment is in no other state."""
    if state == "retired":
        return ~Q(retired_date=None)
    if state == "review":
        return to_review()
    conditions = {
        "overdue": Q(standing__due_date__lt=timezone.localdate())
        | Q(
            standing__due_date__lte=F(f"{CURRENT}rbi_date"),
            standing__due_basis__in=NEVER_BACKDATED,
        )
        | _missed_unassessed_or_device(),
        "thin": Q(standing__has_thin_wall=True),
        "stale": Q(standing__is_stale=True),
        "unassessed": Q(standing__assessment=None),
    }
    return Q(retired_date=None) & conditions.get(state, Q())


def with_standing(equipment: QuerySet[Equipment]) -> QuerySet[Equipment]:
    unread = [f"{CURRENT}{name}" for name in Assessment.DOCUMENTS]
    return with_deferral(with_mark(equipment)).select_related("unit", "standing__assessment").defer(*unread)


class EquipmentTable(RecordTable):
    exported, leading = Equipment, ("tag", "name", "kind", "unit")

    tag = tables.Column(_("Tag"), linkify=True, attrs=UNBROKEN)
    name = tables.Column(_("Name"))
    unit = tables.Column(_("Unit"), linkify=True, order_by="unit__name")
    risk = RiskColumn(CURRENT)
    pof = NumberColumn(_("Probability"), f"{CURRENT}pof_per_year", digits=3)
    due_date = DayColumn(_("Due next"), "standing__due_date")
    due_basis = tables.Column(_("Ruled by"), accessor="standing__due_basis")
    state = tables.TemplateColumn(template_name="dashboard/states.html", verbose_name=_("State"), orderable=False)


class EquipmentFilter(SearchFilter):
    search_fields = ["tag", "name"]
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=Unit.objects.all())
    loop = django_filters.ModelChoiceFilter(label=_("Corrosion loop"), queryset=CorrosionLoop.objects.all())
    risk = django_filters.ChoiceFilter(f"{CURRENT}risk_level", label=_("Risk"), choices=list(RISK_LEVELS.items()))
    cell = django_filters.ChoiceFilter(
        label=_("Cell"), choices=[(cell.name, cell.name) for row in matrix_of([]) for cell in row], method="in_cell"
    )
    state = django_filters.ChoiceFilter(
        label=_("State"), choices=list(STATES.items()), empty_label=_("In service"), method="unfiltered"
    )

    def in_cell(self, queryset: QuerySet[Any], _name: str, cell: str) -> QuerySet[Any]:
        return queryset.filter(
            standing__assessment__probability_category=cell[0],
            standing__assessment__consequence_category=cell[1].lower(),
        )

    def unfiltered(self, queryset: QuerySet[Any], _name: str, _state: str) -> QuerySet[Any]:
        return queryset

    def filter_queryset(self, queryset: QuerySet[Any]) -> Any:
        # Here and not in a method: django-filter skips a blank choice, which must still hide retired equipment.
        return super().filter_queryset(queryset).filter(in_state(self.form.cleaned_data["state"]))


class EquipmentList(ListPage):
    listed = Equipment
    table_class = EquipmentTable
    filter_class = EquipmentFilter
    add_label = _("Add equipment")
    import_kind = "equipment"
    empty_text = _("Add a vessel, a column, an exchanger shell, a filter or a line. A guided form leads the way.")

    def get_queryset(self) -> Any:
        listing_refresh(self.record)
        return with_missed_date(with_standing(super().get_queryset()))
