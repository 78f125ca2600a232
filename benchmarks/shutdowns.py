"""The shutdown planner on a generated plant, from input to result: python -m benchmarks.shutdowns [EQUIPMENT]."""

import sys
import time
from datetime import date, timedelta
from random import Random

from benchmarks.harness import judge
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.shutdowns import calculate

START, END = date(2027, 1, 1), date(2037, 1, 1)
WINDOWS = ("2027-04-01", "2028-10-01", "2030-03-15", "2031-10-01", "2033-03-01", "2034-09-15")
COMPONENTS = 10
TASKS = {
    "access": (12, 3000),
    "regulation": (8, 1500),
    "requalification": (24, 8000),
    "grade_a": (6, 1100),
    "grade_b": (3, 450),
    "grade_c": (1, 120),
}
# For each equipment and window. The law alone takes about 14 h and 3,300 USD; grade A everywhere takes 72 h more.
LOADS = {"tight": (18, 4200), "usual": (26, 5200), "ample": (45, 9000)}


def _ago(chance: Random, least_years: float, most_years: float) -> str:
    return (START - timedelta(days=round(365 * chance.uniform(least_years, most_years)))).isoformat()


def _component(chance: Random, name: str, in_service: str, inspected: str, others: Json) -> Json:
    wall = chance.uniform(10, 40)
    history = [{"date": inspected, "effectiveness": chance.choice("bcdd")}]
    thinning = {
        "corrosion_rate_mm_per_year": wall * chance.uniform(0.001, 0.014),
        "confidence": chance.choice(["low", "medium", "high"]),
        "inspections": history,
    }
    return {
        "name": name,
        "type": "drum",
        "inside_diameter_mm": chance.uniform(200, 3000),
        "furnished_thickness_mm": wall,
        "minimum_thickness_mm": wall * chance.uniform(0.45, 0.7),
        "last_thickness_mm": wall * chance.uniform(0.9, 1),
        "last_thickness_date": inspected,
        "in_service_date": in_service,
        "operating_temperature_c": chance.uniform(20, 140),
        "allowable_stress_mpa": 138,
        "yield_strength_mpa": 260,
        "tensile_strength_mpa": 485,
        "joint_efficiency": 1,
        "mechanisms": {"thinning": thinning, **{key: each | {"inspections": history} for key, each in others.items()}},
    }


def _equipment(chance: Random, number: int) -> Json:
    in_service, inspected = _ago(chance, 10, 30), _ago(chance, 0.1, 2.7)
    others: Json = {chance.choice(["cui", "external_corrosion"]): {"driver": chance.choice(["mild", "moderate"])}}
    if chance.random() < 0.25:
        others["amine_cracking"] = {"susceptibility": chance.choice(["low", "medium"])}
    study = {
        "name": f"E-{number}",
        "rbi_date": _ago(chance, 0, 0.09),
        "management_score": 75,
        "targets": {"area_risk_m2_per_year": 3.7},
        "components": [_component(chance, f"C{each}", in_service, inspected, others) for each in range(COMPONENTS)],
        "consequence": {
            "fluid": chance.choice(["c1-c2", "c3-c4"]),
            "stored_phase": "gas",
            "operating_pressure_mpa": chance.uniform(0.5, 6),
            "component_mass_kg": chance.uniform(100, 8000),
            "population_density_per_m2": 0.0002,
        },
    }
    if chance.random() < 0.8:
        study["regulation"] = {
            "rules": "decree_21_261",
            "first_service_date": in_service,
            "last_inspection_date": inspected,
            "last_requalification_date": _ago(chance, 2.7, 9.5),
            "article_46": chance.random() < 0.3,
        }
    size, price = chance.uniform(0.5, 1.6), chance.uniform(0.8, 1.2)
    tasks = {task: {"hours": size * hours, "cost_usd": size * price * usd} for task, (hours, usd) in TASKS.items()}
    return {"study": study, "tasks": tasks}


def problem(size: int, hours: float, usd: float) -> Json:
    chance = Random(size)
    return {
        "start_date": START.isoformat(),
        "end_date": END.isoformat(),
        "tasks": {task: {"hours": each, "cost_usd": cost} for task, (each, cost) in TASKS.items()},
        "equipment": [_equipment(chance, number) for number in range(size)],
        "windows": [
            {
                "name": day[:4],
                "date": day,
                "hours": size * hours * chance.uniform(0.9, 1.1),
                "budget_usd": size * usd * chance.uniform(0.9, 1.1),
            }
            for day in WINDOWS
        ],
    }


def main(size: int) -> None:
    for name, load in LOADS.items():
        data = problem(size, *load)
        start, cpu = time.perf_counter(), time.process_time()
        result = calculate(data)
        seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
        print(f"{size} equipment of {COMPONENTS} components, {name} windows: {result['status']}, {cpu:.1f} s of CPU")
        if result["totals"] is None:
            raise SystemExit("No schedule was found.")
        for strategy, each in result["totals"].items():
            print(f"  {strategy:12}{each['hours']:10.0f} h{each['cost_usd']:12.0f} USD{each['mean_risk']:10.1f} m²/yr")
        judge("  Seconds", seconds, 30)
        judge("  Proven gap to the best, %", result["gap_percent"], 1)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
