"""The warnings of `rbi-probability`."""

from collections.abc import Iterator

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability.batch import Projection
from pressureguard.engine.rbi.probability.inputs import Component
from pressureguard.engine.rbi.probability.mechanisms.registry import Mechanisms

WARNINGS = {
    "below_minimum_thickness": gettext_noop(
        "The predicted wall, {remaining_thickness_mm} mm, is under the minimum of {minimum_thickness_mm} mm. A low "
        "probability of failure does not permit operation: measure the wall, then assess it to API 579."
    ),
    "wall_consumed": gettext_noop(
        "At this rate no wall is left, and the damage factor understates the danger. Measure the wall now and "
        "check the corrosion rate."
    ),
    "reading_above_furnished": gettext_noop(
        "The reading of {thickness_mm} mm is above the furnished thickness of {furnished_thickness_mm} mm. "
        "Check both figures, and that the reading leaves out any coating or cladding."
    ),
    "inspection_before_service": gettext_noop(
        "An inspection for {mechanism} is dated before the start of service, {in_service_date}, and was not counted. "
        "Check both dates."
    ),
    "mechanism_outside_temperature_range": gettext_noop(
        "The mechanism {mechanism} acts from {low_c} to {high_c} °C, so it was not counted at {temperature_c} °C. "
        "Check the temperatures at start-up, at shutdown and in cyclic service."
    ),
    "nozzle_reinforcement_not_checked": gettext_noop(
        "The nozzle's minimum thickness leaves out reinforcement and neck rules (ASME VIII UG-37 and UG-45), which "
        "may require more. Enter the minimum from the design calculation."
    ),
    "tank_course": gettext_noop(
        "The tank factors for welding, maintenance and settlement are not applied, so the damage factor may be too "
        "low. Review these three points separately."
    ),
} | Mechanisms.warning_templates()


def warnings_of(projection: Projection) -> list[list[Json]]:
    """Each component's warnings on the first of the days, each once."""
    batch = projection.batch
    walls = zip(
        projection.remaining_thickness_mm[0].tolist(), batch.strength.minimum_thickness_mm.tolist(), strict=True
    )
    found = [
        [*_wall_warnings(*wall), *_input_warnings(component)]
        for component, wall in zip(batch.components, walls, strict=True)
    ]
    for member in batch.members.values():
        for position, warning in member.arrays.warnings():
            if warning not in (own := found[member.rows[position]]):
                own.append(warning)
    return found


def _wall_warnings(remaining_mm: float, minimum_mm: float) -> Iterator[Json]:
    if remaining_mm < minimum_mm:
        walls = {"remaining_thickness_mm": round(remaining_mm, 3), "minimum_thickness_mm": round(minimum_mm, 3)}
        yield {"code": "below_minimum_thickness", **walls}
    if remaining_mm == 0:
        yield {"code": "wall_consumed"}


def _input_warnings(component: Component) -> Iterator[Json]:
    if component.geometry == "nozzle" and component.minimum_thickness_mm is None:
        yield {"code": "nozzle_reinforcement_not_checked"}
    if component.equipment_type == "tank":
        yield {"code": "tank_course"}
    for name, mechanism in component.mechanisms.declared().items():
        for warning in (mechanism.exemption(component), *mechanism.notices(component)):
            if warning:
                yield warning | {"mechanism": name}
