"""The records that an assessment froze, as documents print them. A blank is an empty text."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.display import is_blank, label_of, show
from apps.equipment.labels.construction import COMPONENT_KINDS
from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.models import Equipment
from apps.fieldwork.marks import mark_note
from apps.inspections.labels import INSPECTION_KINDS
from apps.inspections.techniques import TECHNIQUES
from apps.plans.parts import Part, parts_of
from apps.rbi.labels import RATE_BASES
from apps.rbi.models import Assessment
from pressureguard.engine.inputs import Json


class Fact(NamedTuple):
    label: str
    text: str


def general_facts(assessment: Assessment) -> list[Fact]:
    records = assessment.records
    return [
        Fact(_("Field or site"), records["site"]["name"]),
        Fact(_("Unit"), records["unit"]["name"]),
        *_stated(assessment, "tag", "name", "kind", "loop", "manufacturer", "serial_number"),
        Fact(_("Date of the plan"), formats.day(assessment.rbi_date)),
        Fact(_("End of the plan"), formats.day(assessment.result["plan_date"])),
    ]


def equipment_facts(assessment: Assessment) -> list[Fact]:
    """Pressures and temperatures are those that the engine was given, which a component may state for itself."""
    given, equipment = assessment.input, assessment.records["equipment"]
    components = given["components"]
    operating = [each.get("consequence", given["consequence"]) for each in components]
    lowest = [{"operating_temperature_c": equipment["minimum_operating_temperature_c"]}]
    return [
        *_stated(assessment, "design_code", "in_service_date"),
        Fact(_("Operating pressure, gauge"), _by_component(operating, "operating_pressure_mpa")),
        Fact(_("Maximum allowable pressure, gauge"), _by_component(components, "design_pressure_mpa")),
        Fact(_("Lowest operating temperature"), _by_component(lowest, "operating_temperature_c")),
        Fact(_("Highest operating temperature"), _by_component(components, "operating_temperature_c")),
        *_stated(assessment, "design_temperature_c", "piping_class" if equipment["kind"] == "piping" else "volume_m3"),
    ]


def part_rows(assessment: Assessment) -> list[Json]:
    return [_part_row(part) for part in parts_of(assessment)]


def inspection_rows(assessment: Assessment) -> list[Json]:
    return [
        inspection
        | {
            "kind_label": INSPECTION_KINDS[inspection["kind"]],
            "component_names": [each["name"] for each in inspection["components"]],
            "technique_labels": [TECHNIQUES[each] for each in inspection["techniques"]],
            "grade_labels": _grade_labels(inspection),
        }
        for inspection in assessment.records["inspections"]
    ]


def _grade_labels(inspection: Json) -> list[tuple[Any, str]]:
    if "grade_marks" not in inspection:
        return [(MECHANISMS[name], grade.upper()) for name, grade in inspection["grades"].items()]
    return [
        (MECHANISMS[each["mechanism"]], f"{each['grade'].upper()} ({mark_note(each)})")
        for each in inspection["grade_marks"]
    ]


def _stated(assessment: Assessment, *names: str) -> list[Fact]:
    fields = {field.name: field for field in Equipment.stated_fields()}
    values = assessment.records["equipment"]
    return [
        Fact(label_of(fields[name]), "" if is_blank(values[name]) else show(fields[name], values[name]))
        for name in names
    ]


def _by_component(components: Iterable[Json], key: str) -> str:
    values = sorted({each[key] for each in components if each[key] is not None})
    texts = [formats.quantity(value, key, digits=None) for value in values]
    if len(texts) > 1:
        return _("{low} to {high}, by component").format(low=texts[0], high=texts[-1])
    return "".join(texts)


def _part_row(part: Part) -> dict[str, Any]:
    return (
        part.record
        | part.place()
        | {
            "kind_label": COMPONENT_KINDS[part.record["kind"]],
            "rate_mm_per_year": part.rate_mm_per_year,
            "rate_basis": "" if part.wall["rate_basis"] == "measured" else RATE_BASES[part.wall["rate_basis"]],
        }
    )
