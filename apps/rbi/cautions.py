"""Warnings about the records behind an assessment, which the engine cannot see."""

from collections.abc import Iterator
from math import inf

from django.utils.translation import gettext_noop

from apps.compliance import warnings as compliance
from apps.compliance.dossier import Dossier
from apps.compliance.models import Anomaly
from apps.compliance.prompts import prompts_of
from apps.equipment.strengths import borrowed_strengths, unverified_strengths
from apps.inspections.analysis import Analysis, all_readings
from apps.inspections.doubts import TOLERANCE_MM
from apps.rbi.inputs.components import Rate
from pressureguard.engine.inputs import Json

_THICK_SHELL_MM = 12
_MANY_TIMES = 8
_LEAST_LIQUID_KG_PER_M3 = 5

CAUTIONS = {
    "measured_below_minimum": gettext_noop(
        "The wall measured at {location} is below its minimum. Do not operate on the strength of a low risk: "
        "have its fitness for service assessed."
    ),
    "retirement_passed": gettext_noop("At the measured rate, the wall at {location} reached its minimum on {date}."),
    "notify_regulator": gettext_noop(
        "Article 100 of decree 21-261 requires ARH to be told without delay of damage that may affect integrity."
    ),
    "never_measured": gettext_noop("Never measured: the corrosion rate is an assumption. Take a first reading."),
    "rate_not_measured": gettext_noop(
        "The readings span less than a year of service, so the corrosion rate is an assumption."
    ),
    "locations_without_reading": gettext_noop("No usable reading at: {locations}."),
    "beyond_thin_wall": gettext_noop(
        "The design pressure is beyond the thin-wall formulas, so the given minimum thickness is unchecked "
        "and there is no MAWP. Check that bar was not entered as MPa."
    ),
    "rate_chosen": gettext_noop("An engineer chose the corrosion rate of {rate} mm/yr: {reason}"),
    "chosen_rate_is_lower": gettext_noop("The chosen rate is lower than the {rate} mm/yr measured or estimated."),
    "co2_rate_is_lower": gettext_noop(
        "The rate estimated from the CO₂ is lower than the loop's {rate} mm/yr, and allows for no other corrosion."
    ),
    "credit_without_reading": gettext_noop(
        "Credited with a thinning inspection although it has no reading. If that inspection did not cover it, "
        "limit the grades to the components that it did."
    ),
    "outside_not_inspected": gettext_noop(
        "{mechanism} is counted from {date}, not from the last reading: no inspection of grade C or better "
        "looked for it then or since."
    ),
    "stresses_inherited": gettext_noop(
        "Has its own material but takes the equipment's stresses. Check that they apply."
    ),
    "strengths_unverified": gettext_noop(
        "Its strengths are unverified values from the material library. Check them against the data sheet or the code."
    ),
    "wall_grew": gettext_noop(
        "The last reading at {location} is thicker than the one before. If it is a slip, the risk shown is too low: "
        "check it or measure again."
    ),
    "thinner_reading_excluded": gettext_noop(
        "The reading of {thickness} mm at {location} on {date} is thinner than those used, and was excluded: {reason}"
    ),
    "thinner_reading_corrected": gettext_noop(
        "The reading of {thickness} mm at {location} on {date} was first recorded as {first} mm."
    ),
    "faster_rate_at_repair": gettext_noop(
        "The repaired location {location} has lost {rate} mm/yr, which is more than the rate used for the risk. "
        "The wall around the repair may thin as fast: measure it, or choose the rate."
    ),
    "wall_far_above_need": gettext_noop(
        "The wall is many times thicker than the design pressure needs. Check that MPa was not entered as bar."
    ),
    "little_liquid": gettext_noop("The fluid held is very little for a liquid in this volume. Check that it is in kg."),
    "left_out": gettext_noop("Left out: removed, or not yet in service, on the date of the assessment."),
    "no_requalification": gettext_noop("No requalification is on record."),
    "no_management_audit": gettext_noop("The site has no management score, so the management factor is taken as 1."),
    "h2s_not_toxic": gettext_noop(
        "The fluid holds {ppmv} ppmv of H₂S, but H₂S is not among the loop's toxic substances: "
        "its toxic effect is not in the consequence."
    ),
} | compliance.WARNINGS
# Shown first, and in red.
URGENT = compliance.URGENT | frozenset(
    {
        *("measured_below_minimum", "retirement_passed", "notify_regulator", "below_minimum_thickness"),
        *("wall_consumed", "inspection_overdue", "requalification_overdue", "planned_after_due", "wall_grew"),
        "fitness_for_service_required",
    }
)


def equipment_cautions(dossier: Dossier, given: Json, analyses: list[Analysis]) -> Iterator[Json]:
    equipment = dossier.equipment
    if "regulation" in given and not given["regulation"].keys() & {"last_requalification_date", "works_test_date"}:
        yield {"code": "no_requalification"}
    failing = any(each.result.get("status") in ("below_minimum", "retirement_passed") for each in analyses)
    if failing and equipment.is_under_decree and not _is_notified(dossier):
        yield {"code": "notify_regulator"}
    assessed = {each.component.pk for each in analyses}
    yield from ({"code": "left_out", "component": each.name} for each in dossier.components if each.pk not in assessed)
    held = given["consequence"]
    if held["stored_phase"] == "liquid" and held["component_mass_kg"] < _LEAST_LIQUID_KG_PER_M3 * (
        equipment.volume_m3 or 0
    ):
        yield {"code": "little_liquid"}
    if "management_score" not in given:
        yield {"code": "no_management_audit"}
    for loop in dict.fromkeys(each.component.fact("loop") for each in analyses):
        counted = {loop.fluid, *(toxic.chemical for toxic in loop.toxics.all())}
        if loop.h2s_ppmv and "hydrogen_sulfide" not in counted:
            yield {"code": "h2s_not_toxic", "ppmv": loop.h2s_ppmv}


