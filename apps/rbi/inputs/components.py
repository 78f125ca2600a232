"""A component's wall and damage mechanisms."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from apps.core.records import Record
from apps.equipment.labels.corrosion import GRADED
from apps.equipment.models import Component, Equipment
from apps.equipment.models.damage import CO2
from apps.equipment.obstacles import BlockedError
from apps.fieldwork.grading import Credit, credits_of
from apps.inspections.analysis import Analysis, stated
from apps.inspections.models import Inspection
from apps.rbi.inputs.blanks import rate_blank
from apps.reviews.factors import Factor, factors_of
from pressureguard.engine.inputs import Json

_FACTS = (
    *("name", "geometry", "inside_diameter_mm", "furnished_thickness_mm", "in_service_date", "design_pressure_mpa"),
    *("operating_temperature_c", "allowable_stress_mpa", "yield_strength_mpa", "tensile_strength_mpa"),
    "joint_efficiency",
)
_OUTSIDE_MECHANISMS = {"bare": "external_corrosion", "insulated": "cui"}
_SURVEYS_FOR_HIGH_CONFIDENCE = 3
# Readings are often taken some days after the inspection that they belong to.
_SAME_CAMPAIGN = timedelta(days=90)


class Rate(NamedTuple):
    mm_per_year: float
    basis: str
    confidence: str


def rate_of(analysis: Analysis) -> Rate:
    """The chosen rate, else the governing location's, else the CO₂ estimate or the loop's. Raises BlockedError."""
    component = analysis.component
    if component.chosen_rate_mm_per_year is not None:
        return Rate(component.chosen_rate_mm_per_year, "chosen", component.chosen_rate_confidence or "low")
    if analysis.governing and analysis.measured_rate is not None:
        repeated = analysis.governing["survey_count"] >= _SURVEYS_FOR_HIGH_CONFIDENCE
        return Rate(analysis.measured_rate, "measured", "high" if repeated else "medium")
    co2 = factors_of(component).get(CO2)
    from_co2 = co2.rate_mm_per_year() if co2 and co2.counts else None
    estimate = component.fact("estimated_rate_mm_per_year") if from_co2 is None else from_co2
    if estimate is None:
        raise BlockedError([rate_blank(component)])
    least = max(estimate, component.fact("minimum_corrosion_rate_mm_per_year"))
    # Too short a span cannot prove a slow rate, but a fast one must not be ignored.
    if analysis.governing and analysis.governing["corrosion_rate_mm_per_year"] > least:
        return Rate(analysis.governing["corrosion_rate_mm_per_year"], "measured", "medium")
    return Rate(least, CO2 if least == from_co2 else "estimated", "low")


def component_input(analysis: Analysis, rate: Rate, inspections: Sequence[Inspection], day: date) -> Json:
    """`inspections` are the equipment's, oldest first."""
    component = analysis.component
    credited = credits_of(component, inspections)
    given = stated({name: component.fact(name) for name in _FACTS})
    given |= {"type": component.api_581_type, "minimum_thickness_mm": analysis.result["required_thickness_mm"]}
    if surveys := analysis.surveys():
        given |= _starting_point(surveys[-1], given)
    mechanisms = {"thinning": _thinning(component, rate, day)}
    if outside := _OUTSIDE_MECHANISMS.get(component.outside):
        mechanisms[outside] = _outside_corrosion(component, day) | _outside_start(surveys, given, credited, outside)
    factors = factors_of(component)
    if rate.basis == CO2:
        del mechanisms["thinning"]["corrosion_rate_mm_per_year"]
        mechanisms["thinning"][CO2] = factors[CO2].input()
    # One that was dismissed is taken out later, so that the assessment names it.
    if others := [each for name, each in factors.items() if name != CO2 and not each.is_screened_out]:
        mechanisms |= {each.mechanism: _other_damage(each, day) for each in others}
        given["pwht"] = component.fact("pwht")
    for name in mechanisms.keys() & GRADED.keys():
        mechanisms[name]["inspections"] = [
            {"date": each.date.isoformat(), "effectiveness": each.grades[name]}
            for each in credited
            if name in each.grades
        ]
    return given | {"mechanisms": mechanisms}


