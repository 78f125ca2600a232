"""Section 2: the data, and every warning about them."""

from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import Site
from apps.core import formats
from apps.core.display import is_blank, label_of, show
from apps.core.grids import Column, Grid, day_of
from apps.core.records import Record
from apps.core.warnings import notices
from apps.equipment.labels.construction import GEOMETRIES
from apps.equipment.models import CorrosionLoop, Equipment, Unit
from apps.plans.drafting import tasks_of, warnings_of
from apps.plans.parts import parts_of
from apps.rbi.models import Assessment
from apps.reports.facts import Fact, equipment_facts
from pressureguard.engine.inputs import Json

_UNVERIFIED = ("recalled_table", "strengths_unverified")
_IDENTITY = ("tag", "name", "kind", "loop", "manufacturer", "serial_number")
_PROCESS = (
    *("fluid", "stored_phase", "estimated_rate_mm_per_year", "extent", "ph", "water_mass_percent"),
    *("co2_mol_percent", "h2s_ppmv", "chloride_mg_per_l", "velocity_m_per_s"),
)


def section(assessment: Assessment) -> dict[str, Any]:
    records = assessment.records
    site, equipment = records["site"], records["equipment"]
    found = assessment.notices() + notices(warnings_of(assessment, tasks_of(assessment)))
    places = [Fact(_("Field or site"), site["name"]), Fact(_("Unit"), records["unit"]["name"])]
    settings = [name for name, value in site.items() if isinstance(value, int | float) and name != "is_invented"]
    references = (each["report_reference"] for each in records["inspections"])
    return {
        "equipment_facts": places + _facts(Equipment, equipment, *_IDENTITY) + equipment_facts(assessment),
        "process_facts": _facts(CorrosionLoop, records["loop"], *_PROCESS) if records["loop"] else [],
        "site_facts": _facts(Site, site, "rules", *settings) + _facts(Unit, records["unit"], "people", "area_m2"),
        "design": _design(assessment),
        "references": ", ".join(dict.fromkeys(filter(None, references))),
        "pressing_notices": [each for each in found if each.urgent],
        "other_notices": [each for each in found if not each.urgent and each.code not in _UNVERIFIED],
        "unverified_notices": [each for each in found if each.code in _UNVERIFIED],
        "warnings": Grid(
            _("Warnings"),
            [Column(_("Components")), Column(_("Warning"))],
            [[", ".join(each.components) or None, each.text] for each in found],
        ),
        "period": _("{low} to {high}").format(
            low=formats.day(assessment.rbi_date), high=formats.day(assessment.result["plan_date"])
        ),
    }


def _facts(model: type[Record], snapshot: Json, *names: str) -> list[Fact]:
    fields = {field.name: field for field in model.stated_fields()}
    return [
        Fact(label_of(fields[name]), "" if is_blank(snapshot.get(name)) else show(fields[name], snapshot[name]))
        for name in names
        if name in fields
    ]


def _design(assessment: Assessment) -> Grid:
    figures = {
        "inside_diameter_mm": _("Inside diameter"),
        "furnished_thickness_mm": _("Furnished thickness"),
        "design_pressure_mpa": _("Design pressure"),
        "allowable_stress_mpa": _("Allowable stress"),
        "joint_efficiency": _("Joint efficiency"),
    }
    columns = [
        *(Column(_("Component"), width=14), Column(_("Geometry"), width=14), Column(_("Material"), width=13)),
        Column(_("In service since"), width=10),
        *(Column(label, key, digits=None) for key, label in figures.items()),
    ]
    rows = [
        [
            *(part.name, GEOMETRIES[part.given["geometry"]], part.record["material"] or ""),
            day_of(part.given["in_service_date"]),
            *(part.given.get(key) for key in figures),
        ]
        for part in parts_of(assessment)
    ]
    return Grid(_("Components"), columns, rows)
