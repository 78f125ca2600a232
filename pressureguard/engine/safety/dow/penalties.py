"""The 18 penalties. Eight are computed from the unit's data, and the engineer judges the others."""

from collections.abc import Callable

from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.safety.dow import curves
from pressureguard.engine.safety.dow.inputs import UNLESS_ENTERED, VACUUM_BELOW_MPA, DowInput
from pressureguard.engine.safety.dow.items import PENALTIES, Line, Score
from pressureguard.engine.safety.dow.materials import Contents
from pressureguard.engine.safety.dow.quantity import quantity
from pressureguard.engine.safety.dow.warnings import raised
from pressureguard.engine.tables import read_table, recalled_warnings

_PADDED_ABOVE_MPA = 0.1034
# The penalty for a rate above each figure, in mm a year.
_CORROSION_BANDS = {0: 0.1, 0.127: 0.2, 0.254: 0.5}


def penalty_lines(unit: DowInput, contents: Contents) -> dict[str, Line]:
    lines: dict[str, Line] = {}
    problems: list[Problem] = []
    for key, item in PENALTIES.items():
        entry, computed = unit.penalties.get(key), None
        try:
            computed = _COMPUTED[key](unit, contents) if key in _COMPUTED else None
        except InputError as missing:
            # An entered penalty needs none of the data that would compute it.
            problems += missing.problems if entry is None else []
        lines[key] = Line(item, entry, None if entry is None else item.score(entry), computed)
    if problems:
        raise InputError(problems)
    return lines


def _toxic_material(_unit: DowInput, contents: Contents) -> Score:
    return Score(contents.health_rating / 5, {"health_rating": contents.health_rating})


def _sub_atmospheric(unit: DowInput, _contents: Contents) -> Score | None:
    if unit.pressure_mpa is None:
        return None
    working = {"pressure_mpa": unit.pressure_mpa, "limit_pressure_mpa": VACUUM_BELOW_MPA}
    return Score(0.5 if unit.is_under_vacuum else 0.0, working)


def _dust_explosion(unit: DowInput, _contents: Contents) -> Score:
    if unit.phase != "dust":
        return Score(0.0)
    if (size := unit.dust_particle_size_um) is None:
        raise refusal("dust_particle_size_um", UNLESS_ENTERED)
    rows = read_table("dow-fei/dust_penalty")
    penalty = next(float(row["penalty"]) for row in rows if size <= float(row["particle_size_up_to_um"] or "inf"))
    working = {"dust_particle_size_um": size, "table_penalty": penalty, "dust_inerted": unit.dust_inerted}
    return Score(penalty / 2 if unit.dust_inerted else penalty, working)


def _pressure(unit: DowInput, contents: Contents) -> Score:
    """k Y(operating)² / Y(relief setting): a vessel built for more than it holds leaks less."""
    if (pressure := unit.pressure_mpa) is None:
        raise refusal("pressure_mpa", UNLESS_ENTERED)
    if pressure <= 0 or unit.is_solid:
        return Score(0.0)
    setting = unit.relief_set_pressure_mpa or pressure
    operating, relief = (float(curves.pressure_penalty(each)) for each in (pressure, setting))
    state, multiplier = _pressure_multiplier(unit, contents, pressure)
    working = {
        "pressure_mpa": pressure,
        "relief_set_pressure_mpa": setting,
        "operating_penalty": operating,
        "relief_set_penalty": relief,
        "state": state,
        "material_multiplier": multiplier,
    }
    warnings = raised(pressure_adjustment_unverified=multiplier != 1 or relief != operating) + recalled_warnings(
        curves.HIGH_PRESSURE_TABLE, *curves.pressure_rows(pressure), *curves.pressure_rows(setting)
    )
    return Score(multiplier * operating * (operating / relief), working, warnings)


def _pressure_multiplier(unit: DowInput, contents: Contents, pressure_mpa: float) -> tuple[str, float]:
    if unit.phase == "gas":
        return "gas", 1.2
    if contents.above_boiling:
        return ("liquefied_flammable_gas", 1.3) if contents.burns else ("liquefied_gas", 1.2)
    if unit.gas_padded and pressure_mpa > _PADDED_ABOVE_MPA:
        return "gas_padded", 1.2
    return unit.phase, 0.7 if unit.phase == "viscous_liquid" else 1.0


def _corrosion(unit: DowInput, _contents: Contents) -> Score:
    rate = unit.corrosion_rate_mm_per_year
    candidates = {
        "rate_penalty": max((penalty for above, penalty in _CORROSION_BANDS.items() if rate > above), default=0.0),
        "cracking_penalty": 0.75 if unit.stress_corrosion_cracking else 0.0,
        "lining_penalty": 0.2 if unit.protective_lining else 0.0,
    }
    return Score(max(candidates.values()), {"corrosion_rate_mm_per_year": rate, **candidates})


def _fired_equipment(unit: DowInput, contents: Contents) -> Score:
    if (distance := unit.fired_equipment_distance_m) is None:
        return Score(0.0)
    if distance == 0 and contents.burns:
        return Score(1.0, {"distance_m": distance}, raised(fired_equipment_rule_unverified=True))
    if not contents.above_flash:
        return Score(0.0, {"distance_m": distance})
    curve = "above_boiling_point" if contents.above_boiling else "above_flash_point"
    read = float(curves.fired_equipment_curve(curve, distance))
    penalty = max(read / 2 if unit.pressure_burner else read, curves.FIRED_FLOOR)
    working = {"distance_m": distance, "curve": curve, "curve_penalty": read, "pressure_burner": unit.pressure_burner}
    is_unverified = unit.pressure_burner or penalty == curves.FIRED_FLOOR
    return Score(penalty, working, raised(fired_equipment_rule_unverified=is_unverified))


def _hot_oil(unit: DowInput, _contents: Contents) -> Score:
    volume, condition = unit.hot_oil_volume_m3, unit.hot_oil_condition
    if not volume or not condition:
        return Score(0.0)
    row = [each for each in read_table("dow-fei/hot_oil_penalty") if float(each["volume_from_m3"]) <= volume][-1]
    penalty = 0.0 if condition == "below_flash_point" else float(row[condition])
    return Score(penalty, {"hot_oil_volume_m3": volume, "hot_oil_condition": condition})


_COMPUTED: dict[str, Callable[[DowInput, Contents], Score | None]] = {
    "toxic_material": _toxic_material,
    "sub_atmospheric": _sub_atmospheric,
    "dust_explosion": _dust_explosion,
    "pressure": _pressure,
    "quantity": quantity,
    "corrosion": _corrosion,
    "fired_equipment": _fired_equipment,
    "hot_oil": _hot_oil,
}
