"""FORM against OpenTURNS and Pystra: `python -m benchmarks.form [DEFECTS]`, with the extra `benchmarks` installed.

The problem is the burst of a defect by the modified B31G after five years, with the seven random variables of the
typical set. All times are CPU time.

- Ours is the search that the method runs, on all the defects: four starts each, with the input checked and the limit
  state built inside the timed part. The whole method is timed too: leak, burst, their union and the repairs, each year.
- Theirs is one start at the mean on each of the first 200 defects, with the library's default tolerances. OpenTURNS
  gets a compiled formula with its analytic gradient. Only the solving is timed, and the fastest solver counts.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from math import sqrt
from typing import Any

import numpy as np
import openturns as ot
import pystra

from benchmarks.harness import judge
from pressureguard.engine.columns import Floats
from pressureguard.engine.pipelines.metal_loss.features import blocks, find_features
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings
from pressureguard.engine.pipelines.reliability import assess
from pressureguard.engine.pipelines.reliability.form import design_points
from pressureguard.engine.pipelines.reliability.limit_states import LimitState
from pressureguard.engine.pipelines.reliability.variables import variables_of

DIAMETER, WALL, SMYS, RATE, YEAR = 609.6, 7.13, 358.5, 0.14, 5
SETTINGS = {
    "outside_diameter_mm": DIAMETER,
    "wall_thickness_mm": WALL,
    "smys_mpa": SMYS,
    "maop_mpa": 6.5,
    "corrosion_rate_mm_per_year": RATE,
    "variable_set": "typical",
    "horizon_years": YEAR,
}
COMPARED = 200
SAME_POINT = 0.3

# In the order of the engine's axes.
Laws = dict[str, tuple[str, float, float]]
# Builds a defect's problem, and returns what solves it for beta and the design point in standard normal space.
Rival = Callable[[Laws], Callable[[], tuple[float, Any]]]


def laws_of(depth_percent: float, length_mm: float, pressure_mpa: float) -> Laws:
    return {
        "d": ("normal", depth_percent / 100 * WALL, 0.1 * WALL / 1.2815515655446004),
        "l": ("normal", length_mm, 0.05 * length_mm),
        "t": ("normal", WALL, 0.03 * WALL),
        "s": ("normal", 1.1 * SMYS, 0.035 * 1.1 * SMYS),
        "p": ("gumbel", 1.05 * pressure_mpa, 0.03 * 1.05 * pressure_mpa),
        "v": ("lognormal", RATE, 0.5 * RATE),
        "m": ("lognormal", 1.0, 0.1),
    }


def with_openturns(solver: Callable[[], Any], laws: Laws) -> Callable[[], tuple[float, Any]]:
    """No length here reaches z = 50, so the formula needs no branch and OpenTURNS can differentiate it."""
    x, z = f"0.85*(d+{YEAR}*v)/t", f"(l^2/({DIAMETER}*t))"
    formula = f"m*2*t*(s+68.95)/{DIAMETER}*(1-{x})-p*(1-{x}/sqrt(1+0.6275*{z}-0.003375*{z}^2))"
    kinds = {
        "normal": ot.Normal,
        "lognormal": lambda mean, deviation: ot.LogNormalMuSigma(mean, deviation).getDistribution(),
        "gumbel": lambda mean, deviation: ot.GumbelMuSigma(mean, deviation).getDistribution(),
    }
    joint = ot.JointDistribution([kinds[kind](mean, deviation) for kind, mean, deviation in laws.values()])
    margin = ot.SymbolicFunction(list(laws), [formula])
    # The formula and its gradient are compiled on first use.
    margin(joint.getMean())
    margin.gradient(joint.getMean())
    optimiser = solver()
    optimiser.setStartingPoint(joint.getMean())
    event = ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(joint)), ot.Less(), 0.0)
    analysis = ot.FORM(optimiser, event)

    def solve() -> tuple[float, Any]:
        analysis.run()
        result = analysis.getResult()
        return result.getGeneralisedReliabilityIndex(), result.getStandardSpaceDesignPoint()

    return solve


def with_pystra(laws: Laws) -> Callable[[], tuple[float, Any]]:
    def margin(**of: Floats) -> Floats:
        x, z = 0.85 * (of["d"] + YEAR * of["v"]) / of["t"], of["l"] ** 2 / (DIAMETER * of["t"])
        folias = np.sqrt(1 + 0.6275 * z - 0.003375 * z**2)
        return np.asarray(of["m"] * 2 * of["t"] * (of["s"] + 68.95) / DIAMETER * (1 - x) - of["p"] * (1 - x / folias))

    kinds = {"normal": pystra.Normal, "lognormal": pystra.Lognormal, "gumbel": pystra.Gumbel}
    model = pystra.StochasticModel()
    for name, (kind, mean, deviation) in laws.items():
        model.addVariable(kinds[kind](name, mean, deviation))
    analysis = pystra.Form(stochastic_model=model, limit_state=pystra.LimitState(margin))

    def solve() -> tuple[float, Any]:
        analysis.run()
        return float(analysis.getBeta()), analysis.getDesignPoint()

    return solve


def ours(defects: dict[str, Floats]) -> tuple[Floats, Floats, int]:
    """Beta, the design points, and how many searches failed."""
    line = ReliabilitySettings.read(SETTINGS)
    features = find_features(line, defects)
    state, rows = LimitState.of(line, "burst", YEAR, variables_of(line, features)), np.arange(len(features))
    found = [design_points(state.take(rows[block])) for block in blocks(len(rows), 4096)]
    beta, alpha, is_doubtful = (np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True))
    return beta, (beta * alpha).T, int(is_doubtful.sum())


def compare(name: str, rival: Rival, problems: list[Laws], beta: Floats, points: Floats) -> tuple[float, float]:
    """Its seconds a defect, and the largest difference in beta where it finds our design point."""
    seconds, differences, farther, nearer = [], [], 0, 0
    for laws, our_beta, our_point in zip(problems, beta, points, strict=False):
        solve = rival(laws)
        start = time.process_time()
        try:
            its_beta, its_point = solve()
        except (RuntimeError, TypeError, ValueError):
            continue
        seconds.append(time.process_time() - start)
        if sqrt(np.sum((np.ravel(its_point) - our_point) ** 2)) < SAME_POINT:
            differences.append(abs(its_beta - our_beta))
        elif abs(its_beta) > abs(our_beta):
            farther += 1
        else:
            nearer += 1
    mean = float(np.mean(seconds))
    print(
        f"{name}: {1000 * mean:.2f} ms a defect. Of {len(problems)}: {len(differences)} at our design point "
        f"(beta within {max(differences):.1e}), {farther} at a farther one, {nearer} at a nearer one, "
        f"{len(problems) - len(seconds)} failed"
    )
    return mean, max(differences)


def main(count: int) -> None:
    ot.Log.Show(ot.Log.NONE)
    ot.TBB.Disable()
    draw = np.random.default_rng(0).uniform
    defects = {"depth_percent": draw(10, 70, count), "length_mm": np.exp(draw(2.5, 5.7, count))}
    defects["pressure_mpa"] = draw(3, 6.5, count)
    start = time.process_time()
    beta, points, doubtful = ours(defects)
    our_seconds = (time.process_time() - start) / count
    print(f"PressureGuard: {1e6 * our_seconds:.1f} µs a defect over {count:,}; {doubtful} did not converge")
    start = time.process_time()
    assess(SETTINGS, defects)
    print(f"The whole method: {1e6 * (time.process_time() - start) / count / (YEAR + 1):.1f} µs a defect and year")
    problems = [laws_of(*row) for row in np.transpose(list(defects.values()))[:COMPARED].tolist()]
    rivals: dict[str, Rival] = {
        f"OpenTURNS {ot.__version__}, Abdo-Rackwitz": partial(with_openturns, ot.AbdoRackwitz),
        f"OpenTURNS {ot.__version__}, SQP": partial(with_openturns, ot.SQP),
        f"Pystra {pystra.__version__}": with_pystra,
    }
    seconds, differences = zip(*(compare(*each, problems, beta, points) for each in rivals.items()), strict=True)
    print(f"{min(seconds) / our_seconds:.0f} times faster than the fastest of them")
    judge("Our time, in % of theirs", 100 * our_seconds / min(seconds), 1)
    judge("Largest difference in beta, in thousandths", 1000 * max(differences), 2)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
