"""What the studies of a run's defects share: the records that they read, their refusals and their warnings."""

from collections.abc import Collection, Mapping
from typing import ClassVar

from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.models import Change
from apps.core.records import Record
from apps.core.warnings import Notice, notices
from apps.pipelines.digs import in_studies
from apps.pipelines.metal_loss import gathering, labels
from apps.pipelines.models import ElevationProfile, InspectionRun, Pipeline, RunComparison, Segment
from apps.studies.kinds import Gathered, Place, StudyKind
from apps.studies.models import Study, StudyRevision
from pressureguard.engine.errors import KeyPath
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.matching import comparison
from pressureguard.engine.pipelines.metal_loss import SCOPE

_OF_PIPE = ("outside_diameter_mm", "wall_thickness_mm", "grade", "smys_mpa", "smts_mpa", "design_factor")
_OF_LINE = ("length_m", "product", "maop_mpa", "temperature_c", "corrosion_rate_mm_per_year")
_DEFECT_KEYS = {
    "distance_m": _("Distance"),
    "depth_percent": _("Depth"),
    "length_mm": _("Length"),
    "width_mm": _("Width"),
    "wall_thickness_mm": _("Wall"),
    "smys_mpa": "SMYS",
    "smts_mpa": "SMTS",
    "pressure_mpa": _("Pressure"),
    "profile": _("River-bottom profile"),
}
WARNINGS = {
    "generated_run": gettext_noop("This run was generated as an example. It describes no real pipe."),
    "not_assessed": gettext_noop(
        "Dents, cracks and other anomalies that are not assessed: {count}. They need an assessment of their own."
    ),
    "rows_rejected": gettext_noop("Rows of the listing that could not be read, and are not assessed: {count}."),
    "outside_reach": gettext_noop("Defects of the run outside the reach studied, and not assessed: {count}."),
    "part_of_reach": gettext_noop(
        "The run's listing goes from {start} to {end} km only. The answers say nothing of the rest of the line."
    ),
    "maop_above_line": gettext_noop(
        "The MAOP of this study is above the line's own, {pressure} bar, which remains the limit in service."
    ),
    "pipe_differs": gettext_noop("Defects whose wall or steel in the listing is not their segment's: {count}."),
    "case_understates": gettext_noop(
        "The hydraulic study warns that its pressures may be too low, so defects may look safer than they are. "
        "Mend that study, or use the MAOP."
    ),
    "unmatched_may_be_faster": gettext_noop(
        "Defects that the earlier run did not see, and that outgrew the line's rate if they are new: {count}, at up to "
        "{rate} mm a year. The study does not use that rate, so their lives may be shorter."
    ),
    **in_studies.WARNINGS,
}


class DefectStudy(StudyKind):
    """Its form has the fields of `basis_form`. A subclass adds its own settings to what `gather` gives."""

    subjects = (Pipeline,)
    limits = _(SCOPE)
    facts: ClassVar[Mapping[type[Record], Collection[str] | None]] = {
        Pipeline: {*_OF_PIPE, *_OF_LINE},
        Segment: {*_OF_PIPE, "start_m", "end_m"},
        **dict.fromkeys((ElevationProfile, InspectionRun, RunComparison, *in_studies.FACTS)),
    }
    warning_templates: ClassVar[Mapping[str, str]] = WARNINGS | comparison.WARNINGS
    urgent_warnings: ClassVar[Collection[str]] = {
        "not_assessed",
        "rows_rejected",
        "maop_above_line",
        "case_understates",
        "part_of_reach",
        "few_matched",
        "depths_shrink",
        *in_studies.URGENT,
    }

    def export_columns(self, revision: StudyRevision) -> dict[str, str]:
        summary = revision.summary
        return {gettext("Failure model"): model_and_flow_stress(summary["model"], summary["flow_stress"])}

    def gather(self, study: Study, values: Json) -> Gathered:
        return gathering.gather(study, values)

    def row_count(self, revision: StudyRevision) -> int:
        return int(revision.summary["defect_count"])

    def is_outdated_by(self, revision: StudyRevision, record: Record, change: Change) -> bool:
        """A later run makes no study of an earlier one wrong."""
        run, earlier = revision.parameters["run"], revision.parameters["earlier_run"]
        if isinstance(record, InspectionRun):
            return change.record_id in (run, earlier)
        if isinstance(record, RunComparison):
            return (record.later_id, record.earlier_id) == (run, earlier)
        return True

    def notices(self, revision: StudyRevision) -> list[Notice]:
        records = revision.records
        warnings = [*records["warnings"], *records["comparison_warnings"], *revision.result["warnings"]]
        return notices(warnings, self.warning_templates, self.urgent_warnings)

    def place_of(self, study: Study, path: KeyPath) -> Place:
        line: Pipeline = study.subject
        match path:
            case ("defects", int(number), str(name), str(key)):
                place = gettext("Line {line} of the listing, defect {name}").format(line=number, name=name)
                return Place(label=f"{place} · {_DEFECT_KEYS.get(key, key)}", address=line.get_absolute_url())
            case (str(key),) if key in _DEFECT_KEYS:
                return Place(label=f"{line} · {_DEFECT_KEYS[key]}", address=f"{line.url('edit')}#field-{key}")
        return super().place_of(study, path)


def model_and_flow_stress(model: str, flow_stress: str | None) -> str:
    """Every page and report says so."""
    if flow_stress is None:
        return gettext("{model}, on the tensile strength (no flow stress)").format(model=labels.MODELS[model])
    return gettext("{model}, flow stress {rule}").format(
        model=labels.MODELS[model], rule=labels.FLOW_STRESSES[flow_stress]
    )


def pressure_source(revision: StudyRevision) -> str:
    if case := revision.records["hydraulic_study"]:
        name = gettext("hydraulic study “{name}”, revision {revision}").format(**case)
        return f"{name}, {gettext('against a closed valve')}" if revision.parameters["is_blocked"] else name
    if ends := revision.input.get("pressure_profile"):
        return " → ".join(formats.quantity(ends[f"{end}_pressure_mpa"], "pressure_mpa") for end in ("inlet", "outlet"))
    return f"{gettext('MAOP')} {formats.quantity(revision.input['maop_mpa'], 'maop_mpa', None)}"
