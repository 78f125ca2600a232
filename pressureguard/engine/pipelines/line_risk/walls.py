"""Location classes and the wall that each needs (49 CFR 192.5, 192.105 and 192.111)."""

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.inputs import LineRiskInput, Segment
from pressureguard.engine.tables import rows_by

CLASSES = "pipeline-risk/location_classes"
CLASS_ROWS = {int(number): row for number, row in rows_by(CLASSES, "location_class").items()}


def location_class(segment: Segment) -> int:
    if segment.multistorey_prevalent:
        return 4
    if segment.assembly_place_nearby:
        return 3
    return 1 + sum(segment.buildings_per_mile > float(CLASS_ROWS[number]["buildings_up_to"]) for number in (1, 2))


def wall_check(line: LineRiskInput, segment: Segment, has_road: bool) -> Json:
    """Barlow's formula at the inlet's pressure, since the line may be packed to it."""
    number = location_class(segment)
    tabulated = CLASS_ROWS[number]["design_factor_at_road_crossing" if has_road else "design_factor"]
    factor = segment.design_factor or float(tabulated)
    wall, allowance = segment.wall_thickness_mm or line.wall_thickness_mm, line.corrosion_allowance_mm
    load = line.pressure_mpa * line.outside_diameter_mm / 2
    required = allowable = None
    if line.yield_strength_mpa:
        stress = line.yield_strength_mpa * factor * line.joint_efficiency
        required, allowable = load / stress + allowance, 2 * stress * (wall - allowance) / line.outside_diameter_mm
    return {
        "location_class": number,
        "has_road_crossing": has_road,
        "design_factor": factor,
        "wall_thickness_mm": wall,
        "hoop_stress_mpa": load / (wall - allowance),
        "required_wall_thickness_mm": required,
        "allowable_pressure_mpa": allowable,
        "wall_thickness_ok": None if required is None else wall >= required - ROUNDING,
    }
