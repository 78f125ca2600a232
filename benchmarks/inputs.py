"""Seeded inputs of the `rbi` method: ten components an equipment, each with thinning and an outside mechanism."""

from datetime import date, timedelta
from random import Random

from pressureguard.engine.inputs import Json

RBI_DATE = date(2026, 1, 1)
COMPONENTS = 10
_FLUIDS = (("c1-c2", "gas"), ("c3-c4", "liquid"), ("c5", "liquid"), ("c6-c8", "liquid"), ("c9-c12", "liquid"))
_COSTS = {"equipment_usd_per_m2": 5000, "production_usd_per_day": 150_000, "injury_usd": 2e6, "cleanup_usd_per_m3": 500}


def equipment_inputs(count: int, seed: int = 0) -> list[Json]:
    random = Random(seed)
    return [_equipment(random, f"V-{number}") for number in range(count)]


def _equipment(random: Random, name: str) -> Json:
    start = RBI_DATE - timedelta(days=random.randint(1500, 11_000))
    visits = sorted(
        (start + (RBI_DATE - start) * random.uniform(0.2, 1)).isoformat() for _ in range(random.randint(0, 3))
    )
    pressure = random.uniform(0.5, 6)
    fluid, phase = random.choice(_FLUIDS)
    return {
        "name": name,
        "rbi_date": RBI_DATE.isoformat(),
        "management_score": random.uniform(50, 95),
        "targets": {"damage_factor": 100, "area_risk_m2_per_year": 3.7, "financial_risk_usd_per_year": 20_000},
        "regulation": {"rules": "decree_21_261", "first_service_date": start.isoformat()}
        | ({"last_inspection_date": visits[-1]} if visits else {}),
        "consequence": {
            "fluid": fluid,
            "stored_phase": phase,
            "operating_pressure_mpa": 0.8 * pressure,
            "component_mass_kg": random.uniform(100, 20_000),
            "detection": random.choice("abc"),
            "isolation": random.choice("abc"),
            "toxics": [{"chemical": "hydrogen_sulfide", "mass_fraction": random.uniform(0.001, 0.05)}]
            * (random.random() < 0.2),
            "population_density_per_m2": random.uniform(1e-5, 1e-3),
            "costs": dict(_COSTS),
        },
        "components": [_component(random, f"C{number}", start, visits, pressure) for number in range(COMPONENTS)],
    }


def _component(random: Random, name: str, start: date, visits: list[str], pressure_mpa: float) -> Json:
    diameter = random.uniform(100, 3000)
    wall = pressure_mpa * diameter / 230 + random.uniform(4, 9)
    rate = min(random.lognormvariate(-2.8, 0.7), 0.1 * wall)
    outside: Json = {
        "driver": random.choice(("severe", "moderate", "mild", "dry")),
        "coating": {"quality": random.choice(("none", "medium", "high"))},
        "inspections": [{"date": day, "effectiveness": random.choice("abcd")} for day in visits],
    }
    thinning = {
        "corrosion_rate_mm_per_year": rate,
        "confidence": random.choice(("low", "medium", "high")),
        "inspections": [{"date": day, "effectiveness": random.choice("abcd")} for day in visits],
    }
    reading = {"last_thickness_mm": wall * random.uniform(0.92, 1), "last_thickness_date": visits[-1]} if visits else {}
    return reading | {
        "name": name,
        "type": random.choice(("drum", "kodrum", "filter")),
        "geometry": random.choice(("cylinder", "elliptical_head", "nozzle")),
        "inside_diameter_mm": diameter,
        "furnished_thickness_mm": wall,
        "in_service_date": start.isoformat(),
        "design_pressure_mpa": pressure_mpa,
        "operating_temperature_c": random.uniform(10, 110),
        "allowable_stress_mpa": 137.9,
        "yield_strength_mpa": 260,
        "tensile_strength_mpa": 485,
        "joint_efficiency": random.choice((0.85, 1.0)),
        "mechanisms": {"thinning": thinning, random.choice(("cui", "external_corrosion")): outside},
    }
