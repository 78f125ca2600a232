"""The tabs of a result."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from django import forms
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.exports import EXPORTS
from apps.core.grids import Grid
from apps.pipelines.column_lists import ColumnList
from apps.pipelines.metal_loss import charts, comparison, labels, lists, results, working
from apps.pipelines.metal_loss.features import Features
from apps.pipelines.metal_loss.zoom import Zoom
from apps.studies.kinds import Arrays
from apps.studies.models import StudyRevision, studies_of
from apps.studies.parts import Part, Tile
from apps.studies.views.revisions import RevisionPage
from apps.studies.views.rows import Listed, RowsPage
from pressureguard.engine.columns import Integers, Mask
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import FLAGS

_WORST_SHOWN, _MEMBERS_SHOWN = 10, 100


class ResultPage(RevisionPage):
    """Its template names the model and gives the scope."""

    template_name = "pipelines/metal_loss/page.html"

    @cached_property
    def features(self) -> Features:
        return Features(self.record)


class _ListPage(ResultPage, RowsPage):
    template_name = "pipelines/metal_loss/rows.html"
    shown: ColumnList

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.listed = self.everything() if request.GET.get("export") in EXPORTS else self.on_page()
        self.filter_form = type("Filters", (forms.Form,), self.controls())
        return super().get(request, *args, **kwargs)

    def on_page(self) -> Sequence[Listed]:
        return lists.coloured(self.shown.listed)

    def everything(self) -> Sequence[Listed]:
        return self.shown.everything

    def controls(self) -> dict[str, forms.Field]:
        return {key: each.control for key, each in self.shown.filters.items()}

    def arrays(self) -> Arrays:
        return self.shown.columns(self.record)

    def chosen(self, arrays: Any, asked: Json) -> Mask:
        is_kept = np.zeros(len(arrays["distance_m"]), bool)
        is_kept[self.shown.rows(arrays, asked, "")] = True
        return is_kept

    def parts(self) -> Sequence[Part]:
        return [Part(text=[self.shown.note])]


class FeaturesPage(_ListPage):
    shown, title, item_page = lists.FEATURES, lists.FEATURES.title, "feature"


class _WorstFirst(_ListPage):
    item_page = "feature"

    def _sorted(self, arrays: Arrays, rows: Integers) -> Integers:
        order = self.features["worst_first"]
        return super()._sorted(arrays, order[np.isin(order, rows)])


class DigListPage(_WorstFirst):
    template_name = "pipelines/digs/dig_list.html"
    shown, title = lists.DIG_LIST, lists.DIG_LIST.title

    def chosen(self, arrays: Any, asked: Json) -> Mask:
        return np.asarray(super().chosen(arrays, asked) & arrays["is_on_dig_list"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        empty = "" if self.record.summary["dig_count"] else _("No metal loss is known to need a dig in this interval.")
        return super().get_context_data(empty_text=empty, **kwargs)


class NotAssessedPage(_ListPage):
    shown, title = lists.NOT_ASSESSED, lists.NOT_ASSESSED.title

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        empty = "" if self.record.summary["not_assessed_count"] else self.shown.empty_text
        return super().get_context_data(empty_text=empty, **kwargs)


class Comparing(_ListPage):
    """Beside another revision, which `?with=` chooses."""

    @cached_property
    def offered(self) -> list[StudyRevision]:
        """The one to show by default comes first."""
        own = self.record
        studies = studies_of(own.study.subject, own.study.kind)
        revisions = StudyRevision.objects.visible_to(self.actor).filter(study__in=studies, **self.alike())
        named = set(own.sources.values_list("pk", flat=True))
        found = revisions.exclude(pk=own.pk).defer(*StudyRevision.DOCUMENTS)
        return sorted(found, key=lambda each: (each.pk not in named, each.study_id == own.study_id))

    def alike(self) -> Json:
        """The lookups that narrow the line's revisions of this kind."""
        return {}

    @property
    def other(self) -> StudyRevision | None:
        asked = [each for each in self.offered if str(each.pk) == self.request.GET.get("with")]
        return next(iter(asked or self.offered), None)

    def controls(self) -> dict[str, forms.Field]:
        others = {each.pk: f"{each} · {each.status}" for each in self.offered}
        return {"with": forms.ChoiceField(label=_("Compare with"), choices=others, required=False)}

    def export_columns(self) -> dict[str, str]:
        own, other = super().export_columns(), self.other
        theirs = other.definition.export_columns(other) if other else {}
        return own | {f"{heading} · {other}": text for heading, text in theirs.items()}


class ComparisonPage(Comparing, _WorstFirst):
    """With the study that the draft names, or with any revision of a study of the same run."""

    title = _("Comparison")

    def alike(self) -> Json:
        return {"parameters__run": self.record.parameters["run"]}

    @cached_property
    def compared(self) -> comparison.Comparison | None:
        return comparison.Comparison(self.record, self.other) if self.other else None

    def on_page(self) -> Sequence[Listed]:
        return lists.coloured(comparison.LISTED)

    def everything(self) -> Sequence[Listed]:
        return comparison.LISTED

    def controls(self) -> dict[str, forms.Field]:
        return super().controls() | {
            "change": forms.ChoiceField(label=_("Category"), choices={"": "———", **comparison.CHANGES}, required=False)
        }

    def arrays(self) -> Arrays:
        return self.compared.columns if self.compared else {each.name: np.arange(0) for each in comparison.LISTED}

    def chosen(self, arrays: Any, asked: Json) -> Mask:
        wanted = [asked["change"]] if asked["change"] else list(comparison.CHANGES)
        return np.isin(arrays.get("change", []), wanted)

    def parts(self) -> Sequence[Part]:
        return [self.compared.part(), Part(_("Features that change category"))] if self.compared else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        empty = _("The run has no other study yet. Copy this one, and choose another pressure or model.")
        return super().get_context_data(empty_text="" if self.offered else empty, offers_copy=True, **kwargs)


