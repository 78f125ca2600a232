from collections.abc import Sequence

from django.utils import timezone
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.grids import Grid
from apps.core.warnings import Notice, notices
from apps.jobs.kinds import Report
from apps.pipelines.metal_loss import results as of_metal_loss
from apps.pipelines.metal_loss.basis import DefectStudy, model_and_flow_stress
from apps.pipelines.metal_loss.safe_pressures import BEYOND_RANGE
from apps.pipelines.models import Pipeline
from apps.pipelines.reliability import computing, form, labels, report, results
from apps.pipelines.reliability.pages import PAGES
from apps.pipelines.reliability.stored import KIND, Features, kilometres_of, kilometres_worst_first
from apps.studies.kinds import Computed, Gathered, Place, Tables
from apps.studies.models import Study, StudyRevision
from apps.studies.parameters import Group
from apps.studies.parts import Part
from pressureguard.engine.errors import KeyPath
from pressureguard.engine.inputs import Json

_WORST_SHOWN, _DUG_SHOWN = 10, 100
_WARNINGS = {
    "too_few_samples": gettext_noop(
        "There are too few samples to tell a probability from the target. Take more, or use importance sampling."
    ),
    "repairs_overdue": gettext_noop(
        "Years count from the inspection. By {date}, when this was run, more repairs had fallen due: {count}."
    ),
    "inspection_overdue": gettext_noop("The date for the next inspection had passed when this study was run."),
}


class MetalLossReliability(DefectStudy):
    code = KIND
    label = _("Reliability study")
    purpose = _("From an in-line inspection run: the probability of leak or burst, and the repairs that hold a target.")
    pages = PAGES
    print_stylesheets = ("metal_loss.css",)
    warning_templates = {**DefectStudy.warning_templates, **form.WARNINGS, **_WARNINGS}
    urgent_warnings = {
        *DefectStudy.urgent_warnings,
        *_WARNINGS,
        *BEYOND_RANGE,
        "form_not_converged",
        "common_mean",
        "generated_run",
    }

    def form(self, subject: Pipeline) -> Sequence[Group]:
        return form.groups(subject)

    def gather(self, study: Study, values: Json) -> Gathered:
        return form.with_own_settings(super().gather(study, values), values)

    def compute(self, gathered: Gathered, report: Report) -> Computed:
        return computing.compute(gathered, report)

    def place_of(self, study: Study, path: KeyPath) -> Place:
        match path:
            case ("variables",):
                return Place("variable_set")
            case ("variables", str(name)):
                key = "mean" if study.values[f"variables.{name}.mean"] == 0 else "mean_ratio"
                return Place(f"variables.{name}.{key}")
        return super().place_of(study, path)

    def headline(self, summary: Json) -> str:
        counts = {key: formats.exact(value) for key, value in summary.items() if key.endswith("_count")}
        repairs = gettext("Repairs now: {repair_now_count}, by year {year}: {repair_count}")
        doubts = (
            [gettext("not confirmed: {unconfirmed_count}").format(**counts)] if summary["unconfirmed_count"] else []
        )
        return " · ".join(
            [
                repairs.format(year=summary["horizon_years"], **counts),
                *doubts,
                gettext("inspect again by {date}").format(date=formats.day(summary["next_inspection_date"])),
                model_and_flow_stress(summary["model"], summary["flow_stress"]),
                results.solver_of(summary),
            ]
        )

    def notices(self, revision: StudyRevision) -> list[Notice]:
        concerned = gettext("Features concerned: {count}.")
        flagged = [
            Notice(
                code,
                f"{gettext(labels.FLAG_SENTENCES[code])} {concerned.format(count=formats.exact(count))}",
                [],
                code in self.urgent_warnings,
            )
            for code, count in revision.result["flag_counts"].items()
            if count
        ]
        late = notices(_lateness(revision), self.warning_templates, self.urgent_warnings)
        others = [each for each in super().notices(revision) if each.code not in labels.FLAG_SENTENCES]
        return sorted([*flagged, *late, *others], key=lambda each: not each.urgent)

    def method_line(self, revision: StudyRevision) -> str:
        return results.method_line(revision)

    def values_used(self, revision: StudyRevision) -> Sequence[Grid]:
        return [results.values_used(revision)]

    def overview(self, revision: StudyRevision) -> Sequence[Part]:
        features, kilometres = Features(revision), kilometres_of(revision)
        worst = kilometres_worst_first(kilometres)[:_WORST_SHOWN]
        left = features["worst_first"][revision.summary["repair_now_count"] :][:_WORST_SHOWN]
        governing = results.linked_features(features, gettext("The features that govern after year 0"), left)
        return [
            Part(text=[results.method_line(revision)], tiles=results.answers(features)),
            Part(figures=results.figures(features, kilometres, worst[0])),
            results.linked(
                revision, results.kilometre_table(revision, kilometres, worst, len(worst)), "kilometre", worst
            ),
            *([governing] if len(left) else []),
            Part(grids=[results.line_by_year(revision), of_metal_loss.dug(revision, _DUG_SHOWN)]),
        ]

    def document(self, revision: StudyRevision) -> Sequence[Part]:
        return list(report.document(revision))

    def tables(self, revision: StudyRevision) -> Tables:
        return report.tables(revision)


def _lateness(revision: StudyRevision) -> list[Json]:
    """The inspection may be years before the study."""
    day, result = timezone.localdate(revision.created_at).isoformat(), revision.result
    totals = result["line"]["repair_count"]
    count = (
        max((total for date, total in zip(result["dates"], totals, strict=True) if date <= day), default=0) - totals[0]
    )
    due = [{"code": "repairs_overdue", "date": day, "count": count}] if count > 0 else []
    return [*due, *([{"code": "inspection_overdue"}] if revision.summary["next_inspection_date"] < day else [])]
