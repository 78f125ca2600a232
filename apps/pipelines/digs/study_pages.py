"""What digs add to the result of a metal-loss or a reliability study."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import standalone
from apps.core.grids import Column, Grid
from apps.core.rights import Right
from apps.core.views.lists import ROWS_A_PAGE
from apps.pipelines.digs.from_studies import digs_of, features_of, study_digs_open
from apps.pipelines.digs.labels import FATES
from apps.pipelines.metal_loss import lists
from apps.pipelines.models import Dig
from apps.pipelines.runs.lists import DISTANCE, ID, JOINT, number
from apps.studies.kinds import Arrays
from apps.studies.views.revisions import RevisionPage
from apps.studies.views.rows import Listed, RowsPage, rows_of
from pressureguard.engine.columns import Integers, Mask, floats
from pressureguard.engine.inputs import Json

_TO_CHOOSE = [ID, lists.CATEGORY, DISTANCE, JOINT, lists.DEPTH, lists.LENGTH, lists.ERF, lists.DUE]


class OpeningForm(forms.Form):
    due_date = standalone(
        Dig, "due_date", help_text=_("If left blank: the study's date for each, or today if that has passed.")
    )


class OpeningPage(RevisionPage):
    """The dig list under the filters in its address, or the one feature that is its item."""

    template_name = "pipelines/digs/opening.html"
    title = _("Open digs")
    has_tab = False
    right = Right.ENGINEER
    shown, list_page = lists.DIG_LIST, "dig-list"

    def to_choose(self) -> Sequence[Listed]:
        return lists.coloured(_TO_CHOOSE)

    def offered(self, features: Any) -> Integers:
        order: Integers = features.dig_list()
        if "item" in self.kwargs:
            return order[np.isin(order, [self.kwargs["item"]])]
        filters = self.shown.form(self.request.GET)
        if not filters.is_valid():
            return order[:0]
        return order[np.isin(order, self.shown.rows(features, filters.cleaned_data, ""))]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.show(OpeningForm(), {kwargs.get("item")})

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form, offered = OpeningForm(request.POST), self.offered(features_of(self.record)).tolist()
        posted = set(request.POST.getlist("features"))
        ticked = [each for each in offered if str(each) in posted]
        chosen = offered if "all" in request.POST else ticked
        if form.is_valid() and not chosen:
            form.add_error(None, _("Tick the features to dig."))
        if form.is_valid():
            try:
                digs = study_digs_open(actor=self.actor, revision=self.record, features=chosen, **form.cleaned_data)
            except ValidationError as error:
                form.add_error(None, error.messages)
            else:
                messages.success(request, gettext("Digs opened or widened: {count}.").format(count=len(digs)))
                return redirect(digs[0] if len(digs) == 1 else self.record.study.subject.url("digs"))
        return self.show(form, set(ticked))

    def show(self, form: OpeningForm, ticked: set[Any]) -> HttpResponse:
        features = features_of(self.record)
        offered = self.offered(features)
        page = Paginator(offered.tolist(), ROWS_A_PAGE).get_page(self.request.GET.get("page"))
        shown, listed = list(page), self.to_choose()
        grid = Grid("", [each.column for each in listed], list(rows_of(features, listed, np.array(shown, np.int64))))
        rows = zip(shown, grid.printed(), digs_of(features, shown), strict=True)
        context = {"columns": grid.columns, "rows": list(rows), "ticked": ticked, "part": {"context": {"paged": page}}}
        return self.render_to_response(self.get_context_data(form=form, count=len(offered), **context))


class _DugFilters(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, widget=forms.SearchInput)
    fate = forms.ChoiceField(label=_("Outcome"), required=False, choices={"": "———", **FATES})


class DugPage(RowsPage):
    """Every defect that a dig bears on, whether it is still assessed or not."""

    template_name = "pipelines/digs/dug.html"
    title = _("Repaired or measured")
    filter_form = _DugFilters
    listed: Sequence[Listed] = (
        *(ID, DISTANCE, Listed("dig", Column(_("Dig"))), Listed("date", Column(_("Date")))),
        Listed("fate", Column(_("Outcome")), FATES),
        Listed("is_assessed", Column(_("Still assessed")), {True: _("Yes"), False: _("No")}),
        number("reported_depth_percent", _("Reported depth"), 3),
        number("depth_percent", _("Measured depth"), 3),
        number("reported_length_mm", _("Reported length")),
        number("length_mm", _("Measured length")),
    )

    def arrays(self) -> Arrays:
        dug = self.record.records["dug"]
        kinds = {"id": str, "dig": str, "date": "datetime64[D]", "fate": str, "is_assessed": bool}
        return {
            name: np.array([each[name] for each in dug], kinds[name])  # type: ignore[call-overload]
            if name in kinds
            else floats(each[name] for each in dug)
            for name in (each.name for each in self.listed)
        }

    def chosen(self, arrays: Arrays, asked: Json) -> Mask:
        text = asked["q"].casefold()
        has_text = [text in f"{name}\n{dig}".casefold() for name, dig in zip(arrays["id"], arrays["dig"], strict=True)]
        return np.asarray(np.array(has_text, bool) & (arrays["fate"] == asked["fate"] if asked["fate"] else True))


PAGES = {"dug": DugPage, "open-digs": OpeningPage}
