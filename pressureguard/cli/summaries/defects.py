"""The metal loss of a pipeline, and its reliability."""

from collections.abc import Callable, Sequence

from pressureguard.cli.summaries.text import MOST_ROWS, fact_table, shown, some_of, table, words
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import CATEGORIES, SCOPE


def _burst_model(result: Json) -> str:
    return f"{result['model']} ({result['flow_stress'] or 'tensile strength'})"


def _first_of(title: str, ids: Sequence[str], result: Json, row: Callable[[Json], Json]) -> list[str]:
    """A line may have a million features."""
    features = {feature["id"]: feature for feature in result["features"]}
    return some_of(title, [row(features[each]) for each in ids[:MOST_ROWS]], len(ids))


def metal_loss(result: Json) -> list[str]:
    totals = result["summary"]
    facts = {
        "Model": _burst_model(result),
        "Features": f"{totals['feature_count']}, from {totals['defect_count']} defect(s)",
        "Categories": ", ".join(f"{totals[f'{name}_count']} {name}" for name in CATEGORIES),
        "Highest ERF": totals["maximum_erf"] or "a feature has no safe pressure",
        "Allowable pressure": shown(totals["minimum_allowable_pressure_mpa"], "MPa"),
        "Shortest life": shown(totals["minimum_remaining_life_years"], "years"),
    }
    acceptable = [feature["id"] for feature in result["features"] if feature["category"] == "acceptable"]
    return [
        fact_table(facts),
        *_first_of("Features, dig list first", result["dig_list"] + acceptable, result, _dig),
        SCOPE,
    ]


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
        "Flags": ", ".join(map(words, feature["flags"])),
    }


def reliability(result: Json) -> list[str]:
    line, horizon = result["line"], result["years"][-1]
    facts = {
        "Model": _burst_model(result),
        "Solver": words(result["solver"]),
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
    years = table([list(by_year), *zip(*by_year.values(), strict=True)])
    return [fact_table(facts), years, *_first_of("Features, repairs first", ids, result, _repair), SCOPE]


def _repair(feature: Json) -> Json:
    return {
        "Feature": feature["id"],
        "Kilometre": feature["kilometre"],
        "Repair before year": feature["repair_year"],
        "Probability now": f"{feature['probability_of_failure'][0]:.3e}",
        "At the horizon": f"{feature['probability_of_failure'][-1]:.3e}",
        "Flags": ", ".join(map(words, feature["flags"])),
    }
