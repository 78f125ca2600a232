"""Section 4: the inspections with their grades, and the thickness analysis."""

from typing import Any

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.grids import Column, Grid, alarm, day_of
from apps.inspections.labels import FLAGS, STATUSES
from apps.plans.parts import Part, parts_of
from apps.rbi.labels import RATE_BASES
from apps.rbi.models import Assessment
from apps.reports.facts import inspection_rows
from pressureguard.engine.inputs import Json

# Beyond it the list of locations is left to the Excel tables.
MOST_LOCATIONS = 300


def section(assessment: Assessment) -> dict[str, Any]:
    parts = parts_of(assessment)
    locations = _locations(parts)
    return {
        "inspections": _inspections(assessment),
        "walls": _walls(parts),
        "locations": locations,
        "prints_locations": len(locations.rows) <= MOST_LOCATIONS,
    }


def _inspections(assessment: Assessment) -> Grid:
    columns = [
        *(Column(_("Date"), width=10), Column(_("Inspection"), width=12), Column(_("Techniques and scope"), width=24)),
        *(Column(_("Main findings")), Column(_("Grades"), width=33)),
    ]
    rows = [
        [
            day_of(each["date"]),
            _lines(each["kind_label"], each["inspector"], each["report_reference"]),
            _lines(", ".join(map(str, each["technique_labels"])), each["scope"]),
            each["findings"],
            _lines(*(f"{mechanism} — {grade}" for mechanism, grade in each["grade_labels"]), _limited_to(each)),
        ]
        for each in inspection_rows(assessment)
    ]
    return Grid(_("Inspection history"), columns, rows)


def _limited_to(inspection: Json) -> str:
    names = ", ".join(inspection["component_names"])
    return "" if inspection["covers_all"] else _("Only for: %(components)s") % {"components": names}


def _lines(*texts: object) -> str:
    return "\n".join(map(str, filter(None, texts)))


def _walls(parts: list[Part]) -> Grid:
    columns = [
        *(Column(_("Component"), width=11), Column(_("Governing location"), width=11)),
        Column(_("Minimum"), "thickness_mm", digits=5),
        Column(_("Last reading"), "thickness_mm", digits=6),
        Column(_("Rate used"), "rate_mm_per_year", digits=3),
        Column(_("Origin of the rate"), width=10),
        Column(_("Remaining life"), "life_years", digits=3),
        *(Column(_("Retirement date"), width=11), Column(_("Next measurement"), width=11)),
        Column(_("State"), width=12),
    ]
    note = _("The remaining life is counted from the date of the assessment, and follows the readings alone.")
    return Grid(_("Thickness analysis"), columns, list(map(_wall, parts)), note)


def _wall(part: Part) -> list[Any]:
    row = part.governing or {}
    status = row.get("status") or ("unusable" if part.wall["input"]["readings"] else "never_measured")
    return [
        *(part.name, row.get("location"), part.given["minimum_thickness_mm"]),
        alarm(row.get("last_thickness_mm"), status == "below_minimum"),
        *(part.rate_mm_per_year, RATE_BASES[part.wall["rate_basis"]]),
        row.get("remaining_life_at_date_years"),
        *(day_of(row.get("retirement_date")), day_of(row.get("next_measurement_date"))),
        alarm(STATUSES[status], status != "ok"),
    ]


def _locations(parts: list[Part]) -> Grid:
    columns = [
        *(Column(_("Component"), width=18), Column(_("Location"), width=16), Column(_("Date"), width=10)),
        Column(_("Last reading"), "thickness_mm", digits=6),
        Column(_("Loss"), "loss_percent", digits=3),
        Column(_("Long-term rate"), "rate_mm_per_year", digits=3),
        Column(_("Short-term rate"), "rate_mm_per_year", digits=3),
        Column(_("Remaining life"), "life_years", digits=3),
        Column(_("Flags"), width=12),
    ]
    rows = [
        [
            *(part.name, row["location"], day_of(row["last_date"])),
            alarm(row["last_thickness_mm"], row["status"] == "below_minimum"),
            *(row["loss_percent"], row["long_term_rate_mm_per_year"], row["short_term_rate_mm_per_year"]),
            row["remaining_life_at_date_years"],
            ", ".join(str(label) for name, label in FLAGS.items() if row["flags"].get(name)) or None,
        ]
        for part in parts
        for row in part.locations
    ]
    least = formats.quantity(parts[0].wall["input"]["minimum_corrosion_rate_mm_per_year"], "rate_mm_per_year", None)
    note = _("A negative figure is a reading thicker than the earlier wall. No life is counted at less than {rate}.")
    return Grid(_("Monitoring locations"), columns, rows, note.format(rate=least))
