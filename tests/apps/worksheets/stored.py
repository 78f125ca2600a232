"""Reference cases and test drums, turned into what an assessment stores."""

from apps.rbi.worksheets import component_sheets
from pressureguard.engine import calculate
from pressureguard.engine.rbi.thickness import required_thickness
from pressureguard.engine.rbi.thickness.inputs import MonitoredComponent
from tests.engine.rbi import drums
from tests.engine.reference import load_case

EVERY_TARGET = {"damage_factor": 100, "pof_per_year": 2e-3, "area_risk_m2_per_year": 1, "safety_risk_per_year": 1e-4}


def study_of(name):
    """The case's input, with what a whole assessment needs besides."""
    case = load_case(name)
    given = case["input"]
    if case["method"] == "rbi":
        return given
    if case["method"] == "rbi-consequence":
        keys = {key: given["component"][key] for key in ("type", "inside_diameter_mm", "operating_temperature_c")}
        component = drums.drum(**keys, furnished_thickness_mm=5, minimum_thickness_mm=1)
        return drums.study(component, consequence=given["consequence"], targets=EVERY_TARGET)
    day, component = given.pop("date"), {"inside_diameter_mm": 1000} | given.pop("component") | {"name": "wall"}
    _forget_after(day, component)
    return drums.study(component, rbi_date=day, **given) | {"targets": EVERY_TARGET}


def _forget_after(day, component):
    """The probability method ignores what is dated later, where a plan refuses it."""
    for each in (component, *component["mechanisms"].values()):
        if each.get("last_thickness_date", "") > day:
            del each["last_thickness_mm"], each["last_thickness_date"]
        if "inspections" in each:
            each["inspections"] = [one for one in each["inspections"] if one["date"] <= day]


def _wall(component, day):
    facts = {key: value for key, value in component.items() if key in MonitoredComponent.model_fields}
    if component["type"].startswith("pipe"):
        facts |= {"code": "api570", "piping_class": "class_2"}
    if "last_thickness_mm" not in component:
        return {
            "rate_basis": "estimated",
            "input": {"date": day, "component": facts},
            "result": required_thickness(facts),
        }
    reading = {
        "location": "A",
        "date": component["last_thickness_date"],
        "thickness_mm": component["last_thickness_mm"],
    }
    given = {"date": day, "component": facts, "readings": [reading]}
    return {"rate_basis": "chosen", "input": given, "result": calculate("thickness", given)}


def worksheets(study):
    """Each component's sheets. As in the product, the thickness analysis sets the minimum."""
    walls = [_wall(each, study["rbi_date"]) for each in study["components"]]
    for component, wall in zip(study["components"], walls, strict=True):
        component["minimum_thickness_mm"] = wall["result"]["required_thickness_mm"]
    result = calculate("rbi", study)
    return [component_sheets(study, result, walls, index) for index in range(len(walls))]
