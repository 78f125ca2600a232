"""A result as a few lines of text for a terminal."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines import hydraulics, line_risk
from pressureguard.engine.pipelines.metal_loss import CATEGORIES, SCOPE
from pressureguard.engine.rbi.thickness.life import STATUSES
from pressureguard.engine.safety import dow, effects
from pressureguard.engine.warnings import warning_templates

_MOST_ROWS = 30
_OUTCOMES = {
    "acceptable": "no target is crossed during the plan",
    "inspect": "the planned inspection keeps the risk within the targets",
    "mitigate": "the planned inspection alone is not enough",
}


def summary(method: str, result: Json) -> str:
    blocks = _SUMMARIES[method](result)
    if result["warnings"]:
        blocks.insert(1, "\n".join(["Warnings", *(f"- {_sentence(warning)}" for warning in result["warnings"])]))
    return "\n\n".join(blocks)


def _sentence(warning: Json) -> str:
    figures = {name: f"{value:g}" if isinstance(value, float) else value for name, value in warning.items()}
    sentence = warning_templates()[warning["code"]].format(**figures)
    return f"{warning['component']}: {sentence}" if warning.get("component") else sentence


def _shown(value: object, unit: str = "") -> str:
    """Four significant digits; a dash for a value that does not apply."""
    if value is None:
        return "-"
    if isinstance(value, float):
        value = f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"
    return f"{value} {unit}".rstrip()


def _words(code: str) -> str:
    return code.replace("_", " ")


def _table(rows: Iterable[Sequence[object]]) -> str:
    cells = [[_shown(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def _facts(facts: Mapping[str, object]) -> str:
    return _table(facts.items())


def _listing(rows: Sequence[Mapping[str, object]]) -> str:
    """A table whose headings are the keys of its rows."""
    return _table([list(rows[0]), *(list(row.values()) for row in rows)])


def _life(years: float | None, unit: str = "") -> str:
    return "no measurable loss" if years is None else _shown(years, unit)


def _thickness(result: Json) -> list[str]:
    facts = {
        "Status": _words(result["status"]),
        "Governing location": result["governing_location"],
        "Required thickness": f"{_shown(result['required_thickness_mm'], 'mm')} ({result['required_basis']})",
        "Thinnest wall": _shown(result["thinnest_mm"], "mm"),
        "Corrosion rate": _shown(result["corrosion_rate_mm_per_year"], "mm/year"),
        "Remaining life": _life(result["remaining_life_years"], "years from the last survey"),
        "Retirement date": result["retirement_date"],
        "Next measurement": result["next_measurement_date"],
        "MAWP at the last survey": _shown(result["mawp_mpa"], "MPa"),
        "Projected MAWP": _shown(result["projected_mawp_mpa"], "MPa"),
    }
    if result["unusable_locations"]:
        facts["No usable reading"] = ", ".join(result["unusable_locations"])
    return [_facts(facts), _listing([_location(row) for row in sorted(result["locations"], key=_urgency)])]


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
        "Status": _words(row["status"]),
        "Flags": ", ".join(_words(flag) for flag, is_raised in row["flags"].items() if is_raised),
    }


def _consequence(result: Json) -> list[str]:
    def rated(value: float, unit: str, kind: str) -> str:
        return f"{_shown(value, unit)} (category {result['categories'][kind].upper()})"

    financial = result["financial"]
    facts = {
        "Overall category": result["categories"]["overall"].upper(),
        "Consequence area": rated(result["area_m2"], "m2", "area"),
        "Damage area": _shown(result["component_damage_area_m2"], "m2"),
        "Injury area": f"{_shown(result['injury_area_m2'], 'm2')} ({result['injury_area_basis']})",
        "Serious injuries": rated(result["injuries"], "", "safety"),
        "Cost": rated(financial["total_usd"], "USD", "financial") if financial else "no costs given",
    }
    return [_facts(facts), _listing([_hole(hole) for hole in result["holes"]])]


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


def _probability(result: Json) -> list[str]:
    factors = result["damage_factors"]
    minimum = f"{_shown(result['minimum_thickness_mm'], 'mm')} ({result['minimum_thickness_basis']})"
    facts = {
        "Date": result["date"],
        "Probability of failure": f"{result['pof_per_year']:.3e} per year (category {result['pof_category']})",
        "Generic frequency": f"{result['generic_failure_frequency_per_year']:.3e} per year",
        "Total damage factor": factors["total"],
        "Management factor": result["management_factor"],
        "Governing mechanism": _words(result["governing_mechanism"]),
        "Remaining thickness": _shown(result["remaining_thickness_mm"], "mm"),
        "Minimum thickness": minimum,
    }
    return [_facts(facts), _listing([_mechanism(name, factors[name]) for name in factors if name != "total"])]


def _mechanism(name: str, sheet: Json) -> Json:
    notes = []
    if "susceptibility" in sheet:
        notes.append(f"susceptibility {sheet['susceptibility']}")
    if "equivalent_inspection" in sheet:
        notes.append(f"inspections worth {sheet['equivalent_inspection']}")
    if sheet.get("inspection_credit") is False:
        notes.append("not lowered by inspection")
    return {"Mechanism": _words(name), "Damage factor": sheet["value"], "": ", ".join(notes)}


def _study(result: Json) -> list[str]:
    facts = {
        "Outcome": f"{result['outcome']}: {_OUTCOMES[result['outcome']]}",
        "Next inspection": f"{result['next_inspection_date']} ({_words(result['next_inspection_basis'])})",
        "Planned for": result["planned_date"],
        f"Risk on {result['rbi_date']}": _words(result["risk_level"]),
        f"Risk on {result['plan_date']}": f"{_words(result['risk_level_at_plan_date'])} (without the plan)",
    }
    if result["target_date"]:
        cause = f"{result['governing_component']}, {_words(result['governing_criterion'])}"
        facts["First target crossed"] = f"{result['target_date']} ({cause})"
    if result["holds_until"]:
        facts["Plan holds until"] = result["holds_until"]
    if legal := result["regulation"]:
        facts["Legal inspection due"] = legal["inspection_due_date"]
        facts["Requalification due"] = legal["requalification_due_date"]
    return [_facts(facts), _listing([_component(component) for component in result["components"]])]


def _component(component: Json) -> Json:
    probability, inspections = component["probability"], component["inspections"]
    return {
        "Component": component["name"],
        "Damage factor": probability["damage_factors"]["total"],
        "PoF (per year)": f"{probability['pof_per_year']:.3e}",
        "Cell": f"{probability['pof_category']}{component['consequence']['categories']['overall'].upper()}",
        "Target date": component["target_date"],
        "Outcome": component["outcome"],
        "Inspect for (grade)": ", ".join(f"{_words(name)} ({grade.upper()})" for name, grade in inspections.items()),
    }


def _burst_model(result: Json) -> str:
    return f"{result['model']} ({result['flow_stress'] or 'tensile strength'})"


def _some_of(title: str, rows: Sequence[Json], count: int = 0) -> list[str]:
    """`count` is the length of the whole list, when `rows` is only its start."""
    count = count or len(rows)
    note = f": the first {_MOST_ROWS} of {count}; --json gives them all" if count > _MOST_ROWS else ""
    return [f"{title}{note}\n{_listing(rows[:_MOST_ROWS])}"] if rows else []


def _first_of(title: str, ids: Sequence[str], result: Json, row: Callable[[Json], Json]) -> list[str]:
    """A line may have a million features."""
    features = {feature["id"]: feature for feature in result["features"]}
    return _some_of(title, [row(features[each]) for each in ids[:_MOST_ROWS]], len(ids))


def _metal_loss(result: Json) -> list[str]:
    totals = result["summary"]
    facts = {
        "Model": _burst_model(result),
        "Features": f"{totals['feature_count']}, from {totals['defect_count']} defect(s)",
        "Categories": ", ".join(f"{totals[f'{name}_count']} {name}" for name in CATEGORIES),
        "Highest ERF": totals["maximum_erf"] or "a feature has no safe pressure",
        "Allowable pressure": _shown(totals["minimum_allowable_pressure_mpa"], "MPa"),
        "Shortest life": _shown(totals["minimum_remaining_life_years"], "years"),
    }
    acceptable = [feature["id"] for feature in result["features"] if feature["category"] == "acceptable"]
    return [_facts(facts), *_first_of("Features, dig list first", result["dig_list"] + acceptable, result, _dig), SCOPE]


def _dig(feature: Json) -> Json:
    return {
        "Feature": feature["id"],
        "Category": feature["category"],
        "Depth (%)": feature["depth_percent"],
        "Length (mm)": feature["length_mm"],
        "Failure (MPa)": feature["failure_pressure_mpa"],
        "Safe (MPa)": feature["safe_pressure_mpa"],
        "ERF": feature["erf"],
        "Life (years)": feature["remaining_life_years"],
        "Flags": ", ".join(map(_words, feature["flags"])),
    }


def _reliability(result: Json) -> list[str]:
    line, horizon = result["line"], result["years"][-1]
    facts = {
        "Model": _burst_model(result),
        "Solver": _words(result["solver"]),
        "Target": f"{result['target_probability_per_km']:g} a kilometre ({result['target_basis']})",
        "First year over target": line["first_exceedance_year"],
        "Next inspection": f"year {line['next_inspection_year']}",
    }
    by_year = {
        "Year": result["years"],
        "Probability, unrepaired": [f"{each:.3e}" for each in line["probability_of_failure"]],
        "Failures a km and year": line["failure_rate_per_km_year"] or [None] * (horizon + 1),
        "Repairs so far": line["repair_count"],
    }
    kept = [feature for feature in result["features"] if feature["repair_year"] is None]
    kept.sort(key=lambda feature: -feature["probability_of_failure"][-1])
    ids = result["repair_list"] + [feature["id"] for feature in kept]
    years = _table([list(by_year), *zip(*by_year.values(), strict=True)])
    return [_facts(facts), years, *_first_of("Features, repairs first", ids, result, _repair), SCOPE]


def _repair(feature: Json) -> Json:
    return {
        "Feature": feature["id"],
        "Kilometre": feature["kilometre"],
        "Repair before year": feature["repair_year"],
        "Probability now": f"{feature['probability_of_failure'][0]:.3e}",
        "At the horizon": f"{feature['probability_of_failure'][-1]:.3e}",
        "Flags": ", ".join(map(_words, feature["flags"])),
    }


def _hydraulics(result: Json) -> list[str]:
    capacity = _shown(result["capacity_m3_per_hour"], "m3/h")
    facts = {
        "Length": _shown(result["length_m"], "m"),
        "Friction": _words(result["friction_model"]),
        "Head loss": _shown(result["head_loss_m"], "m"),
        "Highest pressure": _shown(result["maximum_pressure_mpa"], "MPa"),
        "Capacity": f"{capacity}, limited by {name}" if (name := result["limiting_station"]) else capacity,
    }
    return [_facts(facts), _listing([_section(each) for each in result["sections"]]), hydraulics.SCOPE]


def _section(section: Json) -> Json:
    station = section["station"]
    return {
        "Station": station["name"],
        "Length (m)": section["length_m"],
        "Loss (m)": section["head_loss_m"],
        "Required (MPa)": section["required_pressure_mpa"],
        "Set by": _words(section["controlled_by"]),
        "Discharge (MPa)": section["discharge_pressure_mpa"],
        "Utilisation": section["pressure_utilisation"],
        "Pumps": station["status"] and _words(station["status"]),
        "Power (kW)": station["absorbed_power_kw"],
    }


def _dow(result: Json) -> list[str]:
    def capped(key: str, uncapped: str, unit: str = "") -> str:
        note = f" ({_shown(result[uncapped], unit)} uncapped)" if result[uncapped] > result[key] else ""
        return _shown(result[key], unit) + note

    facts = {
        "Unit": result["name"],
        "Fire and explosion index": capped("fire_explosion_index", "fire_explosion_index_uncapped"),
        "Degree of hazard": result["degree_of_hazard"],
        "Governing material": result["governing_material"],
        "Material factor": f"{_shown(result['material_factor'])} ({result['material_factor_origin']})",
        "General hazards, F1": result["general_hazards_factor"],
        "Special hazards, F2": result["special_hazards_factor"],
        "Unit hazards, F3": capped("unit_hazards_factor", "unit_hazards_factor_uncapped"),
        "Exposure radius": capped("exposure_radius_m", "exposure_radius_uncapped_m", "m"),
        "Damage factor": result["damage_factor"],
        "Loss control credit": result["loss_control_credit"],
        "Value exposed": _shown(result["exposure_value_usd"], "USD"),
        "Probable damage": _shown(result["actual_property_damage_usd"], "USD"),
        "Outage": _shown(result["outage_days"], "days"),
        "Business interruption": _shown(result["business_interruption_usd"], "USD"),
        "Total loss": _shown(result["total_loss_usd"], "USD"),
    }
    listings = (
        [_dow_line("Penalty", each) for each in result["penalty_lines"] if each["value"] or each["computed_value"]],
        [_dow_line("Credit", each) for each in result["credit_lines"] if each["value"] < 1],
        [_dow_improvement(each) for each in result["improvements"]],
    )
    return [_facts(facts), *(_listing(rows) for rows in listings if rows), dow.SCOPE]


def _dow_line(heading: str, line: Json) -> Json:
    origin = _words(line["option"] or line["origin"])
    if line["origin"] == "entered" and line["computed_value"]:
        origin += f", in place of {_shown(line['computed_value'])}"
    return {heading: _words(line["key"]), "Value": line["value"], "From": origin}


def _dow_improvement(after: Json) -> Json:
    return {
        "Improvement": after["name"],
        "Index": after["fire_explosion_index"],
        "Credit": after["loss_control_credit"],
        "Total loss (USD)": after["total_loss_usd"],
        "Reduction (USD)": after["loss_reduction_usd"],
        "Cost (USD)": after["cost_usd"],
        "Reduction / cost": after["loss_reduction_per_cost"],
    }


_SOURCE_TERM = {
    "mass_flow_kg_per_s": ("Mass flow", "kg/s"),
    "jet_velocity_m_per_s": ("Jet velocity", "m/s"),
    "flash_fraction": ("Flash fraction", ""),
    "pool_diameter_m": ("Pool diameter", "m"),
    "flame_length_m": ("Flame length", "m"),
    "radius_m": ("Radius", "m"),
    "radiated_power_kw": ("Radiated power", "kW"),
    "surface_emissive_power_kw_per_m2": ("Emissive power", "kW/m2"),
    "potential_impact_radius_m": ("Potential impact radius", "m"),
    "exposure_time_s": ("Exposure", "s"),
    "energy_mj": ("Energy", "MJ"),
    "tnt_mass_kg": ("TNT mass", "kg"),
}
_THRESHOLD_UNITS = {"heat_flux": "kW/m2", "thermal_dose": "tdu", "overpressure": "mbar", "concentration": "by volume"}
_TARGET_COLUMNS = {
    "distance_m": "Target (m)",
    "heat_flux_kw_per_m2": "Flux (kW/m2)",
    "thermal_dose_tdu": "Dose (tdu)",
    "overpressure_mbar": "Overpressure (mbar)",
    "lethality": "Lethality",
}


def _effects(result: Json) -> list[str]:
    facts = {"Model": effects.MODELS[result["model"]]}
    facts |= {label: _shown(result[key], unit) for key, (label, unit) in _SOURCE_TERM.items() if key in result}
    zones = [
        _zone(_shown(each["threshold"], _THRESHOLD_UNITS[each["quantity"]]), each) for each in result["contours"]
    ] + [_zone(f"{100 * each['lethality']:g} % die", each) for each in result.get("lethality_distances", [])]
    targets = [{_TARGET_COLUMNS[key]: value for key, value in each.items()} for each in result.get("targets", [])]
    return [_facts(facts), *(_listing(rows) for rows in (zones, targets) if rows), effects.SCOPE]


def _zone(threshold: str, zone: Json) -> Json:
    meaning = effects.MEANINGS.get(zone.get("meaning", ""), "")
    return {"Threshold": threshold, "Distance (m)": zone["distance_m"] or "not reached", "Meaning": meaning}


def _line_risk(result: Json) -> list[str]:
    highest, where = result["maximum_individual_risk_per_year"], result["maximum_individual_risk_chainage_km"]
    facts = {
        "Model": line_risk.MODEL,
        "Highest individual risk": f"{highest:.3e} per year at {where:g} km ({result['individual_risk_verdict']})",
        "Potential loss of life": f"{result['potential_loss_of_life_per_year']:.3e} per year",
        "Societal risk": f"{_shown(result['societal_risk_ratio'])} times its criterion",
        "Worst cell of the matrix": result["matrix_verdict"],
        "Potential impact radius": _shown(result["potential_impact_radius_m"], "m"),
    }
    if result["forecast"]:
        year = result["first_unacceptable_year"]
        facts["First unacceptable year"] = "none in the forecast" if year is None else str(year)
    breaches = [(site, *each) for site in result["segments"] + result["stations"] for each in site["breaches"].items()]
    breaches.sort(key=lambda each: -line_risk.VERDICTS.index(each[2]["verdict"]))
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
    tables = [block for title, rows in listings.items() for block in _some_of(title, list(rows))]
    return [_facts(facts), *tables, "\n".join(line_risk.ASSUMPTIONS.values())]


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


_SUMMARIES: dict[str, Callable[[Json], list[str]]] = {
    "thickness": _thickness,
    "rbi-consequence": _consequence,
    "rbi-probability": _probability,
    "rbi": _study,
    "metal-loss": _metal_loss,
    "metal-loss-reliability": _reliability,
    "hydraulics": _hydraulics,
    "pipeline-risk": _line_risk,
    "dow-fei": _dow,
    "effects": _effects,
}
