"""The risk of a long gas line, from input to result: python -m benchmarks.line_risk [KM]."""

import resource
import sys
import time
from random import Random

from benchmarks.harness import judge
from pressureguard.engine import calculate
from pressureguard.engine.inputs import Json

SEGMENT_KM, RECEPTORS_PER_KM, ROAD_EVERY_KM, SOURCE_EVERY_KM, STATION_EVERY_KM = 2, 2, 5, 5, 20


def line(length_km: int) -> Json:
    """48 inches, with a falling pressure, so that each segment has its own fires. Each has a transect too."""
    chance = Random(length_km)

    def places(count: int) -> list[Json]:
        return [{"chainage_km": chance.uniform(0, length_km)} for _ in range(count)]

    people = {"people_day": 20, "people_night": 35, "indoor_fraction": 0.8}
    return {
        "outside_diameter_mm": 1219.2,
        "wall_thickness_mm": 15.9,
        "grade": "x70",
        "length_km": length_km,
        "pressure_mpa": 7.1,
        "outlet_pressure_mpa": 5,
        "temperature_c": 60,
        "outlet_temperature_c": 25,
        "weather": [{"wind_speed_m_per_s": speed, "probability": 0.5} for speed in (3.5, 8.5)],
        "segments": [
            {
                "start_km": start,
                "end_km": min(start + SEGMENT_KM, length_km),
                "population_density_per_km2": chance.uniform(0, 30),
                "measures": ["concrete_slab"] if chance.random() < 0.1 else [],
            }
            for start in range(0, length_km, SEGMENT_KM)
        ],
        "stations": [
            {"chainage_km": chainage, "equipment": {"actuated_valve": 1, "small_flange": 4}}
            for chainage in range(0, length_km + 1, STATION_EVERY_KM)
        ],
        "receptors": [
            each | people | {"offset_m": chance.uniform(-800, 800)} for each in places(length_km * RECEPTORS_PER_KM)
        ],
        "roads": [each | {"vehicles_per_hour_day": 200} for each in places(length_km // ROAD_EVERY_KM)],
        "ignition_sources": [
            each | {"kind": "power_line", "offset_m": chance.uniform(-300, 300)}
            for each in places(length_km // SOURCE_EVERY_KM)
        ],
        "corrosion_forecast": [{"year": year, "frequency_per_km_year": 1e-5 * 1.3**year} for year in range(1, 21)],
    }


def timed(length_km: int) -> tuple[float, float]:
    data = line(length_km)
    start, cpu = time.perf_counter(), time.process_time()
    result = calculate("pipeline-risk", data)
    seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
    counts = ", ".join(f"{len(result[key])} {key}" for key in ("segments", "stations", "receptors", "roads"))
    print(f"{length_km} km, {counts}: {seconds:.2f} s, {cpu:.2f} s of CPU", flush=True)
    return seconds, cpu


def main(length_km: int) -> None:
    calculate("pipeline-risk", line(SEGMENT_KM))
    (_, quarter), (seconds, whole) = timed(length_km // 4), timed(length_km)
    judge("Seconds", seconds, 10)
    judge("Peak memory, MB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, 1000)
    judge("CPU time a km, over that of a quarter of the line", whole / length_km / (quarter / (length_km // 4)), 1.25)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 500)
