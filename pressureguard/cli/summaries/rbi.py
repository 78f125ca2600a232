"""Thickness, consequence, probability and the whole risk-based study."""

from pressureguard.cli.summaries.text import fact_table, listing, shown, words
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.thickness.life import STATUSES

_OUTCOMES = {
    "acceptable": "no target is crossed during the plan",
    "inspect": "the planned inspection keeps the risk within the targets",
    "mitigate": "the planned inspection alone is not enough",
}


def _life(years: float | None, unit: str = "") -> str:
    return "no measurable loss" if years is None else shown(years, unit)


def thickness(result: Json) -> list[str]:
    facts = {
        "Status": words(result["status"]),
        "Governing location": result["governing_location"],
        "Required thickness": f"{shown(result['required_thickness_mm'], 'mm')} ({result['required_basis']})",
        "Thinnest wall": shown(result["thinnest_mm"], "mm"),
        "Corrosion rate": shown(result["corrosion_rate_mm_per_year"], "mm/year"),
        "Remaining life": _life(result["remaining_life_years"], "years from the last survey"),
        "Retirement date": result["retirement_date"],
        "Next measurement": result["next_measurement_date"],
        "MAWP at the last survey": shown(result["mawp_mpa"], "MPa"),
        "Projected MAWP": shown(result["projected_mawp_mpa"], "MPa"),
    }
    if result["unusable_locations"]:
        facts["No usable reading"] = ", ".join(result["unusable_locations"])
    return [fact_table(facts), listing([_location(row) for row in sorted(result["locations"], key=_urgency)])]


def _urgency(location: Json) -> tuple[int, float]:
    life = location["remaining_life_at_date_years"]
    return STATUSES.index(location["status"]), float("inf") if life is None else life


def _location(row: Json) -> Json:
    return {
        "Location": row["location"],
        "Measured": row["last_date"],
        "Wall (mm)": row["last_thickness_mm"],
        "Rate (mm/year)": row["corrosion_rate_mm_per_year"],
        "Life (years)": _life(row["remaining_life_years"]),
        "Next": row["next_measurement_date"],
        "Status": words(row["status"]),
        "Flags": ", ".join(words(flag) for flag, is_raised in row["flags"].items() if is_raised),
    }


def consequence(result: Json) -> list[str]:
    def rated(value: float, unit: str, kind: str) -> str:
        return f"{shown(value, unit)} (category {result['categories'][kind].upper()})"

    financial = result["financial"]
    facts = {
        "Overall category": result["categories"]["overall"].upper(),
        "Consequence area": rated(result["area_m2"], "m2", "area"),
        "Damage area": shown(result["component_damage_area_m2"], "m2"),
        "Injury area": f"{shown(result['injury_area_m2'], 'm2')} ({result['injury_area_basis']})",
        "Serious injuries": rated(result["injuries"], "", "safety"),
        "Cost": rated(financial["total_usd"], "USD", "financial") if financial else "no costs given",
    }
    return [fact_table(facts), listing([_hole(hole) for hole in result["holes"]])]


def _hole(hole: Json) -> Json:
    return {
        "Hole": hole["size"],
        "Diameter (mm)": hole["diameter_mm"],
        "Release": hole["release_type"],
        "Rate (kg/s)": hole["release_rate_kg_per_s"],
        "Mass (kg)": hole["released_mass_kg"],
        "Damage (m2)": hole["component_damage_area_m2"],
        "Flammable (m2)": hole["flammable_injury_area_m2"],
        "Toxic (m2)": hole["toxic_injury_area_m2"],
        "Steam or acid (m2)": hole["nonflammable_injury_area_m2"],
    }


def probability(result: Json) -> list[str]:
    factors = result["damage_factors"]
    minimum = f"{shown(result['minimum_thickness_mm'], 'mm')} ({result['minimum_thickness_basis']})"
    facts = {
        "Date": result["date"],
        "Probability of failure": f"{result['pof_per_year']:.3e} per year (category {result['pof_category']})",
        "Generic frequency": f"{result['generic_failure_frequency_per_year']:.3e} per year",
        "Total damage factor": factors["total"],
        "Management factor": result["management_factor"],
        "Governing mechanism": words(result["governing_mechanism"]),
        "Remaining thickness": shown(result["remaining_thickness_mm"], "mm"),
        "Minimum thickness": minimum,
    }
    return [fact_table(facts), listing([_mechanism(name, factors[name]) for name in factors if name != "total"])]


def _mechanism(name: str, sheet: Json) -> Json:
    notes = []
    if "susceptibility" in sheet:
        notes.append(f"susceptibility {sheet['susceptibility']}")
    if "equivalent_inspection" in sheet:
        notes.append(f"inspections worth {sheet['equivalent_inspection']}")
    if sheet.get("inspection_credit") is False:
        notes.append("not lowered by inspection")
    return {"Mechanism": words(name), "Damage factor": sheet["value"], "": ", ".join(notes)}


def study(result: Json) -> list[str]:
    facts = {
        "Outcome": f"{result['outcome']}: {_OUTCOMES[result['outcome']]}",
        "Next inspection": f"{result['next_inspection_date']} ({words(result['next_inspection_basis'])})",
        "Planned for": result["planned_date"],
        f"Risk on {result['rbi_date']}": words(result["risk_level"]),
        f"Risk on {result['plan_date']}": f"{words(result['risk_level_at_plan_date'])} (without the plan)",
    }
    if result["target_date"]:
        cause = f"{result['governing_component']}, {words(result['governing_criterion'])}"
        facts["First target crossed"] = f"{result['target_date']} ({cause})"
    if result["holds_until"]:
        facts["Plan holds until"] = result["holds_until"]
    if legal := result["regulation"]:
        facts["Legal inspection due"] = legal["inspection_due_date"]
        facts["Requalification due"] = legal["requalification_due_date"]
    return [fact_table(facts), listing([_component(component) for component in result["components"]])]


def _component(component: Json) -> Json:
    probability, inspections = component["probability"], component["inspections"]
    return {
        "Component": component["name"],
        "Damage factor": probability["damage_factors"]["total"],
        "PoF (per year)": f"{probability['pof_per_year']:.3e}",
        "Cell": f"{probability['pof_category']}{component['consequence']['categories']['overall'].upper()}",
        "Target date": component["target_date"],
        "Outcome": component["outcome"],
        "Inspect for (grade)": ", ".join(f"{words(name)} ({grade.upper()})" for name, grade in inspections.items()),
    }
