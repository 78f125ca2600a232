"""A 20 mm wall with a 10 mm minimum. From one leap year to the next is exactly four years of 365.25 days."""

from pressureguard.engine import calculate

WALL = {"furnished_thickness_mm": 20, "in_service_date": "2000-01-01", "minimum_thickness_mm": 10}
# Do = 1000 mm and S E = 100 MPa: the pipe needs 10 mm, and holds 0.2 MPa for each mm.
PIPE = {
    "code": "api570",
    "piping_class": "class_2",
    "inside_diameter_mm": 960,
    "design_pressure_mpa": 2,
    "allowable_stress_mpa": 100,
    "joint_efficiency": 1,
}


def reading(day, thickness_mm, location="A", **more):
    day = f"{day}-01-01" if isinstance(day, int) else day
    return {"location": location, "date": day, "thickness_mm": thickness_mm, **more}


def analyse(*readings, component=(), **keys):
    data = {"component": WALL | dict(component), "date": "2020-01-01", "readings": [reading(*r) for r in readings]}
    return calculate("thickness", data | keys)


def location(*readings, **keys):
    return analyse(*readings, **keys)["locations"][0]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]
