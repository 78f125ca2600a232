"""Studies of OB1: its printed defects at normal flow and after a trip of SP2, and the later generated run."""

from typing import Any

from apps.core.rights import Actor
from apps.core.services import record_save
from apps.demo.pipelines import SCENARIO
from apps.jobs.runner import job_run
from apps.pipelines.hydraulics.loads import KIND as HYDRAULICS
from apps.pipelines.metal_loss.features import KIND as METAL_LOSS
from apps.pipelines.models import Pipeline
from apps.pipelines.reliability.stored import KIND as RELIABILITY
from apps.studies.models import Study
from apps.studies.running import study_run

_AS_PRINTED = "With the thesis's friction model, which understates the pressure."
_TOLERANCE = "As in the thesis, no sizing tolerance is added, which a real study must not do."


def ob1_studies_load(*, actor: Actor, line: Pipeline) -> None:
    """Run at once, because each draws on the result of another."""

    def studied(kind: str, name: str, description: str = "", **parameters: Any) -> int:
        study = Study.about(line, kind, name=name, description=description, parameters=parameters)
        job_run(study_run(actor=actor, study=record_save(actor=actor, record=study)).pk)
        return int(study.pk)

    friction = {"friction_model": "blasius_altshul"}
    stopped = {
        "stations": {str(line.stations.get(name="SP2").pk): {"is_stopped": True}},
        "flow_rate_m3_per_hour": 945.5,
    }
    normal = studied(HYDRAULICS, "Normal flow", _AS_PRINTED, **friction)
    trip = studied(HYDRAULICS, "SP2 tripped", _AS_PRINTED, reference=normal, **friction, **stopped)

    # The segments hold mean walls, and the listing the real ones.
    printed = {"run": line.runs.get(is_generated=False).pk, "pipe_source": "listing", "depth_tolerance_percent": 0}
    first = studied(METAL_LOSS, "Printed defects, normal flow", _TOLERANCE, hydraulic_study=normal, **printed)
    studied(METAL_LOSS, "Printed defects, SP2 tripped", _TOLERANCE, hydraulic_study=trip, reference=first, **printed)
    later, earlier = line.runs.filter(is_generated=True)
    grown: dict[str, Any] = {"run": later.pk, "earlier_run": earlier.pk, "hydraulic_study": normal}
    studied(METAL_LOSS, f"{later}, with growth", **grown)
    # The run covers only this reach, give or take its odometer's drift.
    reach: dict[str, Any] = {"start_m": SCENARIO.start_m - 500, "end_m": SCENARIO.start_m + SCENARIO.length_m + 500}
    studied(RELIABILITY, f"{later}, ten years", **grown, **reach)
