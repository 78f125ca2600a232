"""The reliability of a whole listing."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isnan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Columns, Floats, Integers, Mask, nullable, records
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.metal_loss.columns import DefectColumns
from pressureguard.engine.pipelines.metal_loss.features import (
    Features,
    blocks,
    find_features,
    flag_lists,
    pressure_warnings,
)
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings
from pressureguard.engine.pipelines.metal_loss.models import B31G_LONG
from pressureguard.engine.pipelines.reliability.kilometres import any_fails, kilometre_columns, repair_years
from pressureguard.engine.pipelines.reliability.limit_states import MODES, length_parameter
from pressureguard.engine.pipelines.reliability.probabilities import annual, reliability_index
from pressureguard.engine.pipelines.reliability.solvers import Solution, solve
from pressureguard.engine.pipelines.reliability.variables import (
    LENGTH,
    LENGTH_GROWTH,
    MODEL_ERROR,
    NAMES,
    Variables,
    variables_of,
)

NOTHING_RANDOM = gettext_noop("must make at least one quantity random")
TOO_MANY_SAMPLES = gettext_noop(
    "times the features and the years must be at most 2 billion: sample fewer features, or use the solver form"
)
_MOST_EVALUATIONS = 2e9
_BLOCK = 4096


@dataclass(frozen=True)
class ModeColumns:
    """The first two are by feature and year. The others hold each random variable's column, NaN for null."""

    probability: Floats
    reliability_index: Floats
    design_point: dict[str, Floats]
    sensitivity: dict[str, Floats]

    def rows(self) -> list[Json]:
        count = len(self.probability)
        return records(
            {
                "probability": self.probability,
                "reliability_index": self.reliability_index,
                "design_point": _by_name(self.design_point, count),
                "sensitivity": _by_name(self.sensitivity, count),
            }
        )


@dataclass(frozen=True)
class Reliability:
    """`columns` and `kilometres` have the keys of the result's rows, with NaN for null and the years on a second axis.

    The confidence bounds are left out under FORM. `flags` has a mask for each code, and `repair_order` holds positions
    in the columns. `overview` holds the result's keys that do not grow with the listing.
    """

    features: Features
    variables: Variables
    columns: dict[str, NDArray[Any]]
    leak: ModeColumns
    burst: ModeColumns
    flags: dict[str, Mask]
    kilometres: dict[str, NDArray[Any]]
    repair_order: Integers
    overview: Json

    def result(self) -> Json:
        nulls = [None] * len(self.features)
        features: Columns = {
            "confidence_lower": nulls,
            "confidence_upper": nulls,
            **self.columns,
            "distance_m": nullable(self.features.distance_m),
            "repair_year": _whole(self.columns["repair_year"]),
            "defect_ids": self.features.defect_ids(),
            "flags": flag_lists(self.flags),
            "leak": self.leak.rows(),
            "burst": self.burst.rows(),
        }
        exceeded = _whole(self.kilometres["first_exceedance_year"])
        return self.overview | {
            "features": records(features),
            "kilometres": records({**self.kilometres, "first_exceedance_year": exceeded}),
            "repair_list": self.features.id[self.repair_order].tolist(),
        }


def assess(settings: Json, defects: DefectColumns, progress: Callable[[int, int], object] | None = None) -> Reliability:
    """`metal-loss-reliability` on the settings and columns that `metal_loss.assess` takes, with the same features.

    `progress` is told how many features are done, and of how many.
    """
    line = ReliabilitySettings.read(settings)
    features = find_features(line, defects)
    variables = variables_of(line, features)
    if not any(variable.is_random for variable in variables.values()):
        raise refusal("variables", NOTHING_RANDOM)
    return reliability_of(line, features, variables, progress)


