"""The projection of damage factors against `ndtr` alone and against api581-engine.

python -m benchmarks.projection PEER_PYTHON [EQUIPMENT]
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from benchmarks.harness import judge
from benchmarks.inputs import COMPONENTS, equipment_inputs
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning import calculate_many
from pressureguard.engine.rbi.planning.batches import Planned, collector_paused, validated_batches
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.probability.batch import Projection
from pressureguard.engine.rbi.probability.mechanisms.corrosion import CorrosionDamage

ROUNDS = 3


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def planned(inputs: list[Json]) -> Iterator[Planned]:
    with collector_paused():
        for batch in validated_batches(inputs):
            studies = [each for each in batch if isinstance(each, RbiInput)]
            assert len(studies) == len(batch), "An input was refused."
            yield Planned.of(studies)


def corrosions(projection: Projection) -> list[CorrosionDamage]:
    return [each for each in projection.damages.values() if isinstance(each, CorrosionDamage)]


def against_ndtr(inputs: list[Json]) -> int:
    """Returns the number of damage factors. The floor takes the very values that the projection gives to `ndtr`."""
    ours = floor = 0.0
    factors = 0
    for each in planned(inputs):
        done = each.forecast.projection
        values = -np.concatenate([damage.betas.ravel() for damage in corrosions(done)])
        ours += timed(lambda: done.batch.project(done.days))  # noqa: B023
        floor += timed(lambda: ndtr(values))  # noqa: B023
        factors += sum(damage.value.size for damage in corrosions(done))
    print(f"Arrays to arrays: {factors:,} damage factors in {ours:.3f} s; ndtr on their 3 states each: {floor:.3f} s")
    judge("Times ndtr", ours / floor, 4)
    return factors


def peer_inputs(thinning: CorrosionDamage) -> list[Json]:
    """The same walls on the same dates. A unit diameter and flow stress carry our strength ratio over."""
    batch = thinning.batch
    return [
        {
            "wall": {"starting_thickness_m": wall, "corrosion_rate_m_year": rate, "elapsed_years": years},
            "strength": {
                "differential_pressure_pa": 2 * wall * ratio,
                "diameter_m": 1,
                "flow_stress_pa": 1,
                "starting_thickness_m": wall,
                "shape": "cylinder",
            },
            "inspections": {"confidence": given.confidence_used}
            | {f"inspections_{grade}": count for grade, count in zip("abcd", counts, strict=False)},
            **dict.fromkeys(("injection_point_factor", "deadleg_factor", "online_monitoring_factor"), 1),
        }
        for exposures in thinning.exposure.tolist()
        for given, years, wall, rate, ratio, counts in zip(
            batch.given,
            exposures,
            (batch.starting_thickness_mm / 1000).tolist(),
            (batch.rate_mm_per_year / 1000).tolist(),
            batch.strength_ratio.tolist(),
            batch.counts.T.tolist(),
            strict=True,
        )
    ]


def peer_seconds_each(peer_python: str, thinning: CorrosionDamage) -> float:
    command = [peer_python, "-I", str(Path(__file__).with_name("projection_peer.py"))]
    text = json.dumps(peer_inputs(thinning))
    answer = json.loads(subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout)
    agree = np.isclose(answer["factors"], thinning.value.ravel(), rtol=1e-6, atol=0)
    each = float(answer["seconds"]) / int(agree.size)
    print(f"The peer: {each * 1e6:.2f} µs a damage factor; {agree.mean():.2%} of {agree.size:,} equal ours")
    return each


def main(peer_python: str, equipment: str = "10000") -> None:
    inputs = equipment_inputs(int(equipment))
    factors = against_ndtr(inputs)
    thinning = corrosions(next(planned(inputs[:100])).forecast.projection)[0]
    ours, peer = [], []
    for _ in range(ROUNDS):
        peer.append(peer_seconds_each(peer_python, thinning))
        ours.append(timed(lambda: sum(1 for _ in planned(inputs))) / factors)
        print(f"From input dicts to chosen inspections: {ours[-1] * 1e6:.3f} µs a damage factor")
    print(f"Times faster than the peer, each at its best: {min(peer) / min(ours):.1f}")
    judge("Share of a twentieth of the peer's time", 20 * min(ours) / min(peer), 1)
    some = inputs[:500]
    whole = timed(lambda: calculate_many(some)) / len(some) / COMPONENTS
    print(f"With every worksheet written out as JSON: {whole * 1e6:.0f} µs a component")


if __name__ == "__main__":
    main(*sys.argv[1:])
