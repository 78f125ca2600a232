from typing import Any

import django_filters
from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.rights import Right
from apps.core.tables import SearchFilter, count_of, tag_search, text_search
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import AddPage, DetailPage, EditPage, FormPage
from apps.equipment import tables
from apps.equipment.forms.components import ComponentGrid, ReplacementForm
from apps.equipment.forms.equipment import DECREE, EQUIPMENT_SECTIONS, CopyForm, NewEquipmentForm, ServiceForm
from apps.equipment.labels.construction import COMPONENT_KINDS
from apps.equipment.labels.materials import ORIGINS
from apps.equipment.models import Component, CorrosionLoop, Equipment, Location, Unit
from apps.equipment.models.design import ORIGIN_FIELDS
from apps.equipment.proposals import proposed_components
from apps.equipment.proposing import ProposingPage
from apps.equipment.services import component_replace, equipment_copy
from apps.equipment.strengths import strength_notices


class UnitList(ListPage):
    listed = Unit
    table_class = tables.UnitTable
    import_kind = "units"
    add_label = _("Add a unit")
    empty_text = _("A unit is an area of the site, with the people who work in it. Add one, then its equipment.")


class LoopList(ListPage):
    listed = CorrosionLoop
    table_class = tables.LoopTable
    import_kind = "loops"
    add_label = _("Add a corrosion loop")
    empty_text = _("A corrosion loop states a fluid and its chemistry once, for all equipment in that service.")


class ComponentFilter(SearchFilter):
    search_fields = ["name", "description", "equipment__tag"]
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=list(COMPONENT_KINDS.items()))

    def search(self, queryset: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        """Most searches are for a tag, which needs no join with every component."""
        is_in_own = tag_search(Component.objects.all(), ["name", "description"], text).exists()
        return text_search(queryset, self.search_fields if is_in_own else ["equipment__tag"], text)


class SiteComponentList(ListPage):
    listed = Component
    related = ("equipment", "loop")
    table_class = tables.ComponentTable
    filter_class = ComponentFilter
    import_kind = "equipment"
    empty_text = _("Each shell, head and nozzle is assessed on its own. Add them from the drawings.")

    def get_queryset(self) -> Any:
        counted = super().get_queryset().annotate(location_count=count_of(Location.objects.all(), "component"))
        return counted.prefetch_related("locations").order_by("equipment__tag", "pk")


class ComponentList(SiteComponentList):
    template_name = "equipment/components.html"
    is_tab = True
    hidden_columns = ("equipment",)
    add_label = _("Add components")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(notices=strength_notices(self.record), **kwargs)


class DesignPage(DetailPage[Any]):
    """The facts of an equipment or a component, with the doubts about its strengths."""

    template_name = "equipment/design.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        origins = [self.record.stating(name) for name in ORIGIN_FIELDS]
        from_library = [
            (self.model._meta.get_field(name).verbose_name, ORIGINS[origin])
            for (name, origin_field), source in zip(ORIGIN_FIELDS.items(), origins, strict=True)
            if (origin := getattr(source, origin_field, ""))
        ]
        return super().get_context_data(notices=strength_notices(self.record), from_library=from_library, **kwargs)


class ProposingAddPage(ProposingPage, AddPage):
    pass


class ProposingEditPage(ProposingPage, EditPage[Any]):
    pass


class NewEquipmentPage(ProposingAddPage):
    template_name = "equipment/guided.html"
    form_class = NewEquipmentForm
    title = _("Add equipment")
    submit_label = _("Save and continue")
    done_message = ""
    extra_context = {"step": 1}

    def submit(self, form: NewEquipmentForm) -> str:
        return reverse("component-add", args=[form.store().pk], query={"guided": 1})


class ComponentGridPage(RecordPage[Equipment]):
    template_name = "equipment/component_grid.html"
    right = Right.ENGINEER
    title = _("Add components")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        proposed = [] if self.record.components.exists() else proposed_components(self.record)
        return self.show(self.grid(initial=proposed))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        grid = self.grid(data=request.POST)
        if not grid.is_valid():
            return self.show(grid)
        with transaction.atomic():
            added = [row.store() for row in grid.filled()]
        if "guided" in request.GET:
            return redirect(self.record.url("service"))
        messages.success(request, _("Components added: {count}.").format(count=len(added)))
        return redirect(self.record.url("components"))

    def grid(self, **options: Any) -> Any:
        return ComponentGrid(form_kwargs={"actor": self.actor, "scope": self.record}, **options)

    def show(self, grid: Any) -> HttpResponse:
        step = 2 if "guided" in self.request.GET else 0
        return self.render_to_response(self.get_context_data(grid=grid, step=step, form=grid.empty_form))


class ServicePage(ProposingEditPage):
    template_name = "equipment/guided.html"
    form_class = ServiceForm
    title = _("Service conditions")
    submit_label = _("Save and finish")
    extra_context = {"step": 3}


class CopyPage(FormPage[Equipment]):
    right = Right.ENGINEER
    form_class = CopyForm
    title = _("Copy")
    submit_label = _("Copy")
    done_message = _("Copied. Check the facts that differ from the original.")

    def form_options(self) -> dict[str, Any]:
        blank = Equipment(unit=self.record.unit, site=self.record.site)
        return {"instance": blank, "actor": self.actor, "scope": self.record}

    def submit(self, form: CopyForm) -> str:
        return equipment_copy(actor=self.actor, original=self.record, **form.cleaned_data).get_absolute_url()


class ReplacePage(FormPage[Component]):
    right = Right.ENGINEER
    form_class = ReplacementForm
    title = submit_label = _("Replace")

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"furnished_thickness_mm": self.record.furnished_thickness_mm}}

    def submit(self, form: ReplacementForm) -> str:
        day, thickness = form.cleaned_data["date"], form.cleaned_data["furnished_thickness_mm"]
        return component_replace(
            actor=self.actor, old=self.record, day=day, furnished_thickness_mm=thickness
        ).get_absolute_url()


class DataSheetPage(DesignPage):
    is_tab = True
    title = _("Data sheet")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.sections = [each for each in EQUIPMENT_SECTIONS if each is not DECREE or self.record.is_under_decree]
        return super().get_context_data(**kwargs)
