"""A pipeline's hydraulics, and its risk to people."""

from pressureguard.cli.summaries.text import fact_table, listing, shown, some_of, words
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics import SCOPE as HYDRAULICS_SCOPE
from pressureguard.engine.pipelines.line_risk import ASSUMPTIONS, MODEL, VERDICTS


def hydraulics(result: Json) -> list[str]:
    capacity = shown(result["capacity_m3_per_hour"], "m3/h")
    facts = {
        "Length": shown(result["length_m"], "m"),
        "Friction": words(result["friction_model"]),
        "Head loss": shown(result["head_loss_m"], "m"),
        "Highest pressure": shown(result["maximum_pressure_mpa"], "MPa"),
        "Capacity": f"{capacity}, limited by {name}" if (name := result["limiting_station"]) else capacity,
    }
    return [fact_table(facts), listing([_section(each) for each in result["sections"]]), HYDRAULICS_SCOPE]


def _section(section: Json) -> Json:
    station = section["station"]
    return {
        "Station": station["name"],
        "Length (m)": section["length_m"],
        "Loss (m)": section["head_loss_m"],
        "Required (MPa)": section["required_pressure_mpa"],
        "Set by": words(section["controlled_by"]),
        "Discharge (MPa)": section["discharge_pressure_mpa"],
        "Utilisation": section["pressure_utilisation"],
        "Pumps": station["status"] and words(station["status"]),
        "Power (kW)": station["absorbed_power_kw"],
    }


def line_risk(result: Json) -> list[str]:
    highest, where = result["maximum_individual_risk_per_year"], result["maximum_individual_risk_chainage_km"]
    facts = {
        "Model": MODEL,
        "Highest individual risk": f"{highest:.3e} per year at {where:g} km ({result['individual_risk_verdict']})",
        "Potential loss of life": f"{result['potential_loss_of_life_per_year']:.3e} per year",
        "Societal risk": f"{shown(result['societal_risk_ratio'])} times its criterion",
        "Worst cell of the matrix": result["matrix_verdict"],
        "Potential impact radius": shown(result["potential_impact_radius_m"], "m"),
    }
    if result["forecast"]:
        year = result["first_unacceptable_year"]
        facts["First unacceptable year"] = "none in the forecast" if year is None else str(year)
    breaches = [(site, *each) for site in result["segments"] + result["stations"] for each in site["breaches"].items()]
    breaches.sort(key=lambda each: -VERDICTS.index(each[2]["verdict"]))
    receptors = sorted(result["receptors"], key=lambda each: -each["individual_risk_per_year"])
    listings = {
        "Segments, thin walls first": map(
            _wall, sorted(result["segments"], key=lambda s: bool(s["wall_thickness_ok"]))
        ),
        "Scenarios, worst first": (_scenario(*each) for each in breaches),
        "Receptors, most exposed first": map(_receptor, receptors),
        "Forecast": map(_forecast_year, result["forecast"]),
        "Hazards": ({"Hazard": each["name"], **_cell(each)} for each in result["hazards"]),
    }
    tables = [block for title, rows in listings.items() for block in some_of(title, list(rows))]
    return [fact_table(facts), *tables, "\n".join(ASSUMPTIONS.values())]


def _wall(segment: Json) -> Json:
    return {
        "Segment": segment["name"],
        "Class": segment["location_class"],
        "Design factor": segment["design_factor"],
        "Wall (mm)": segment["wall_thickness_mm"],
        "Required (mm)": segment["required_wall_thickness_mm"],
        "Breaches a km and year": f"{segment['frequency_per_km_year']:.3e}",
    }


def _cell(row: Json) -> Json:
    return {"Cell": f"{row['severity_class']}{row['probability_class'].upper()}", "Verdict": row["verdict"]}


def _scenario(site: Json, breach: str, found: Json) -> Json:
    return {
        "Place": site["name"],
        "Breach": breach,
        "Flow (kg/s)": found["mass_flow_kg_per_s"],
        "To 8 kW/m2 (m)": found["distance_to_8_kw_m"],
        "To 3 kW/m2 (m)": found["distance_to_3_kw_m"],
        "At a point, a year": f"{found['point_frequency_per_year']:.3e}",
        **_cell(found),
    }


def _receptor(receptor: Json) -> Json:
    return {
        "Receptor": receptor["name"],
        "Risk a year": f"{receptor['individual_risk_per_year']:.3e}",
        "Verdict": receptor["verdict"],
        "Domino a year": f"{receptor['domino_frequency_per_year']:.3e}",
    }


def _forecast_year(row: Json) -> Json:
    return {
        "Year": row["year"],
        "Corrosion a km and year": f"{row['frequency_per_km_year']:.3e}",
        "Highest risk": f"{row['maximum_individual_risk_per_year']:.3e}",
        "Loss of life": f"{row['potential_loss_of_life_per_year']:.3e}",
        "Verdict": row["verdict"],
    }
