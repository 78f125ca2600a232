"""Every blank that stops an assessment, all at once. The engine would name them one layer at a time."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.utils.translation import gettext_noop

from apps.accounts.models import Site
from apps.core.display import is_blank
from apps.core.records import Record
from apps.equipment.models import Component, Equipment
from apps.equipment.models.damage import CO2
from apps.equipment.models.design import ABOVE_DESIGN
from apps.equipment.obstacles import Obstacle
from apps.inspections.analysis import counted_readings
from apps.reviews.factors import factors_of
from pressureguard.engine import messages
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS
from pressureguard.engine.rbi.quantities import AFTER_ASSESSMENT

NO_TARGET = gettext_noop("Set at least one risk target.")
NO_COMPONENT = gettext_noop("Add its components: the shell, heads and nozzles, or the lengths of pipe.")
RETIRED = gettext_noop("It is retired. Return it to service to assess it.")
FOR_FINANCIAL_RISK = gettext_noop("is required for the financial risk")
FOR_UNMEASURED = gettext_noop("is required for components that have no measured rate")

COSTS = ("equipment_usd_per_m2", "production_usd_per_day", "injury_usd", "cleanup_usd_per_m3")
_OF_EQUIPMENT = (
    *("loop", "in_service_date", "design_pressure_mpa", "allowable_stress_mpa", "yield_strength_mpa"),
    *("tensile_strength_mpa", "joint_efficiency", "operating_pressure_mpa", "operating_temperature_c"),
    "component_mass_kg",
)


def blanks(equipment: Equipment, components: Sequence[Component], day: date) -> Iterator[Obstacle]:
    if equipment.retired_date and equipment.retired_date <= day:
        yield Obstacle.at(equipment, template=RETIRED, page="retire")
        return
    if equipment.in_service_date and equipment.in_service_date > day:
        yield Obstacle.at(equipment, "in_service_date", AFTER_ASSESSMENT, parameters={"date": day.isoformat()})
    yield from _missing(equipment, "in_service_date", *(["piping_class"] if equipment.is_piping else []))
    if not components:
        yield Obstacle.at(equipment, template=NO_COMPONENT, page="components")
        yield from _missing(equipment, *_OF_EQUIPMENT)
    for component in components:
        yield from _component_blanks(component, day)
    yield from _missing(equipment.unit, "people", "area_m2")
    yield from _site_blanks(equipment.site, equipment)


def rate_blank(component: Component) -> Obstacle:
    return Obstacle.at(
        component.fact("loop"), "estimated_rate_mm_per_year", FOR_UNMEASURED, components=[component.name]
    )


def _missing(record: Record, *names: str, template: str = messages.REQUIRED) -> Iterator[Obstacle]:
    return (Obstacle.at(record, name, template) for name in names if is_blank(getattr(record, name)))


def _component_blanks(component: Component, day: date) -> Iterator[Obstacle]:
    equipment = component.equipment
    yield from (Obstacle.at(equipment, name) for name in _OF_EQUIPMENT if component.fact(name) is None)
    if component.outside in ("bare", "insulated") and component.outside_rate_mm_per_year is None:
        yield from _missing(equipment, "external_driver")
    yield from _missing(component, "inside_diameter_mm", "furnished_thickness_mm", "outside")
    if component.operates_above_design:
        yield Obstacle.at(component, template=ABOVE_DESIGN)
    factors = {name: each for name, each in factors_of(component).items() if each.counts}
    yield from (obstacle for name, each in factors.items() if name != CO2 for obstacle in each.obstacles())
    if loop := component.fact("loop"):
        yield from _missing(loop, "fluid", *([] if component.fact("stored_phase") else ["stored_phase"]))
        read = any(counted_readings(place, day) for place in component.locations.all())
        is_estimated = CO2 in factors or loop.estimated_rate_mm_per_year is not None
        if not read and component.chosen_rate_mm_per_year is None and not is_estimated:
            yield rate_blank(component)


def _site_blanks(site: Site, equipment: Equipment) -> Iterator[Obstacle]:
    if all(site.fact(f"target_{key}") is None for key in UPPER_LIMITS.values()):
        yield Obstacle.at(site, template=NO_TARGET)
    missing = [name for name in COSTS if equipment.fact(name) is None]
    if site.fact("target_financial_risk_usd_per_year") is not None or len(missing) < len(COSTS):
        yield from _missing(site, *missing, template=FOR_FINANCIAL_RISK)