def _starting_point(survey: Json, component: Json) -> Json:
    # No metal is lost before service, so a baseline taken earlier counts from the first day.
    measured_on = max(survey["date"], component["in_service_date"])
    return {"last_thickness_mm": survey["thickness_mm"], "last_thickness_date": measured_on}


def _outside_start(surveys: list[Json], component: Json, credited: Sequence[Credit], mechanism: str) -> Json:
    """A spot reading says nothing of the outside unless that was inspected too. Empty if the last one serves."""
    looked = [each.date + _SAME_CAMPAIGN for each in credited if each.grades.get(mechanism) in ("a", "b", "c")]
    known = [each for each in surveys if looked and each["date"] <= looked[-1].isoformat()]
    if len(known) == len(surveys):
        return {}
    as_built = {"thickness_mm": component["furnished_thickness_mm"], "date": component["in_service_date"]}
    return _starting_point(known[-1] if known else as_built, component)


def _group(record: Record, prefix: str, keys: Sequence[str]) -> Json:
    """An object of the input from the fields named "<prefix>_<key>"."""
    return stated({key: getattr(record, f"{prefix}_{key}") for key in keys})


def _covering(equipment: Equipment, prefix: str, keys: Sequence[str]) -> Json:
    """The lining or the paint. Undated, it is as old as the equipment, even on a wall that was fitted later."""
    return stated({"installed_date": equipment.in_service_date}) | _group(equipment, prefix, [*keys, "installed_date"])


def _in_place(covering: Json, day: date) -> bool:
    return bool(covering["installed_date"] <= day.isoformat())


def _thinning(component: Component, rate: Rate, day: date) -> Json:
    thinning: Json = {"corrosion_rate_mm_per_year": rate.mm_per_year, "confidence": rate.confidence}
    thinning |= {name: component.fact(name) for name in ("extent", "injection_point", "dead_leg")}
    loop = component.fact("loop")
    if loop.monitoring_mechanism:
        thinning["online_monitoring"] = _group(
            loop, "monitoring", ["mechanism", "process_variables", "probes", "coupons"]
        )
    # Any other rate already includes what the liner or the cladding did.
    if rate.basis in ("estimated", CO2):
        liner = _covering(component.equipment, "liner", ["type", "life_years", "condition", "monitored"])
        if component.is_lined and _in_place(liner, day):
            thinning["liner"] = liner
        if cladding := _group(component, "cladding", ["thickness_mm", "corrosion_rate_mm_per_year"]):
            thinning["cladding"] = cladding
    return thinning


def _outside_corrosion(component: Component, day: date) -> Json:
    equipment = component.equipment
    mechanism = stated(
        {
            "driver": equipment.external_driver,
            "corrosion_rate_mm_per_year": component.outside_rate_mm_per_year,
            "temperature_c": component.outside_temperature_c,
            "water_traps": component.water_traps,
            "soil_or_water_interface": component.soil_or_water_interface,
        }
    )
    if component.outside == "insulated":
        mechanism |= {
            name: getattr(equipment, name) for name in ("insulation_type", "insulation_condition", "complexity")
        }
    return mechanism | _coating(equipment, day)


def _other_damage(factor: Factor, day: date) -> Json:
    return factor.input() | (_coating(factor.component.equipment, day) if factor.is_coated else {})


def _coating(equipment: Equipment, day: date) -> Json:
    coating = _covering(equipment, "coating", ["quality", "life_years", "found_failed_date"])
    if coating.get("found_failed_date", "") > day.isoformat():
        del coating["found_failed_date"]
    return {"coating": coating} if equipment.has_coating and _in_place(coating, day) else {}
