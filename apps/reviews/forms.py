from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.core.forms import RecordForm, reason_field, standalone
from apps.core.rights import Actor
from apps.equipment.models import Component
from apps.reviews import labels
from apps.reviews.models import EXPOSURE_FIELDS, Decision, Exposure
from apps.reviews.review import Damage, Entry, Review
from apps.reviews.services import decision_make, proposals_accept


class ExposureForm(RecordForm):
    introduction = _("The damage review and the factors of brittleness read these. Unknown is never taken as no.")

    class Meta:
        model = Exposure
        fields = EXPOSURE_FIELDS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "seen_change" in self.fields:
            self.fields["seen_change"].required = False
        if not self.instance.equipment.is_piping:
            del self.fields["vibration"]

    def clean_seen_change(self) -> int:
        """A form opened before there was a record has seen none of its changes."""
        return self.cleaned_data["seen_change"] or 0


class _ReviewForm(forms.Form):
    components: Any = forms.ModelMultipleChoiceField(
        queryset=None,
        label=_("Components"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Choose at least one component.")},
    )

    def __init__(self, *args: Any, actor: Actor, review: Review, ticked: list[str], **kwargs: Any) -> None:
        """`ticked` holds the ids of the components to start with; with none, all are."""
        chosen = [each for each in review.components if str(each.pk) in ticked] or review.components
        super().__init__(*args, **kwargs)
        self.initial["components"] = chosen
        self.actor, self.review, self.equipment = actor, review, review.equipment
        self.entries = [each for each in review.entries if each.component in chosen]
        components: Any = self.fields["components"]
        components.queryset = self.equipment.components.filter(retired_date=None)


class AcceptForm(_ReviewForm):
    introduction = _(
        "What applies becomes active, and what is to consider becomes potential. Decisions already taken stay."
    )
    reason = reason_field()

    def proposals(self) -> list[tuple[str, str, list[Component]]]:
        """Each with its components, unless it is for them all."""
        everywhere = len(self.review.components)
        return [
            (damage.label, str(labels.STATES[state]), members if len(members) < everywhere else [])
            for (damage, state), members in self.review.proposals().items()
        ]

    def store(self) -> None:
        proposals_accept(actor=self.actor, equipment=self.equipment, **self.cleaned_data)


class HandForm(_ReviewForm):
    introduction = _(
        "For damage that no screening rule covers. "
        "If it is active, every result says that it is not included in the risk."
    )
    field_order = ["mechanism", "name", "state", "reason"]

    mechanism = forms.ChoiceField(label=_("Mechanism"), choices=[("", "---------"), *labels.WITHOUT_RULE.items()])
    name = standalone(Decision, "name")
    state = forms.ChoiceField(
        label=_("Decision"), choices=[each for each in labels.STATES.items() if each[0] != "undecided"]
    )
    reason = reason_field()

    def store(self) -> None:
        decision_make(actor=self.actor, equipment=self.equipment, **self.cleaned_data)


class DecideForm(_ReviewForm):
    """A row for each mechanism. A row left blank changes nothing."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.keys = {each.damage: self._key(each.damage) for each in self.review.entries}
        states = [("", _("Leave as it is")), *labels.STATES.items()]
        for damage, key in self.keys.items():
            self.fields[f"state_{key}"] = forms.ChoiceField(label=damage.label, choices=states, required=False)
            self.fields[f"reason_{key}"] = forms.CharField(
                label=damage.label,
                required=False,
                max_length=500,
                widget=forms.TextInput({"placeholder": _("Reason"), "aria-label": f"{_('Reason')} ({damage.label})"}),
            )

    def _key(self, damage: Damage) -> str:
        """Mechanisms named by hand share a code, so they are told apart by the decision that first named them."""
        if not damage.name:
            return damage.mechanism
        return str(next(each.pk for each in self.equipment.decisions.all() if each.name == damage.name))

    def rows(self) -> dict[str, Any]:
        """Those that call for attention, and those that the screening ruled out."""
        rows = [
            self._row(key, [each for each in self.entries if each.damage == damage])
            for damage, key in self.keys.items()
        ]
        rows.sort(key=lambda row: list(labels.RESULTS).index(next(iter(row["results"]), "no")))
        return {
            "open": [row for row in rows if row["is_open"]],
            "ruled_out": [row for row in rows if not row["is_open"]],
        }

    def _row(self, key: str, entries: list[Entry]) -> dict[str, Any]:
        state, reason = self[f"state_{key}"], self[f"reason_{key}"]
        results, states = {each.result for each in entries}, {each.state for each in entries}
        return {
            "state": state,
            "reason": reason,
            "results": {code: label for code, label in labels.RESULTS.items() if code in results},
            "states": [label for code, label in labels.STATES.items() if code in states],
            "is_outdated": any(each.is_outdated for each in entries),
            "is_open": bool(results - {"no"} or states - {"undecided"} or state.value() or reason.value()),
        }

    def clean(self) -> None:
        for key in self.keys.values():
            if self.cleaned_data.get(f"reason_{key}") and self.cleaned_data.get(f"state_{key}") == "":
                self.add_error(f"state_{key}", _("Choose the decision that this reason is for."))
        if not self.errors and not any(self.cleaned_data[f"state_{key}"] for key in self.keys.values()):
            raise ValidationError(_("Choose a decision for at least one mechanism."))

    def store(self) -> None:
        """Every refusal is told at once; the page then saves none of the rows."""
        typed, refusals = self.cleaned_data, {}
        for damage, key in self.keys.items():
            if not typed[f"state_{key}"]:
                continue
            try:
                decision_make(
                    actor=self.actor,
                    equipment=self.equipment,
                    mechanism=damage.mechanism,
                    name=damage.name,
                    state=typed[f"state_{key}"],
                    reason=typed[f"reason_{key}"],
                    components=typed["components"],
                )
            except ValidationError as error:
                refusals[f"reason_{key}"] = error.messages
        if refusals:
            raise ValidationError(refusals)
