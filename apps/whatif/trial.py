"""What the what-if page and the list of remedies show."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core import formats
from apps.equipment.labels.corrosion import MECHANISMS
from apps.rbi.deadlines import next_basis
from apps.rbi.labels import CRITERIA, DUE_BASES, OUTCOMES, RISK_LEVELS
from apps.rbi.models import Assessment
from apps.whatif.forms import scenario_address
from pressureguard.engine.inputs import Json

SIDES = ("baseline", "scenario")
_FEW = 8


class Cell(NamedTuple):
    text: str
    note: str = ""
    style: str = ""


class Row(NamedTuple):
    label: str
    cells: list[Cell]

    @property
    def differs(self) -> bool:
        return self.cells[0] != self.cells[1]


def headline(answer: Json) -> str:
    baseline, scenario = (answer[side] for side in SIDES)
    if scenario["outcome"] == "mitigate":
        text = _("Not enough: even with the planned inspection, {component} is past its limit from {date}.")
        if scenario["holds_until"] < answer["date"]:
            text = _("Too late: {component} is past its limit from {date}, before the work is done.")
        return text.format(component=scenario["holds_until_component"], date=formats.day(scenario["holds_until"]))
    if baseline["outcome"] == "mitigate":
        text = _("Enough: with the planned inspection, no limit is passed from then until {date}.")
        if scenario["outcome"] == "acceptable":
            text = _("Enough: no limit is passed until {date}.")
        return text.format(date=formats.day(scenario["plan_date"]))
    before, after = (formats.day(side["next_inspection_date"]) for side in (baseline, scenario))
    text = _("The next inspection moves from {before} to {after}.")
    if before == after:
        text = _("The next inspection stays on {after}.")
    return text.format(before=before, after=after)


def equipment_rows(answer: Json) -> Iterator[Row]:
    sides = [answer[side] for side in SIDES]
    yield Row(_("Outcome"), [_outcome(each) for each in sides])
    yield Row(_("Next inspection"), [_next_inspection(each, next_basis(each)) for each in sides])
    yield Row(_("First target passed"), [_crossing(each, "target_date", "governing") for each in sides])
    yield Row(_("With its inspection, holds until"), [_crossing(each, "holds_until", "holds_until") for each in sides])
    for key, day in (("risk_level", "rbi_date"), ("risk_level_at_plan_date", "plan_date")):
        label = _("Risk on {date}, without the plan").format(date=formats.day(sides[0][day]))
        yield Row(label, [Cell(str(RISK_LEVELS[each[key]]), style=f"risk {each[key]}") for each in sides])
    due = [{each["basis"]: each for each in side["deadlines"]} for side in sides]
    for basis, name in DUE_BASES.items():
        if basis not in ("risk", "mitigation", "plan_end") and any(basis in each for each in due):
            found = [each.get(basis, {}) for each in due]
            yield Row(str(name), [Cell(formats.day(each.get("date")), each.get("component") or "") for each in found])


def component_rows(answer: Json) -> list[Json]:
    """Those that pass a target on either side, and those that the scenario touches unless they are many."""
    touched = {each["component"] for each in answer["differences"]}
    touched = touched if len(touched) <= _FEW else set()
    pairs = zip(*(answer[side]["components"] for side in SIDES), strict=True)
    return [
        {"number": number, "name": pair[0]["name"], "cells": [cell for each in pair for cell in _component_cells(each)]}
        for number, pair in enumerate(pairs, 1)
        if pair[0]["name"] in touched or any(each["outcome"] != "acceptable" for each in pair)
    ]


def usual_component(answer: Json) -> int:
    """The number of the one to chart: of those that are changed, the first to pass a target."""
    touched = {each["component"] for each in answer["differences"]}
    pairs = enumerate(zip(*(answer[side]["components"] for side in SIDES), strict=True), 1)
    ranked = (
        (pair[0]["name"] not in touched, min(each["target_date"] or "never" for each in pair), number)
        for number, pair in pairs
    )
    return min(ranked)[-1]


def remedy_rows(assessment: Assessment, remedies: list[Json]) -> list[Json]:
    return [
        each
        | {
            "text": _remedy_text(each),
            "address": scenario_address(assessment, each["scenario"]),
            "next_inspection": _next_inspection(each, each["next_inspection_basis"]),
            "is_major_repair": "replacements" in each["scenario"] and bool(assessment.result["regulation"]),
        }
        for each in remedies
    ]


def _remedy_text(remedy: Json) -> str:
    scenario, names = remedy["scenario"], ", ".join(remedy["components"])
    match remedy["kind"]:
        case "inspect":
            return _("Inspect {components} now to grade A, and again later").format(components=names)
        case "protect":
            return _("Detect leaks by instruments and isolate automatically (class A)")
        case "reline":
            text = _("Line {components} with alloy strip that lasts {years} years")
            return text.format(components=names, years=scenario["linings"][0]["life_years"])
        case "derate":
            pressure = formats.quantity(scenario["derating"]["design_pressure_mpa"], "design_pressure_mpa")
            return _("Derate to {pressure}").format(pressure=pressure)
        case "replace_thicker":
            added = formats.quantity(scenario["replacements"][0]["added_thickness_mm"], "added_thickness_mm")
            return _("Replace {components} with a wall {added} thicker").format(components=names, added=added)
    return _("Replace {components}, like for like").format(components=names)


def _outcome(side: Json) -> Cell:
    return Cell(str(OUTCOMES[side["outcome"]]), style=f"badge {side['outcome']}")


def _next_inspection(side: Json, basis: str) -> Cell:
    return Cell(formats.day(side["next_inspection_date"]), str(DUE_BASES[basis]))


def _crossing(side: Json, key: str, prefix: str) -> Cell:
    if not side[key]:
        return Cell(_("Beyond the plan"))
    parts = (side.get(f"{prefix}_component"), str(CRITERIA[side[f"{prefix}_criterion"]]))
    return Cell(formats.day(side[key]), " · ".join(filter(None, parts)))


def _component_cells(component: Json) -> list[Cell]:
    work = ", ".join(f"{MECHANISMS[name]} {grade.upper()}" for name, grade in component["inspections"].items())
    return [_crossing(component, "target_date", "governing"), _outcome(component)._replace(note=work)]
