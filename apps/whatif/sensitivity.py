"""What the page of the inputs that matter most shows."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.rbi.deadlines import next_basis
from apps.rbi.labels import DUE_BASES
from apps.whatif import facts
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.scenarios.sensitivity import SIDES

_SAME_SPOTS = gettext_lazy("Measure the wall again at the same spots.")
_HEAT = gettext_lazy("Log the metal temperature, upsets included.")
_SAMPLE = gettext_lazy("Have a sample of the metal tested.")
_MASS = gettext_lazy("Work out the mass from the levels and the isolation valves.")
_PEOPLE = gettext_lazy("Count who is in the unit, and for how long.")
_COST = gettext_lazy("Confirm the figure with operations and finance.")
_ADVICE = {
    "corrosion_rate_mm_per_year": _SAME_SPOTS,
    "last_thickness_mm": gettext_lazy("Repeat the reading, with a calibrated gauge."),
    "furnished_thickness_mm": gettext_lazy("Take a first reading: this wall has never been measured."),
    "minimum_thickness_mm": gettext_lazy("Check the minimum against the design file."),
    "confidence": gettext_lazy("Confirm the rate with more surveys, probes or coupons."),
    "susceptibility": gettext_lazy(
        "Analyse the water or the deposits, and check the welds' hardness and heat treatment."
    ),
    "shaking": gettext_lazy("Measure the vibration."),
    "hydrogen_partial_pressure_abs_mpa": gettext_lazy("Analyse the gas."),
    "operating_pressure_mpa": gettext_lazy("Read the pressure from the process history."),
    "management_score": gettext_lazy("Audit the management system."),
    **dict.fromkeys(("operating_temperature_c", "temperature_c", "minimum_temperature_c"), _HEAT),
    **dict.fromkeys(("sigma_percent", "transition_shift_c"), _SAMPLE),
    **dict.fromkeys(("component_mass_kg", "inventory_mass_kg"), _MASS),
    **dict.fromkeys(("people", "population_density_per_m2"), _PEOPLE),
    **dict.fromkeys(("production_usd_per_day", "equipment_usd_per_m2"), _COST),
}


def advice(path: list[str]) -> str:
    """What to measure or check."""
    if path[-1] == "corrosion_rate_mm_per_year" and "thinning" not in path:
        return _("Look at the outside, under any insulation, and measure what is lost.")
    return str(_ADVICE[path[-1]])


def input_rows(answer: Json) -> list[Json]:
    """Those that move anything, or whose effect is unknown."""
    return [
        each
        | {
            "label": facts.label(each["path"]),
            "shown": _short(each["path"], each["value"]),
            "advice": advice(each["path"]),
            "sides": [each[side] | {"shown": _short(each["path"], each[side]["value"])} for side in SIDES],
        }
        for each in answer["inputs"]
        if each["target_days"] or each["risk_ratio"] > 1.001 or any(each[side]["refusal"] for side in SIDES)
    ]


def _short(path: list[str], value: Any) -> str:
    """A choice without the explanation that follows its name."""
    return facts.value(path, value, 3).partition(":")[0].strip()


def name_of(row: Json) -> str:
    return " · ".join(filter(None, (row["component"], row["label"])))


def findings(answer: Json, rows: list[Json], result: Json) -> list[str]:
    """The first is the headline. Where no input moves the next inspection, they say why, and what still counts."""
    due, target = answer["next_inspection_date"], answer["target_date"]
    if not rows:
        found = [_("None of the inputs tried moves a date or the risk.")]
    elif rows[0]["next_inspection_days"]:
        days = [due, *(side["next_inspection_date"] for side in rows[0]["sides"] if not side["refusal"])]
        text = _("{input} matters most: it puts the next inspection anywhere from {first} to {last}.")
        found = [text.format(input=name_of(rows[0]), first=formats.day(min(days)), last=formats.day(max(days)))]
    else:
        text = _("No single input moves the next inspection. {input} moves the risk furthest.")
        if rows[0]["target_days"]:
            text = _("No single input moves the next inspection. {input} moves the first target passed furthest.")
        found = [text.format(input=name_of(rows[0]))]
    found += [row["advice"] for row in rows[:1]]
    text = _("The next inspection is due on {date}. Ruled by: {basis}.")
    found.append(text.format(date=formats.day(due), basis=DUE_BASES[next_basis(result)]))
    if target is None:
        found.append(_("No target is passed before {date}.").format(date=formats.day(answer["horizon_date"])))
    elif target == result["rbi_date"]:
        found.append(_("A target is already passed, so no input can bring that date nearer."))
    elif target > due:
        found.append(_("The risk alone would allow waiting until {date}.").format(date=formats.day(target)))
    return found


def export(rows: list[Json]) -> Iterator[list[Any]]:
    yield [
        *(_("Component"), _("Input"), _("In use"), _("Tried"), _("First target passed"), _("Next inspection")),
        *(_("Share of the limit"), _("What to measure")),
    ]
    for row in rows:
        for side in row["sides"]:
            days = (side[key] and date.fromisoformat(side[key]) for key in ("target_date", "next_inspection_date"))
            remark = side["refusal"] or row["advice"]
            yield [row["component"], row["label"], row["shown"], side["shown"], *days, side["limit_share"], remark]
