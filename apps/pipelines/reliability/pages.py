"""The tabs of a result."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from django import forms
from django.http import Http404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.pipelines.digs import study_pages
from apps.pipelines.metal_loss import pages as of_metal_loss
from apps.pipelines.metal_loss.defects import Arrays
from apps.pipelines.metal_loss.lists import MEMBERS
from apps.pipelines.metal_loss.results import members, named
from apps.pipelines.reliability import charts, comparison, labels, lists, results, working
from apps.pipelines.reliability.computing import ON_BASIS
from apps.pipelines.reliability.stored import Features, by_year, kilometres_of
from apps.pipelines.reliability.zoom import Zoom
from apps.studies.parts import Part, Tile
from apps.studies.views.revisions import RevisionPage
from apps.studies.views.rows import Listed
from pressureguard.engine.columns import Integers, Mask
from pressureguard.engine.inputs import Json

_WORST_SHOWN, _MEMBERS_SHOWN = 10, 100


class _Named(RevisionPage):
    """Its template names the model, the solver and what is not assessed."""

    @cached_property
    def features(self) -> Features:
        return Features(self.record)


class _Page(_Named):
    template_name = "pipelines/metal_loss/page.html"

    def item(self, count: int) -> int:
        if (index := int(self.kwargs.get("item", 0))) >= count:
            raise Http404
        return index

    def worst_first(self, is_kept: Mask) -> Integers:
        order = self.features["worst_first"]
        return np.asarray(order[is_kept[order]])


class FeaturesPage(_Named, of_metal_loss.FeaturesPage):
    shown, title = lists.FEATURES, lists.FEATURES.title

    def on_page(self) -> Sequence[Listed]:
        return lists.coloured(self.shown.listed)


class RepairsPage(FeaturesPage):
    template_name = "pipelines/digs/dig_list.html"
    shown, title = lists.REPAIRS, lists.REPAIRS.title

    def _sorted(self, arrays: Any, rows: Integers) -> Integers:
        order = self.features.repair_list()
        return super()._sorted(arrays, order[np.isin(order, rows)])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        empty = "" if self.record.summary["repair_count"] else results.no_repair(self.record)
        return super().get_context_data(empty_text=empty, **kwargs)


class OpeningPage(study_pages.OpeningPage):
    shown, list_page = lists.REPAIRS, "repairs"

    def to_choose(self) -> Sequence[Listed]:
        return lists.coloured(lists.TO_DIG)


class KilometresPage(FeaturesPage):
    """A row a kilometre and a column a year, of the quantity asked for."""

    shown, title, item_page = lists.KILOMETRE_YEARS, lists.KILOMETRE_YEARS.title, "kilometre"

    @property
    def quantities(self) -> dict[str, Any]:
        """The one that the target applies to comes first."""
        return {ON_BASIS[self.record.summary["target_basis"]]: ""} | labels.BY_YEAR

    @property
    def quantity(self) -> str:
        asked = self.request.GET.get("quantity", "")
        return asked if asked in labels.BY_YEAR else next(iter(self.quantities))

    def _listed(self, *, is_marked: bool) -> list[Listed]:
        years = lists.years(self.record, self.quantity, is_marked=is_marked)
        return [lists.KILOMETRE, lists.FEATURE_COUNT, lists.OUTCOME, lists.FIRST_OVER, *years]

    def on_page(self) -> Sequence[Listed]:
        has_target = self.quantity in (next(iter(self.quantities)), "probability_after_repair")
        return lists.coloured(self._listed(is_marked=has_target))

    def everything(self) -> Sequence[Listed]:
        return self._listed(is_marked=False)

    def get_title(self) -> Any:
        return labels.BY_YEAR[self.quantity] if "export" in self.request.GET else self.title

    def controls(self) -> dict[str, forms.Field]:
        filters = {key: each for key, each in super().controls().items() if key != "year"}
        return {"quantity": forms.ChoiceField(label=_("Quantity"), choices=self.quantities, required=False), **filters}

    def arrays(self) -> Arrays:
        kilometres = kilometres_of(self.record)
        return kilometres | by_year(self.quantity, kilometres[self.quantity])

    def chosen(self, arrays: Any, asked: Json) -> Mask:
        return super().chosen(arrays, {key: value for key, value in asked.items() if key != "quantity"})


class NotAssessedPage(_Named, of_metal_loss.NotAssessedPage):
    pass


class DugPage(_Named, study_pages.DugPage):
    template_name = "pipelines/metal_loss/dug.html"


class ComparisonPage(of_metal_loss.Comparing, FeaturesPage):
    """With the study that the draft names, or with any revision of a reliability study of the line."""

    title, item_page = _("Comparison"), ""
    template_name = "pipelines/reliability/comparison.html"

    @cached_property
    def compared(self) -> comparison.Comparison | None:
        return comparison.Comparison(self.record, self.other) if self.other else None

    def on_page(self) -> Sequence[Listed]:
        return lists.coloured(comparison.LISTED)

    def everything(self) -> Sequence[Listed]:
        return comparison.LISTED

    def controls(self) -> dict[str, forms.Field]:
        shown = {"": _("All"), "differing": _("Those that differ")}
        return super().controls() | {"show": forms.ChoiceField(label=_("Kilometres"), choices=shown, required=False)}

    def arrays(self) -> Arrays:
        return self.compared.columns if self.compared else {each.name: np.arange(0) for each in comparison.LISTED}

    def chosen(self, arrays: Any, asked: Json) -> Mask:
        return self.compared.differs | (not asked["show"]) if self.compared else np.zeros(0, bool)

    def parts(self) -> Sequence[Part]:
        return [self.compared.part(), Part(_("Kilometres"))] if self.compared else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(has_other=bool(self.offered), **kwargs)


class AlongPage(_Page):
    title = _("Along the line")

    def parts(self) -> Sequence[Part]:
        features, zoom = self.features, Zoom(self.features, self.request.GET)
        ends = start, end = zoom.start_m, zoom.end_m
        rows = self.worst_first((features["distance_m"] >= start) & (features["distance_m"] <= end))
        figures = [
            charts.by_kilometre(self.record, kilometres_of(self.record), zoom.year, ends),
            charts.by_feature(features, rows, zoom.year, ends),
        ]
        context = {"zoom": zoom, "count": formats.exact(len(rows))}
        worst = results.linked_features(features, gettext("The worst features of this reach"), rows[:_WORST_SHOWN])
        controls = Part(template="pipelines/metal_loss/zoom.html", context=context)
        return [controls, Part(figures=figures), *([worst] if len(rows) else [])]


class KilometrePage(_Page):
    has_tab = False
    title = _("Kilometre")

    def parts(self) -> Sequence[Part]:
        revision, kilometres = self.record, kilometres_of(self.record)
        row = self.item(len(kilometres["kilometre"]))
        number = int(kilometres["kilometre"][row])
        reach = f"?from_m={1000 * number}&to_m={1000 * number + 999}.9999"
        rows = self.worst_first(self.features["kilometre"] == number)
        repairs = kilometres["repair_count"][row].tolist()
        tiles = [
            _outcome(kilometres["outcome"][row], "", revision.page_url("along") + reach),
            Tile(_("Features"), formats.exact(len(rows)), address=revision.page_url("features") + reach),
            Tile(_("Repairs"), formats.exact(repairs[-1]), address=revision.page_url("repairs") + reach),
        ]
        return [
            Part(
                gettext("Kilometre {kilometre}").format(kilometre=number),
                tiles=tiles,
                figures=[charts.one_kilometre(revision, kilometres, row), charts.repairs(repairs)],
                grids=[results.kilometre_by_year(revision, kilometres, row)],
            ),
            results.linked_features(self.features, gettext("The worst features of this reach"), rows[:_WORST_SHOWN]),
        ]


class FeaturePage(_Page):
    """`?solver=` puts another solver's probabilities beside the study's."""

    has_tab = False
    title = _("Feature")

    @cached_property
    def found(self) -> Json:
        return self.features.working(self.item(self.features.count))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(sheets=working.sheets(self.record, self.found), **kwargs)

    def parts(self) -> Sequence[Part]:
        revision, features, found, index = self.record, self.features, self.found, self.item(self.features.count)
        others = {code: label for code, label in labels.SOLVERS.items() if code != found["solver"]}
        asked = self.request.GET.get("solver", "")
        beside = [working.beside(revision, found, features.solved(index, asked))] if asked in others else []
        rows = features.members(index)
        deepest = rows[np.argsort(-revision.input_columns["depth_percent"][rows], kind="stable")]
        title = _("Defects of the cluster, deepest first") if len(rows) > 1 else _("The defect")
        listed = [each for each in MEMBERS if each.name != "feature_id"]
        context = {
            "name": named(features, index),
            "flags": [
                gettext(text) for code, text in labels.FLAG_SENTENCES.items() if code in found["feature"]["flags"]
            ],
            "is_measured": features["flags/measured"][index],
            "around": Zoom.around(revision, float(features["distance_m"][index])),
        }
        return [
            Part(template="pipelines/metal_loss/feature.html", context=context),
            Part(
                tiles=self._tiles(index),
                figures=[working.chart(revision, found), *results.sensitivities(features, index)],
            ),
            Part(template="pipelines/reliability/solvers.html", context={"solvers": others}),
            Part(grids=[*beside, working.by_year(revision, found), working.variables(found)]),
            Part(grids=[results.first(title, members(features), listed, deepest, _MEMBERS_SHOWN)]),
        ]

    def _tiles(self, index: int) -> list[Tile]:
        revision, features = self.record, self.features
        due, number = features["due_date"][index].item(), int(features["kilometre"][index])
        before = f"{lists.DUE.column.label} {formats.day(due)}" if features["repair_year"][index] > 0 else ""
        row = int(np.searchsorted(revision.columns["kilometres/kilometre"], number))
        return [
            _outcome(features["outcome"][index], before, revision.page_url("kilometre", row)),
            *(
                Tile(each.column.label, each.column.text(float(features[each.name][index])), address="#solvers")
                for each in (lists.NOW, lists.AT_HORIZON)
            ),
            Tile(_("Kilometre"), str(number), address=revision.page_url("kilometre", row)),
        ]


def _outcome(code: str, note: str, address: str) -> Tile:
    return Tile(_("Outcome"), labels.OUTCOMES[code], note, {"now": "alert", "none": ""}.get(code, "caution"), address)


PAGES = {
    "repairs": RepairsPage,
    "kilometres": KilometresPage,
    "along": AlongPage,
    "features": FeaturesPage,
    "not-assessed": NotAssessedPage,
    "dug": DugPage,
    "open-digs": OpeningPage,
    "comparison": ComparisonPage,
    "kilometre": KilometrePage,
    "feature": FeaturePage,
}
