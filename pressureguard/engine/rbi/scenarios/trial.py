"""What if: scenarios beside the input as it is."""

from collections.abc import Sequence

from pressureguard.engine import calculate
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning import assess
from pressureguard.engine.rbi.scenarios.changes import Variant
from pressureguard.engine.rbi.scenarios.differences import differences
from pressureguard.engine.rbi.scenarios.inputs import Scenario
from pressureguard.engine.rbi.scenarios.outlook import outlook
from pressureguard.engine.rbi.scenarios.studies import accepted, each_run, spelt_out


def what_if(given: Json, scenario: Json, walls: Sequence[Json] = ()) -> Json:
    """Raises InputError. `walls` are the components' thickness analyses, each with `name`, `input` and `result`."""
    study = spelt_out(given)
    baseline, changed = variants(study, [{}, scenario], walls)
    without, tried = outlooks([baseline, changed])
    return {
        "date": changed.day,
        "baseline": without,
        "scenario": tried,
        "differences": differences(study, changed.after),
        "assumptions": changed.assumptions,
        "input": changed.after,
        "thickness": _walls_after(walls, study, changed),
    }


def variants(study: Json, scenarios: Sequence[Json], walls: Sequence[Json]) -> list[Variant]:
    structural = {each["name"]: each["result"]["structural_thickness_mm"] for each in walls}
    return [Variant(study, Scenario.parse(each), structural) for each in scenarios]


def outlooks(tried: Sequence[Variant]) -> list[Json]:
    inputs = (each for variant in tried for each in (variant.after, variant.before) if each)
    results, found = map(accepted, each_run(inputs, assess)), []
    for variant in tried:
        after = next(results)
        variant.note_plan(after)
        found.append(outlook(after, next(results) if variant.before else None))
    return found


def _walls_after(walls: Sequence[Json], study: Json, variant: Variant) -> list[Json]:
    old, new = ({each["name"]: each for each in side["components"]} for side in (study, variant.after))
    return [_wall_after(wall, old[wall["name"]], new[wall["name"]], variant) for wall in walls]


def _wall_after(wall: Json, old: Json, new: Json, variant: Variant) -> Json:
    """A new wall has no readings, and a new minimum gives the readings new dates. One due before the work stays due."""
    due = [row["next_measurement_date"] for row in wall["result"].get("locations", [])]
    if variant.before and any(day and day < variant.day for day in due):
        return wall
    keys = ("in_service_date", "furnished_thickness_mm", "design_pressure_mpa", "minimum_thickness_mm")
    component = wall["input"]["component"] | {key: new[key] for key in keys if key in new}
    given = wall["input"] | {"component": component}
    if wall["name"] in variant.replaced:
        return wall | {"input": given | {"date": variant.day, "readings": [], "repairs": []}, "result": {}}
    if "locations" in wall["result"] and new.get("minimum_thickness_mm") != old.get("minimum_thickness_mm"):
        return wall | {"input": given, "result": calculate("thickness", given)}
    return wall
