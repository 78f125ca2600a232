"""What another study takes from a hydraulic one."""

from django_stubs_ext import StrOrPromise
from numpy.typing import ArrayLike

from apps.pipelines.models import Pipeline
from apps.studies.models import StudyRevision, studies_of
from apps.studies.parameters import Pick
from pressureguard.engine.columns import Floats
from pressureguard.engine.pipelines import hydraulics

KIND = "hydraulics"
_UNDERSTATING = ("friction_below_colebrook", "discharge_below_required")


def case_field(line: Pipeline, label: StrOrPromise, help_text: StrOrPromise = "") -> Pick:
    """For a form: one of the line's hydraulic studies that has been run. Put its `latest` among the `sources`."""
    return Pick(label, studies_of(line, KIND).exclude(latest=None), help_text)


def pressure_at(
    revision: StudyRevision, distances_m: ArrayLike, *, blocked: bool = False, elevations_m: ArrayLike | None = None
) -> Floats:
    """The engine's `pressure_at` on a stored result. Its refusal of a distance off the profile can end a run."""
    return hydraulics.pressure_at(revision.result, distances_m, blocked=blocked, elevations_m=elevations_m)


def may_understate(revision: StudyRevision) -> bool:
    """Its friction or its discharge pressure is lower than the flow calls for."""
    return any(each["code"] in _UNDERSTATING for each in revision.result["warnings"])
