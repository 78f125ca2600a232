"""Warnings about what an assessment rests on or leaves aside: findings, credit for inspections, dates and strengths."""

from collections.abc import Iterator
from copy import copy
from datetime import date
from itertools import pairwise

from django.utils.translation import gettext_noop

from apps.core.models import Change
from apps.core.records import Record
from apps.equipment.models import Component, Equipment
from apps.equipment.models.design import ORIGIN_FIELDS
from apps.fieldwork.findings import pressing_findings
from apps.fieldwork.grading import is_credible
from apps.fieldwork.models.sheets import LONGEST_INSPECTION, SAME_VISIT
from apps.inspections.analysis import Analysis
from pressureguard.engine.inputs import Json

EVIDENCE_CAUTIONS = {
    "finding_critical": gettext_noop(
        "A critical finding was open on the date of the assessment, and the risk does not allow for it: {finding}"
    ),
    "finding_overdue": gettext_noop("A finding due by {date} was still open on the date of the assessment: {finding}"),
    "credited_twice": gettext_noop(
        "{mechanism}: the inspections of {first} and {second} are both credited. If they were one visit, "
        "the risk shown is too low: keep the grade on one of them."
    ),
    "credit_far_from_readings": gettext_noop(
        "The inspection of {date} is credited with grade {grade} for thinning, but no reading is on file within "
        "{days} days of it. Enter its readings, or check the grade against its report."
    ),
    "thinner_reading_redated": gettext_noop(
        "The reading of {thickness} mm at {location} was first dated {first}. Now dated {date}, it gives way to a "
        "thicker one: {reason}"
    ),
    "below_minimum_redated": gettext_noop(
        "The reading of {thickness} mm at {location} is below the minimum, and was first dated {first}. "
        "Now dated {date}, it gives way to a thicker one: {reason}"
    ),
    "strengths_outdated": gettext_noop(
        "Its strengths came from the material library, which no longer gives them for its material and design "
        "temperature. The minimum thickness may be wrong: check them on the data sheet."
    ),
}
FINDING_CODES = frozenset({"finding_critical", "finding_overdue"})
URGENT_EVIDENCE = FINDING_CODES | {"below_minimum_redated"}


def finding_cautions(equipment: Equipment, day: date) -> Iterator[Json]:
    for each in pressing_findings(equipment, day):
        code = "finding_critical" if each.is_critical else "finding_overdue"
        yield {"code": code, "finding": each.summary, "date": str(each.due_date)}


def evidence_cautions(analysis: Analysis, given: Json) -> Iterator[Json]:
    """`given` is the component's input."""
    yield from _credited_twice(given["mechanisms"])
    yield from _credit_far_from_readings(analysis, given["mechanisms"]["thinning"]["inspections"])
    yield from _redated(analysis)
    if _has_outdated_strengths(analysis.component):
        yield {"code": "strengths_outdated"}


def _credited_twice(mechanisms: Json) -> Iterator[Json]:
    for name, mechanism in mechanisms.items():
        days = sorted(each["date"] for each in mechanism.get("inspections", ()) if each["effectiveness"] != "e")
        for first, second in pairwise(days):
            if date.fromisoformat(second) - date.fromisoformat(first) <= SAME_VISIT:
                yield {"code": "credited_twice", "mechanism": name, "first": first, "second": second}


def _credit_far_from_readings(analysis: Analysis, inspections: list[Json]) -> Iterator[Json]:
    """A warning and no cap: the readings of an old inspection are often on paper only."""
    # A wall with no reading at all has a warning of its own.
    if not analysis.readings:
        return
    days = {each.date for each in analysis.readings if is_credible(each)}
    for each in (each for each in inspections if each["effectiveness"] in "abc"):
        if all(abs(day - date.fromisoformat(each["date"])) > LONGEST_INSPECTION for day in days):
            named = {"date": each["date"], "grade": each["effectiveness"].upper(), "days": LONGEST_INSPECTION.days}
            yield {"code": "credit_far_from_readings", **named}


def _redated(analysis: Analysis) -> Iterator[Json]:
    """Only a location's last survey gives its wall, so an earlier date takes a thin value out of sight."""
    for each in (each for each in analysis.readings if each.first_date):
        row = analysis.locations.get(each.location.name)
        if row and each.first_date and each.first_date > each.date and each.thickness_mm < row["last_thickness_mm"]:
            is_below = each.thickness_mm < analysis.result["required_thickness_mm"]
            yield {
                "code": "below_minimum_redated" if is_below else "thinner_reading_redated",
                "location": each.location.name,
                "thickness": each.thickness_mm,
                "first": each.first_date.isoformat(),
                "date": each.date.isoformat(),
                "reason": each.review_reason,
            }


def outdates_strengths(record: Record, change: Change) -> bool:
    """No calculation reads the material's name or the design temperature, but library strengths rest on them."""
    if not (isinstance(record, Equipment | Component) and change.after.keys() & {"material", "design_temperature_c"}):
        return False
    walls = Component.objects.filter(equipment=change.equipment_id, retired_date=None)
    return any(map(_has_outdated_strengths, walls))


def _has_outdated_strengths(component: Component) -> bool:
    """An inherited value is held against the component's own material and design temperature."""
    names = [name for name, origin in ORIGIN_FIELDS.items() if getattr(component.stating(name), origin, "")]
    if not names:
        return False
    stating_all = copy(component)
    for name in names:
        setattr(stating_all, name, component.fact(name))
    return not all(map(stating_all.library_gives, names))
