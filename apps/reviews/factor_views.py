"""The form and the page of a damage factor's facts."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from apps.core.display import show
from apps.core.forms import RecordForm
from apps.core.rights import Right
from apps.core.views.base import RecordPage
from apps.core.views.records import DeletePage, FormPage
from apps.equipment.labels.corrosion import CRACKING
from apps.equipment.labels.damage import STEELS
from apps.equipment.models import Component, DamageFacts, Equipment
from apps.equipment.models.damage import CO2, FIELDS, INPUTS, SUBJECTS, default_of, facts_on, is_needed, offered
from apps.reviews.factor_display import factor_groups, form_address, source_of
from apps.reviews.factors import values_of
from apps.reviews.review import Review
from pressureguard.engine.limits import choices_of

_UNSTATED = "---------"
# What the method does without a value, where it has no default to show.
_WORKED_OUT = {
    "temperature_c": _("If left blank: the operating temperature."),
    "reference_temperature_c": _("If left blank: from the exemption curve and the yield strength."),
    "ph": _("If left blank: that of condensed water. Measure that of produced water."),
}


def introduction_of(mechanism: str) -> Any:
    if mechanism == CO2:
        return _(
            "An estimate for bare carbon or low-alloy steel wetted by free water. It replaces the loop's estimate on "
            "components that have no measured or chosen rate. It ignores H₂S, organic acids and top-of-line corrosion."
        )
    if mechanism in CRACKING:
        return _("An inspection graded for this mechanism lowers its damage factor. Thickness readings do not.")
    return _("No inspection lowers this damage factor: only a change of material, design or operation does.")


class DamageFactsForm(RecordForm):
    """Shows the fields of its record's mechanism, each with what a blank falls back on."""

    class Meta:
        model = DamageFacts
        exclude = ["equipment", "component", "mechanism"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        mechanism = self.instance.mechanism
        others = [name for name in self.fields if name == "note" or name not in self.base_fields]
        self.fields = {name: self.fields[name] for name in (*FIELDS[mechanism], *others)}
        self.introduction = introduction_of(mechanism)  # type: ignore[misc]
        if steel := self.fields.get("steel"):
            steels = [(code, STEELS[code]) for code in choices_of(INPUTS[mechanism], "steel")]
            steel.choices = [("", _UNSTATED), *steels]  # type: ignore[attr-defined]
        for name, text in self._fallbacks().items():
            field = self.fields[name]
            field.inherited = text  # type: ignore[attr-defined]
            if isinstance(field, forms.NullBooleanField):
                field.widget.choices = [("unknown", _UNSTATED), ("true", _("Yes")), ("false", _("No"))]

    def _fallbacks(self) -> dict[str, Any]:
        record = self.instance
        # A component that states nothing stands for the equipment.
        component = record.component or Component(equipment=record.equipment)
        above = [each for each in facts_on(component).get(record.mechanism, []) if each.component != record.component]
        held, texts = values_of(component, record.mechanism, above), dict[str, Any]()
        for name in FIELDS[record.mechanism]:
            field: Any = DamageFacts._meta.get_field(name)
            if name in held:
                text = _("If left blank: {value}, from {record}.")
                texts[name] = text.format(value=show(field, held[name].value), record=source_of(held[name]))
            elif (default := default_of(record.mechanism, name)) is not None:
                texts[name] = _("If left blank: {value}.").format(value=show(field, default))
            elif is_needed(record.mechanism, name):
                texts[name] = _("Needed to assess.")
            else:
                texts[name] = _WORKED_OUT.get(name, "")
        return texts


class FactsAddPage(FormPage[Equipment]):
    """`?mechanism=` names the form, and `&component=` makes it that of one component. Without, it lists the forms."""

    right = Right.ENGINEER
    form_class = DamageFactsForm

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self._mechanism is None:
            self.template_name = "reviews/factor_choice.html"
            links = [(SUBJECTS[name], form_address(self.record, name)) for name in offered(self.record)]
            return self.render_to_response(self.get_context_data(links=links))
        if stored := self.record.damage_facts.filter(mechanism=self._mechanism, component=self._component()).first():
            return redirect(stored.url("edit"))
        return super().get(request, *args, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return (super().post if self._mechanism else self.get)(request, *args, **kwargs)

    @property
    def _mechanism(self) -> str | None:
        return name if (name := self.request.GET.get("mechanism")) in offered(self.record) else None

    def _component(self) -> Component | None:
        if "component" not in self.request.GET:
            return None
        walls = {str(each.pk): each for each in self.record.components.all()}
        if self.request.GET["component"] not in walls:
            raise Http404
        return walls[self.request.GET["component"]]

    def _new(self) -> DamageFacts:
        return DamageFacts(equipment=self.record, component=self._component(), mechanism=self._mechanism or "")

    def get_title(self) -> Any:
        return str(self._new()) if self._mechanism else _("Add a damage factor")

    def form_options(self) -> dict[str, Any]:
        return {"instance": self._new(), "actor": self.actor, "scope": self.record}

    def show(self, form: forms.BaseForm) -> HttpResponse:
        context = self.get_context_data(form=form, submit_label=self.submit_label, cancel_url=self.record.url("review"))
        return self.render_to_response(context)


class FactsPage(RecordPage[DamageFacts]):
    """What every component reads for this record's mechanism, and from where."""

    template_name = "reviews/factor.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        review, mechanism = Review.of(self.record.equipment_id), self.record.mechanism
        records = {
            each.component_id: each for each in review.equipment.damage_facts.all() if each.mechanism == mechanism
        }
        return super().get_context_data(
            introduction=introduction_of(mechanism),
            groups=factor_groups(review, mechanism),
            others=[each for each in records.values() if each != self.record],
            overrides=[
                (each, form_address(review.equipment, mechanism, each))
                for each in review.components
                if each.pk not in records
            ],
            **kwargs,
        )


class FactsDeletePage(DeletePage[DamageFacts]):
    def return_address(self) -> str:
        return self.record.equipment.url("review")
