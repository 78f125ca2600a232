"""What a reader must know before relying on the result. `component` says where, for a terminal."""

from collections.abc import Iterator, Mapping

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.hydraulics.inputs import HydraulicsInput, PumpSet
from pressureguard.engine.pipelines.hydraulics.sections import SAME_HEAD_M, Section

WARNINGS = {
    "vapour_pressure_assumed": gettext_noop("No vapour pressure was given, so it is taken as atmospheric."),
    "level_line_assumed": gettext_noop("No elevation profile was given, so the line is taken as level."),
    "zone_rule_unverified": gettext_noop(
        "The allowable pressure rests on zone coefficients whose rule is unverified and may have been replaced. "
        "Check it against the regulation in force, or give a design factor."
    ),
    "allowable_pressure_not_checked": gettext_noop(
        "Pipe with neither a zone nor a design factor has no allowable pressure, and its pressure is not checked."
    ),
    "transitional_flow": gettext_noop("The flow is between laminar and turbulent. The larger loss is taken."),
    "reynolds_beyond_range": gettext_noop("The Reynolds number is above 10⁸, beyond the friction factor's range."),
    "high_velocity": gettext_noop("The velocity is above 3 m/s. Check for erosion and surge."),
    "friction_below_colebrook": gettext_noop(
        "The friction factor is over 5 % below Colebrook's, so the pressures are understated. "
        "Use this model only to compare with existing studies."
    ),
    "allowable_pressure_low_margin": gettext_noop(
        "The pressure is above the service limit, which is the allowable pressure over 1.1."
    ),
    "allowable_pressure_exceeded": gettext_noop("The pressure exceeds the allowable pressure of the pipe."),
    "blocked_pressure_above_allowable": gettext_noop(
        "If the flow is stopped downstream, the pressure exceeds the allowable. The line depends on its pressure "
        "protection."
    ),
    "shutoff_pressure_above_allowable": gettext_noop(
        "Against a closed valve, the pumps can raise the pressure above the allowable."
    ),
    "discharge_below_required": gettext_noop(
        "The discharge pressure given is below the one that this flow needs: a least pressure is not kept."
    ),
    "slack_flow_possible": gettext_noop(
        "The pipe runs part full after a high point, unless the pressure is held back at the arrival."
    ),
    "pumps_insufficient": gettext_noop(
        "The pumps cannot deliver this flow. The pressures and the duty shown are what it would take."
    ),
    "no_operating_point": gettext_noop("The curve of the pumps does not cross that of the line."),
    "poor_pump_curve_fit": gettext_noop("The pump's points fit a parabola poorly: R² is below 0.95."),
    "pump_curve_extrapolated": gettext_noop("The duty is outside the flows of the pump's points."),
    "outside_preferred_flow_range": gettext_noop(
        "The flow is outside 70 to 120 % of the flow at best efficiency, where the efficiency is also only a rough "
        "estimate."
    ),
    "npsh_not_checked": gettext_noop("No required NPSH was given, so cavitation is not checked."),
    "npsh_low_margin": gettext_noop("The NPSH available has less than the wanted margin."),
    "npsh_cavitation": gettext_noop("The NPSH available is below the required: the pumps cavitate."),
    "driver_low_margin": gettext_noop("The driver's rating has less than the wanted margin."),
    "driver_overloaded": gettext_noop("The pump absorbs more power than its driver is rated for."),
}
URGENT = frozenset(
    {"allowable_pressure_exceeded", "discharge_below_required", "friction_below_colebrook"}
    | {"pumps_insufficient", "npsh_cavitation", "driver_overloaded"}
)
_HIGHEST_REYNOLDS, _HIGHEST_VELOCITY = 1e8, 3
_LEAST_SHARE_OF_COLEBROOK = _LEAST_R_SQUARED = 0.95
_PREFERRED_FLOW = (0.7, 1.2)


def line_warnings(line: HydraulicsInput, segments: list[Json]) -> Iterator[Json]:
    yield from _raised(
        {
            "vapour_pressure_assumed": line.vapour_pressure_abs_mpa is None,
            "level_line_assumed": line.elevation_profile is None,
            "zone_rule_unverified": any(each["yield_coefficient"] for each in segments),
            "allowable_pressure_not_checked": any(each["allowable_pressure_mpa"] is None for each in segments),
        }
    )
    for index, each in enumerate(segments):
        factor, colebrook = each["friction_factor"], each["colebrook_friction_factor"]
        applying = {
            "transitional_flow": each["regime"] == "transitional",
            "reynolds_beyond_range": each["reynolds_number"] > _HIGHEST_REYNOLDS,
            "high_velocity": each["velocity_m_per_s"] > _HIGHEST_VELOCITY,
            "friction_below_colebrook": factor and factor < _LEAST_SHARE_OF_COLEBROOK * colebrook,
        }
        yield from _raised(applying, segment=index, component=f"{each['start_m']:.10g}-{each['end_m']:.10g} m")


def section_warnings(section: Section, found: Json) -> Iterator[Json]:
    station = found["station"]

    def exceeds_at_rest(pressure: float | None) -> bool:
        return pressure is not None and bool((section.at_rest(pressure / section.weight) > section.allowable).any())

    applying = {
        f"allowable_pressure_{found['pressure_status']}": found["pressure_status"] not in (None, "ok"),
        "blocked_pressure_above_allowable": exceeds_at_rest(found["discharge_pressure_mpa"]),
        "shutoff_pressure_above_allowable": exceeds_at_rest(station["shutoff_pressure_mpa"]),
        "discharge_below_required": section.head < found["required_head_m"] - SAME_HEAD_M,
        "slack_flow_possible": found["slack_reaches"],
        "pumps_insufficient": station["status"] == "insufficient",
        "no_operating_point": station["main_pumps"] and station["operating_flow_m3_per_hour"] is None,
    }
    yield from _raised(applying, section=section.index, component=station["name"])
    for role, pumps in (("main", section.station.main_pumps), ("booster", section.station.booster_pumps)):
        if pumps and (duty := station[f"{role}_pumps"])["speed_ratio"]:
            where = {"section": section.index, "pumps": role, "component": f"{station['name']} ({role})"}
            yield from _raised(_of_running(pumps, duty), **where)


def _of_running(pumps: PumpSet, duty: Json) -> Json:
    rates = [each.flow_rate_m3_per_hour for each in pumps.curve_points or ()]
    at_rated_speed, relative = duty["flow_per_pump_m3_per_hour"] / duty["speed_ratio"], duty["relative_flow"]
    low, high = _PREFERRED_FLOW
    return {
        "poor_pump_curve_fit": rates and duty["r_squared"] < _LEAST_R_SQUARED,
        "pump_curve_extrapolated": rates and not min(rates) <= at_rated_speed <= max(rates),
        "outside_preferred_flow_range": relative is not None and not low - ROUNDING <= relative <= high + ROUNDING,
        f"npsh_{duty['npsh_status'] or 'not_checked'}": duty["npsh_status"] != "ok",
        f"driver_{duty['driver_status']}": duty["driver_status"] not in (None, "ok"),
    }


def _raised(applying: Mapping[str, object], **where: object) -> Iterator[Json]:
    return ({"code": code, **where} for code, applies in applying.items() if applies)