def _is_notified(dossier: Dossier) -> bool:
    if not any(each.kind == "thin_wall" and each.notified_date for each in dossier.all(Anomaly)):
        return False
    return all(each.kind != "thin_wall" for each in dossier.shelf.shared(prompts_of)[dossier.equipment.pk])


def component_cautions(analysis: Analysis, rate: Rate, given: Json) -> Iterator[Json]:
    component, result = analysis.component, analysis.result
    yield from result["warnings"]
    # The engine is handed the minimum as a given one, and so cannot tell that it was calculated.
    if component.geometry == "nozzle" and result["required_basis"] != "given":
        yield {"code": "nozzle_reinforcement_not_checked"}
    if "design_pressure_mpa" not in analysis.input["component"]:
        yield {"code": "beyond_thin_wall"}
    if component.kind == "shell" and _is_far_above_need(analysis):
        yield {"code": "wall_far_above_need"}
    if borrowed_strengths(component):
        yield {"code": "stresses_inherited"}
    if unverified_strengths(component):
        yield {"code": "strengths_unverified"}
    yield from _wall_cautions(analysis)
    yield from _review_cautions(analysis)
    yield from _repair_cautions(analysis, rate.mm_per_year)
    yield from _rate_cautions(analysis, rate)
    yield from _credit_cautions(analysis, given["mechanisms"])


def _is_far_above_need(analysis: Analysis) -> bool:
    """As it looks when the pressure is ten times too low. Any small, low-pressure shell is thicker than it needs."""
    furnished, needed = analysis.input["component"]["furnished_thickness_mm"], analysis.result["pressure_thickness_mm"]
    return needed is not None and furnished >= _THICK_SHELL_MM and furnished > _MANY_TIMES * needed


def _credit_cautions(analysis: Analysis, mechanisms: Json) -> Iterator[Json]:
    if not analysis.readings and any(each["effectiveness"] in "abc" for each in mechanisms["thinning"]["inspections"]):
        yield {"code": "credit_without_reading"}
    for name, mechanism in mechanisms.items():
        if "last_thickness_date" in mechanism:
            yield {"code": "outside_not_inspected", "mechanism": name, "date": mechanism["last_thickness_date"]}


def _rate_cautions(analysis: Analysis, rate: Rate) -> Iterator[Json]:
    component = analysis.component
    if rate.basis == "chosen":
        yield {"code": "rate_chosen", "rate": component.chosen_rate_mm_per_year, "reason": component.chosen_rate_reason}
        otherwise = analysis.measured_rate or component.fact("estimated_rate_mm_per_year") or 0
        if component.fact("chosen_rate_mm_per_year") < otherwise:
            yield {"code": "chosen_rate_is_lower", "rate": round(otherwise, 4)}
    elif rate.basis != "measured" and analysis.readings:
        yield {"code": "rate_not_measured"}
    # Only the CO₂ estimate, or the site's floor under it, can take an estimated rate below the loop's.
    of_loop = component.fact("estimated_rate_mm_per_year") or 0
    if rate.basis in ("co2", "estimated") and rate.mm_per_year < of_loop:
        yield {"code": "co2_rate_is_lower", "rate": of_loop}


def _review_cautions(analysis: Analysis) -> Iterator[Json]:
    """A decision that took a thin value out of the calculation is shown to whoever relies on the result."""
    for place in analysis.component.locations.all():
        indexes = analysis.locations.get(place.name, {}).get("survey_readings", [])
        surveys = [analysis.readings[index] for index in indexes]
        for each in all_readings(place):
            if not (each.is_excluded or each.is_corrected) or each.date.isoformat() > analysis.input["date"]:
                continue
            named = {"location": place.name, "date": each.date.isoformat(), "thickness": each.thickness_mm}
            if each.is_excluded:
                # An old reading stands against those used for its day and since; a later one against the last.
                used = [survey for survey in surveys if survey.date >= each.date] or surveys[-1:]
                if each.thickness_mm < max((survey.thickness_mm for survey in used), default=inf):
                    yield {"code": "thinner_reading_excluded", "reason": each.review_reason, **named}
            elif (each.first_thickness_mm or inf) < each.thickness_mm:
                yield {"code": "thinner_reading_corrected", "first": each.first_thickness_mm, **named}


def _repair_cautions(analysis: Analysis, rate_used: float) -> Iterator[Json]:
    """Once repaired, the fastest location may no longer govern, and its rate would drop out of sight."""
    for row in analysis.locations.values():
        fastest = max(row["corrosion_rate_mm_per_year"], row.get("before_repair_rate_mm_per_year") or 0)
        if row.get("repair_date") and fastest > rate_used:
            yield {"code": "faster_rate_at_repair", "location": row["location"], "rate": round(fastest, 4)}


def _wall_cautions(analysis: Analysis) -> Iterator[Json]:
    if not (row := analysis.governing):
        yield {"code": "never_measured"}
        return
    if row["status"] == "below_minimum":
        yield {"code": "measured_below_minimum", "location": row["location"]}
    elif row["status"] == "retirement_passed":
        yield {"code": "retirement_passed", "location": row["location"], "date": row["retirement_date"]}
    measured = analysis.locations
    for each in measured.values():
        if each["last_thickness_mm"] > (each["previous_thickness_mm"] or inf) + TOLERANCE_MM:
            yield {"code": "wall_grew", "location": each["location"]}
    if unread := [each.name for each in analysis.component.locations.all() if each.name not in measured]:
        yield {"code": "locations_without_reading", "locations": ", ".join(unread)}
