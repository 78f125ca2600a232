from collections.abc import Sequence

import numpy as np
from django.utils import timezone
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.grids import Grid
from apps.core.warnings import Notice, notices
from apps.jobs.kinds import Report
from apps.pipelines.digs import study_pages
from apps.pipelines.metal_loss import charts, computing, form, report, results, safe_pressures
from apps.pipelines.metal_loss.basis import DefectStudy, model_and_flow_stress
from apps.pipelines.metal_loss.features import KIND, Features
from apps.pipelines.metal_loss.pages import PAGES, linked
from apps.pipelines.models import Pipeline
from apps.studies.kinds import Computed, Gathered, Tables
from apps.studies.models import Study, StudyRevision
from apps.studies.parameters import Group
from apps.studies.parts import Part
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import FLAGS

_FIRST_DIGS, _DUG_SHOWN = 10, 100
_WARNINGS = {
    "design_factor_assumed": gettext_noop("The records give no design factor. 0.72 is assumed."),
    "lowest_design_factor": gettext_noop(
        "The pipe has several design factors, and the lowest is applied to all. Study a reach to apply its own."
    ),
    "already_due": gettext_noop(
        "Categories are those of the inspection date. By {date}, when this was run, more features had fallen due: "
        "{count}."
    ),
    "inspection_overdue": gettext_noop("The date for the next inspection had passed when this study was run."),
}


class _DugPage(study_pages.DugPage):
    template_name = "pipelines/metal_loss/dug.html"


class MetalLoss(DefectStudy):
    code = KIND
    label = _("Metal-loss study")
    purpose = _("From an in-line inspection run: where to dig, what pressure is safe and when to inspect again.")
    pages = PAGES | study_pages.PAGES | {"dug": _DugPage}
    print_stylesheets = ("metal_loss.css",)
    warning_templates = {**DefectStudy.warning_templates, **_WARNINGS}
    urgent_warnings = {
        *DefectStudy.urgent_warnings,
        *safe_pressures.BEYOND_RANGE,
        *("pressure_above_design", "already_due", "inspection_overdue", "generated_run"),
    }

    def form(self, subject: Pipeline) -> Sequence[Group]:
        return form.groups(subject)

    def gather(self, study: Study, values: Json) -> Gathered:
        return form.with_own_settings(super().gather(study, values), study.subject, values)

    def compute(self, gathered: Gathered, report: Report) -> Computed:
        return computing.compute(gathered)

    def headline(self, summary: Json) -> str:
        digs = gettext("To dig: {count}, of which immediately: {immediate}").format(
            count=formats.exact(summary["dig_count"]), immediate=formats.exact(summary["immediate_count"])
        )
        day = summary["next_inspection_date"]
        again = gettext("inspect again by {date}").format(date=formats.day(day))
        return " · ".join(
            [
                digs,
                _safe_pressure(summary),
                again if day else gettext("next inspection not known"),
                model_and_flow_stress(summary["model"], summary["flow_stress"]),
            ]
        )

    def notices(self, revision: StudyRevision) -> list[Notice]:
        flagged = [
            Notice(code, f"{gettext(FLAGS[code])} {_features(count)}", [], code in self.urgent_warnings)
            for code, count in revision.result["flag_counts"].items()
            if count
        ]
        late = notices(_lateness(revision), self.warning_templates, self.urgent_warnings)
        return sorted([*flagged, *late, *super().notices(revision)], key=lambda each: not each.urgent)

    def method_line(self, revision: StudyRevision) -> str:
        return results.method_line(revision)

    def values_used(self, revision: StudyRevision) -> Sequence[Grid]:
        return [results.values_used(revision)]

    def overview(self, revision: StudyRevision) -> Sequence[Part]:
        features = Features(revision)
        first, dug = features.dig_list()[:_FIRST_DIGS], results.dug(revision, _DUG_SHOWN)
        worst = results.curves_worst_first(features)[0]
        figures = [
            charts.Reach(features, *results.shown_reach(features)).pressure(),
            charts.acceptance(features, worst, charts.rows_on(features, worst)),
            charts.depth_classes(revision.result["depth_class_counts"]),
        ]
        return [
            Part(text=[results.method_line(revision)], tiles=results.answers(features).tiles),
            results.counts(revision),
            *([linked(features, _("First on the dig list"), first)] if len(first) else []),
            Part(_("Safe pressure"), grids=[results.safe_pressures(features)]),
            Part(figures=figures, grids=[dug]),
        ]

    def document(self, revision: StudyRevision) -> Sequence[Part]:
        return list(report.document(revision))

    def tables(self, revision: StudyRevision) -> Tables:
        return report.tables(revision)


def _safe_pressure(summary: Json) -> str:
    if pressure := summary["safe_pressure_mpa"]:
        text = gettext("safe pressure {pressure}")
    elif (pressure := summary["safe_pressures_mpa"].get("after_too_deep")) is not None:
        text = gettext("no safe pressure until the deepest are repaired ({count}), then {pressure}")
    else:
        text = gettext("no safe pressure can be stated")
    count = formats.exact(summary["too_deep_count"])
    return text.format(pressure=formats.quantity(pressure, "pressure_mpa"), count=count)


def _features(count: int) -> str:
    return gettext("Features concerned: {count}.").format(count=formats.exact(count))


def _lateness(revision: StudyRevision) -> list[Json]:
    """Lives count from the inspection, which may be years before the study."""
    features, day = Features(revision), timezone.localdate(revision.created_at)
    count = int(((features["remaining_life_years"] > 0) & (features["due_date"] <= np.datetime64(day))).sum())
    is_overdue = (revision.summary["next_inspection_date"] or day.isoformat()) < day.isoformat()
    due = [{"code": "already_due", "date": day.isoformat(), "count": count}] if count else []
    return [*due, *([{"code": "inspection_overdue"}] if is_overdue else [])]
