from collections.abc import Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.grids import Grid
from apps.core.warnings import Notice, notices
from apps.jobs.kinds import Report
from apps.pipelines.hydraulics import comparison, form, gathering, grids, results
from apps.pipelines.hydraulics.loads import KIND
from apps.pipelines.hydraulics.pages import PAGES
from apps.pipelines.labels import DUTIES
from apps.pipelines.models import Pipeline
from apps.studies.kinds import Computed, Gathered, Place, StudyKind, Tables
from apps.studies.models import Study, StudyRevision
from apps.studies.parameters import Group
from apps.studies.parts import Part
from apps.studies.views.rows import rows_of, table_of
from pressureguard.engine import calculate
from pressureguard.engine.errors import KeyPath
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics import SCOPE, URGENT

_SEGMENTS_PRINTED, _PLACES_NAMED = 60, 8


class Hydraulics(StudyKind):
    code = method = KIND
    label = _("Hydraulic study")
    purpose = _("The pressure along a liquid line and the duty of its pumps, at one flow.")
    limits = _(SCOPE)
    subjects = (Pipeline,)
    facts = gathering.FACTS
    pages = PAGES
    warning_templates = {"pressure_above_maop": gettext_noop("The flowing pressure exceeds the line's MAOP.")}
    urgent_warnings = URGENT | warning_templates.keys()

    def form(self, subject: Pipeline) -> Sequence[Group]:
        return form.groups(subject)

    def gather(self, study: Study, values: Json) -> Gathered:
        return gathering.gather(study, values)

    def place_of(self, study: Study, path: KeyPath) -> Place:
        return gathering.place_of(study, path)

    def compute(self, gathered: Gathered, report: Report) -> Computed:
        result = calculate(self.method, gathered.input)
        codes = {each["code"] for each in result["warnings"]}
        summary = {
            "flow_rate_m3_per_hour": gathered.input["flow_rate_m3_per_hour"],
            "maximum_pressure_mpa": result["maximum_pressure_mpa"],
            "is_above_maop": round(result["maximum_pressure_mpa"] - gathered.records["maop_mpa"], 9) > 0,
            "is_above_allowable": "allowable_pressure_exceeded" in codes,
            "are_pumps_insufficient": "pumps_insufficient" in codes,
        }
        return Computed(result, summary)

    def headline(self, summary: Json) -> str:
        figures = gettext("Up to {pressure} at {flow}").format(
            pressure=formats.quantity(summary["maximum_pressure_mpa"], "pressure_mpa"),
            flow=formats.quantity(summary["flow_rate_m3_per_hour"], "flow_rate_m3_per_hour"),
        )
        faults = {
            "is_above_allowable": gettext("above the allowable pressure"),
            "is_above_maop": gettext("above the MAOP"),
            "are_pumps_insufficient": gettext("the pumps cannot deliver it"),
        }
        return " · ".join([figures, *(text for key, text in faults.items() if summary[key])])

    def notices(self, revision: StudyRevision) -> list[Notice]:
        warnings = [{"code": "pressure_above_maop"}] if revision.summary["is_above_maop"] else []
        warnings += [each | {"component": _place(each, revision.result)} for each in revision.result["warnings"]]
        found = notices(warnings, self.warning_templates, self.urgent_warnings)
        return [each._replace(components=_first_few(each.components)) for each in found]

    def values_used(self, revision: StudyRevision) -> Sequence[Grid]:
        return [grids.line_values(revision)]

    def overview(self, revision: StudyRevision) -> Sequence[Part]:
        return [results.figures(revision)]

    def document(self, revision: StudyRevision) -> Sequence[Part]:
        return [
            results.figures(revision),
            *(comparison.comparison(revision, other) for other in revision.sources.all()),
            results.sections(revision),
            *results.stations(revision),
            Part(_("Segments"), grids=[_first_segments(revision.result)]),
        ]

    def tables(self, revision: StudyRevision) -> Tables:
        result = revision.result
        compared = [comparison.differences(revision, other) for other in revision.sources.all()]
        tables = [grids.sections(result), grids.stations(revision), *grids.pumps(revision), grids.slack_reaches(result)]
        return [
            *(
                each.table()
                for each in (*self.values_used(revision), *tables, *compared, grids.curves(result))
                if each.rows
            ),
            (gettext("Segments"), table_of(grids.segment_arrays(result), grids.SEGMENTS)),
            (gettext("Pressure profile"), table_of(results.profile_arrays(revision), grids.PROFILE)),
        ]


def _place(warning: Json, result: Json) -> str:
    if "segment" in warning:
        start, end = (result["segments"][warning["segment"]][key] for key in ("start_m", "end_m"))
        return f"{formats.number(start / 1000, 6)}–{formats.with_unit(formats.number(end / 1000, 6), 'km')}"
    name = result["sections"][warning["section"]]["station"]["name"] if "section" in warning else ""
    return f"{name} ({DUTIES[warning['pumps']].lower()})" if "pumps" in warning else name


def _first_few(places: list[str]) -> list[str]:
    more = len(places) - _PLACES_NAMED
    return [*places[:_PLACES_NAMED], f"… (+{more})"] if more > 0 else places


def _first_segments(result: Json) -> Grid:
    count = len(result["segments"])
    rows: list[Any] = list(
        rows_of(grids.segment_arrays(result), grids.SEGMENTS, np.arange(min(count, _SEGMENTS_PRINTED)))
    )
    note = gettext("The first {shown} of {count}. The workbook holds them all.").format(shown=len(rows), count=count)
    return Grid(_("Segments"), [each.column for each in grids.SEGMENTS], rows, note if count > len(rows) else "")