def reliability_of(
    line: ReliabilitySettings, features: Features, variables: Variables, progress: Callable[[int, int], object] | None
) -> Reliability:
    if line.solver != "form" and line.sample_count * len(features) * (line.horizon_years + 1) > _MOST_EVALUATIONS:
        raise refusal("samples", TOO_MANY_SAMPLES)
    solution = _solve_all(line, features, variables, progress)
    cumulative, target = solution["probability"][2], line.target_probability_per_km
    yearly = annual(cumulative)
    on_basis = cumulative if line.target_basis == "cumulative" else yearly
    kilometre = (np.nan_to_num(features.distance_m) // 1000).astype(np.int64)
    numbers, group = np.unique(kilometre, return_inverse=True)
    due = repair_years(on_basis, group, target)
    kilometres = {"kilometre": numbers} | kilometre_columns(cumulative, yearly, on_basis, due, group, target)
    columns = {
        "id": features.id,
        "distance_m": features.distance_m,
        "pressure_mpa": features.pressure_mpa,
        "kilometre": kilometre,
        "probability_of_failure": cumulative.T,
        "reliability_index": reliability_index(cumulative).T,
        "annual_probability": yearly.T,
        "repair_year": due,
    }
    if "interval" in solution:
        columns |= {"confidence_lower": solution["interval"][0].T, "confidence_upper": solution["interval"][1].T}
    repaired = np.flatnonzero(~np.isnan(due))
    order = repaired[np.lexsort((-on_basis[due[repaired].astype(np.int64), repaired], due[repaired]))]
    overview = {
        "model": line.model,
        "flow_stress": line.flow_stress_rule,
        "solver": line.solver,
        "years": list(range(line.horizon_years + 1)),
        "design_point_year": line.design_year,
        "target_probability_per_km": target,
        "target_basis": line.target_basis,
        "warnings": pressure_warnings(line, features) + _warnings(line, variables, solution),
        "line": _whole_line(line, kilometres, yearly, due),
    }
    leak, burst = (_mode_columns(place, variables, solution) for place in range(len(MODES)))
    flags = _flags(line, features, variables, solution)
    return Reliability(features, variables, columns, leak, burst, flags, kilometres, order, overview)


def _solve_all(
    line: ReliabilitySettings, features: Features, variables: Variables, progress: Callable[[int, int], object] | None
) -> Solution:
    whole: Solution = {}
    random = [axis for axis, name in enumerate(NAMES) if variables[name].is_random]
    size = _BLOCK if line.solver == "form" else max(1, 200 * _BLOCK // line.sample_count)
    for rows in blocks(len(features), size):
        part = solve(line, {name: each.take(rows) for name, each in variables.items()}, features.id[rows].tolist())
        if "design_alpha" in part:
            part["design_alpha"] = part["design_alpha"][:, random]
        for key, values in part.items():
            if key not in whole:
                whole[key] = np.empty((*values.shape[:-1], len(features)), dtype=values.dtype)
            whole[key][..., rows] = values
        if progress:
            progress(min(rows.stop, len(features)), len(features))
    return whole


def _mode_columns(place: int, variables: Variables, solution: Solution) -> ModeColumns:
    point: dict[str, Floats] = {}
    sensitivity: dict[str, Floats] = {}
    if "design_beta" in solution:
        beta, random = solution["design_beta"][place], [name for name in NAMES if variables[name].is_random]
        for name, alpha in zip(random, solution["design_alpha"][place], strict=True):
            # Adding 0 turns -0 into 0.
            sensitivity[name] = np.where(np.isnan(beta) | (variables[name].deviation == 0), np.nan, alpha + 0.0)
            point[name] = variables[name].at(beta * sensitivity[name])[0]
    return ModeColumns(solution["probability"][place].T, solution["mode_index"][place].T, point, sensitivity)


def _whole_line(line: ReliabilitySettings, kilometres: dict[str, NDArray[Any]], yearly: Floats, due: Floats) -> Json:
    length_m = line.line_length_m or (line.pressure_profile.length_m if line.pressure_profile else None)
    by_kilometre = kilometres["probability_of_failure"].T
    later = due[due >= 1]
    return {
        "probability_of_failure": any_fails(by_kilometre, np.zeros(by_kilometre.shape[1], dtype=int))[:, 0].tolist(),
        "failure_rate_per_km_year": [None, *(yearly[1:].sum(axis=1) * 1000 / length_m).tolist()] if length_m else None,
        "repair_count": kilometres["repair_count"].sum(axis=0).tolist(),
        "first_exceedance_year": _whole(np.fmin.reduce(kilometres["first_exceedance_year"], keepdims=True))[0],
        "next_inspection_year": int(later.min()) - 1 if later.size else line.horizon_years,
    }


def _warnings(line: ReliabilitySettings, variables: Variables, solution: Solution) -> list[Json]:
    raised = {
        "no_model_error": not variables[MODEL_ERROR].is_random,
        "typical_variables_unverified": line.variable_set == "typical",
        "form_not_converged": "form_not_converged" in solution and solution["form_not_converged"].any(),
    }
    return [{"code": code} for code, is_raised in raised.items() if is_raised]


def _flags(line: ReliabilitySettings, features: Features, variables: Variables, solution: Solution) -> dict[str, Mask]:
    is_near = np.zeros(len(features), dtype=bool)
    if line.model == "b31g" and line.solver != "monte_carlo":
        means = {name: variable.mean for name, variable in variables.items()}
        for year in range(line.horizon_years + 1):
            z = length_parameter(means, year)
            is_near |= (z > B31G_LONG / 2) & (z <= B31G_LONG)
        is_near &= variables[LENGTH].deviation + variables[LENGTH_GROWTH].deviation > 0
    return {
        "form_not_converged": solution.get("form_not_converged", np.zeros_like(is_near)),
        "near_length_discontinuity": is_near,
        "opposite_surfaces": features.has_opposite_surfaces,
        "too_few_failures": solution.get("too_few_failures", np.zeros_like(is_near)),
    }


def _whole(years: Floats) -> list[int | None]:
    return [None if isnan(year) else int(year) for year in years.tolist()]


def _by_name(columns: dict[str, Floats], count: int) -> list[Json | None]:
    if not columns:
        return [None] * count
    return [{name: value for name, value in row.items() if not isnan(value)} or None for row in records(columns)]