class AlongPage(ResultPage):
    title = _("Along the line")

    def parts(self) -> Sequence[Part]:
        zoom = Zoom(self.features, self.request.GET)
        reach = charts.Reach(self.features, zoom.start_m, zoom.end_m)
        worst = linked(self.features, _("The worst features of this reach"), reach.rows[:_WORST_SHOWN])
        controls = Part(
            template="pipelines/metal_loss/zoom.html", context={"zoom": zoom, "count": formats.exact(len(reach.rows))}
        )
        return [controls, Part(figures=reach.figures()), *([worst] if len(reach.rows) else [])]


class CurvesPage(ResultPage):
    title = _("Acceptance curves")

    def parts(self) -> Sequence[Part]:
        curves = results.curves_worst_first(self.features)
        page = Paginator(curves, results.CURVES_AT_ONCE).get_page(self.request.GET.get("page"))
        pager = Part(template="pipelines/metal_loss/pager.html", context={"paged": page})
        return [results.acceptance(self.features, list(page)), pager]


class FeaturePage(ResultPage):
    has_tab = False
    title = _("Feature")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(sheets=working.sheets(self.features, self.index, self.found), **kwargs)

    @property
    def index(self) -> int:
        if (index := int(self.kwargs.get("item", 0))) >= self.features.count:
            raise Http404
        return index

    @cached_property
    def found(self) -> Json:
        return self.features.working(self.index)

    def parts(self) -> Sequence[Part]:
        features, found, feature = self.features, self.found, self.found["feature"]
        figures = [charts.acceptance(features, found["acceptance_curve"], np.array([self.index]))]
        if found["profile"]:
            by_area = next(each["feature"] for each in found["models"] if each["model"] == "effective_area")
            figures.append(charts.river_bottom(found["profile"], feature["wall_thickness_mm"], by_area))
        members = features.members(self.index)
        deepest = members[np.argsort(-self.record.input_columns["depth_percent"][members], kind="stable")]
        listed = [each for each in lists.MEMBERS if each.name != "feature_id"]
        title = _("Defects of the cluster, deepest first") if len(members) > 1 else _("The defect")
        context = {
            "name": results.named(features, self.index),
            "flags": [gettext(FLAGS[code]) for code in feature["flags"]],
            "dig_address": features["is_on_dig_list"][self.index] and self.record.page_url("open-digs", self.index),
            "is_measured": features["flags/measured"][self.index],
            "around": Zoom.around(self.record, feature["distance_m"]),
        }
        return [
            Part(template="pipelines/metal_loss/feature.html", context=context),
            Part(tiles=self._tiles(feature), figures=figures),
            Part(grids=[results.first_rows(title, results.members(features), listed, deepest, _MEMBERS_SHOWN)]),
            Part(grids=[working.side_by_side(found)]),
        ]

    def _tiles(self, feature: Json) -> list[Tile]:
        def tile(listed: Listed, sheet: str, note: Any = "") -> Tile:
            value = formats.quantity(feature[listed.name], listed.name, listed.column.digits)
            return Tile(listed.column.label, value, note, address=f"#{sheet}-{listed.name.replace('_', '-')}")

        category, due = feature["category"], self.features["due_date"][self.index].item()
        style = {"immediate": "alert", "scheduled": "caution"}.get(category, "")
        beyond = next((labels.FLAGS[code] for code in feature["flags"] if code.endswith("_range")), "")
        return [
            Tile(_("Category"), labels.CATEGORIES[category], beyond, style, "#life-category"),
            tile(lists.PRESSURE, "pipe"),
            tile(lists.FAILURE, "failure", beyond),
            tile(lists.ALLOWABLE, "safe", beyond),
            tile(lists.ERF, "safe", f"{lists.ERF_AT_MAOP.column.label} {formats.number(feature['erf_at_maop'])}"),
            tile(lists.LIFE, "life", formats.day(due) if due else ""),
        ]


def linked(features: Features, title: Any, rows: Integers) -> Part:
    """A short table of features, each of which opens."""
    listed = [each for each in lists.DIG_LIST.listed if each not in (lists.FROM_WELD, lists.PRIORITY)]
    grid: Grid = results.first_rows(title, features, listed, rows, len(rows))
    addresses = [features.revision.page_url("feature", row) for row in rows.tolist()]
    context = {"grid": grid, "rows": list(zip(addresses, grid.printed(), strict=True))}
    return Part(title, template="pipelines/metal_loss/linked.html", context=context)


PAGES = {
    "dig-list": DigListPage,
    "features": FeaturesPage,
    "along": AlongPage,
    "curves": CurvesPage,
    "not-assessed": NotAssessedPage,
    "comparison": ComparisonPage,
    "feature": FeaturePage,
}
