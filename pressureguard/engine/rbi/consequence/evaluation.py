"""The steps of the consequence method in their order, and the result that they add up to."""

from collections.abc import Sequence

import numpy as np

from pressureguard.engine.columns import Floats, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.categories import AREA, COST, INJURIES
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.batch import Batch, ShowWorking, Working
from pressureguard.engine.rbi.consequence.financial import costs, spills
from pressureguard.engine.rbi.consequence.flammable import fires
from pressureguard.engine.rbi.consequence.flow import mass_flux
from pressureguard.engine.rbi.consequence.inputs import Case
from pressureguard.engine.rbi.consequence.nonflammable import nonflammable_areas
from pressureguard.engine.rbi.consequence.release import releases
from pressureguard.engine.rbi.consequence.toxic import toxic_areas

_CATEGORIES = np.array([row["category"] for row in lookups.rows_of("consequence_categories")])
_INJURY_CAUSES = np.array(["none", "flammable", "toxic", "nonflammable"])


def evaluate(cases: Sequence[Case]) -> list[Json]:
    """The result of each case, in order."""
    return Evaluation(cases).results() if cases else []


class Evaluation:
    """The three consequences of each case, as arrays. The cost is NaN for a case without costs."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self._batch = batch = Batch(cases)
        flux, flow = mass_flux(batch)
        release, leak = releases(batch, flux)
        fire, burning = fires(batch, release)
        toxic_area, poisoning = toxic_areas(batch, release)
        nonflammable_area, scalding = nonflammable_areas(batch, release)
        causes = np.array([np.zeros(len(cases)), fire.injury_area_m2, toxic_area, nonflammable_area])
        self.area_m2, self.injuries, harm = _final_areas(batch, fire.damage_area_m2, causes)
        spill, spilling = spills(batch, release, fire)
        self.cost_usd, costing = costs(batch, fire.damage_area_m2, self.injuries, spill)
        self._steps = (flow, leak, burning, poisoning, scalding, harm, spilling, costing)

    def results(self) -> list[Json]:
        frame: Json = {
            "final_phase": self._batch.final_phases,
            "total_frequency_per_year": self._batch.total_frequency_per_year,
            "category_limits": _category_limits(self.area_m2, self.injuries, self.cost_usd),
            "categories": _categories(self.area_m2, self.injuries, self.cost_usd),
        }
        return _results(self._batch, [Working(frame, {}), *(working() for working in self._steps)])


def _final_areas(batch: Batch, damage_area_m2: Floats, causes_m2: Floats) -> tuple[Floats, Floats, ShowWorking]:
    """The largest area and the injuries. Each cause was averaged over the holes before this maximum, not after."""
    injury_area = causes_m2.max(axis=0)
    area = np.maximum(damage_area_m2, injury_area)
    density = batch.given.floats("people_per_m2")
    injuries = injury_area * density

    def working() -> Working:
        case = {
            "injury_area_m2": injury_area,
            "injury_area_basis": _INJURY_CAUSES[causes_m2.argmax(axis=0)],
            "area_m2": area,
            "area_basis": np.where(area > injury_area, "component_damage", np.where(area > 0, "injury", "none")),
            "population_density_per_m2": density,
            "injuries": injuries,
        }
        return Working(case, {})

    return area, injuries, working


def _categories(area_m2: Floats, injuries: Floats, cost_usd: Floats) -> list[Json]:
    area, safety = AREA.rank(area_m2), INJURIES.rank(injuries)
    financial = COST.rank(np.nan_to_num(cost_usd))
    return records(
        {
            "area": _CATEGORIES[area],
            "safety": _CATEGORIES[safety],
            "financial": np.where(np.isnan(cost_usd), np.array(None), _CATEGORIES[financial]),
            "overall": _CATEGORIES[np.max([area, safety, financial], axis=0)],
        }
    )


def _category_limits(area_m2: Floats, injuries: Floats, cost_usd: Floats) -> list[Json]:
    financial = zip(COST.bounds(cost_usd), np.isnan(cost_usd).tolist(), strict=True)
    return records(
        {
            "area": AREA.bounds(area_m2),
            "safety": INJURIES.bounds(injuries),
            "financial": [None if is_unknown else limits for limits, is_unknown in financial],
        }
    )


def _results(batch: Batch, steps: list[Working]) -> list[Json]:
    by_hole = {key: rows for step in steps for key, rows in step.hole.items()}
    holes = [records({key: rows[hole] for key, rows in by_hole.items()}) for hole in range(len(batch.weight))]
    results = records({key: column for step in steps for key, column in step.case.items()})
    for case, result, *own_holes in zip(batch.cases, results, *holes, strict=True):
        result["holes"] = own_holes
        result["warnings"] = lookups.table_warnings(_choices(case, result))
    for step in steps:
        for index, warning in step.warnings:
            results[index]["warnings"].append(warning)
    return results


def _choices(case: Case, result: Json) -> dict[str, list[str]]:
    given = case.consequence
    return {
        "component_type": [case.type],
        "fluid": [given.fluid],
        "detection": [given.detection],
        "isolation": [given.isolation],
        "mitigation": [given.mitigation],
        "material": [given.costs.material] if given.costs else [],
        "chemical": [toxic["chemical"] for toxic in result["holes"][0]["toxics"]],
        "pressure_class": [result["acid_constants"]["pressure_class"]] if result["acid_constants"] else [],
    }
