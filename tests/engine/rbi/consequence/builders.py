"""A drum of diesel at 1 MPa, with no credit for detection, isolation or mitigation."""

from pressureguard.engine import calculate

DRUM = {"type": "drum", "inside_diameter_mm": 2000, "operating_temperature_c": 20}
DIESEL = {
    "fluid": "c9-c12",
    "stored_phase": "liquid",
    "operating_pressure_mpa": 1,
    "component_mass_kg": 10_000,
    "population_density_per_m2": 1e-4,
}
FREE = {"equipment_usd_per_m2": 0, "production_usd_per_day": 0, "injury_usd": 0, "cleanup_usd_per_m3": 0}


def assess(celsius=20, component=(), **keys):
    component = DRUM | {"operating_temperature_c": celsius} | dict(component)
    return calculate("rbi-consequence", {"component": component, "consequence": DIESEL | keys})


def toxics(**fractions):
    return [{"chemical": chemical, "mass_fraction": fraction} for chemical, fraction in fractions.items()]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]
