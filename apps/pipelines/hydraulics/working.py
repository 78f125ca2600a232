"""The working of a segment, and of a section with its station. Every value is read from the stored result."""

from django.utils.translation import gettext as _

from apps.core.worksheet import Sheet, Worksheet, Writer, least, with_defaults
from apps.pipelines.hydraulics import labels
from apps.pipelines.hydraulics.grids import pump_sets
from apps.pipelines.labels import DUTIES
from apps.studies.models import StudyRevision
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics import inputs

_FACTORS = {
    "laminar": "f = 64 / Re",
    "smooth": "f = 0.3164 / Re^0.25",
    "mixed": "f = 0.11 × (r + 68 / Re)^0.25",
    "rough": "f = 0.11 × r^0.25",
}


def _started(revision: StudyRevision) -> tuple[Worksheet, Writer]:
    worksheet = Worksheet()
    case = worksheet.sheet("case", _("Operating case"), with_defaults(inputs.HydraulicsInput, revision.input))
    case.given("flow_rate_m3_per_hour", _("Flow rate"), "Q", _("From the study's input."))
    case.given("gravity", _("Gravity"), "g", "", value=inputs.GRAVITY, unit="m/s²")
    return worksheet, case


def segment_sheets(revision: StudyRevision, index: int) -> list[Sheet]:
    (worksheet, case), segment = _started(revision), revision.result["segments"][index]
    case.given("kinematic_viscosity_mm2_per_s", _("Kinematic viscosity"), "ν", _("From the study's input."))
    case.given("minor_loss_fraction", _("Minor losses"), "m", _("From the study's input."))
    case.entered("wall_tolerance_percent", _("Mill under-tolerance"), "u")

    pipe = worksheet.sheet("pipe", _("Flow in the pipe"), segment)
    pipe.entered("length_m", _("Length"), "L")
    pipe.entered("outside_diameter_mm", _("Outside diameter"), "D")
    pipe.entered("wall_thickness_mm", _("Nominal wall"), "t")
    pipe.given("roughness_mm", _("Roughness"), "k", _("From the records, or else the method's default."))
    pipe.given("loss_coefficient", _("Loss coefficient"), "K", _("From the records, or else the method's default."))
    pipe.derived("inside_diameter_mm", _("Bore"), "d = D − 2 × t")
    pipe.derived("velocity_m_per_s", _("Velocity"), "v = Q / 3600 / (π × (d / 1000)² / 4)")
    pipe.derived("reynolds_number", _("Reynolds number"), "Re = 1000 × v × d / ν")
    pipe.derived("relative_roughness", _("Relative roughness"), "r = k / d")
    pipe.word("regime", _("Regime"), labels.REGIMES[segment["regime"]])
    if segment["friction_factor"] is not None:
        _friction(pipe, revision.result["friction_model"])
    _allowable(worksheet.sheet("rating", _("Allowable pressure"), segment))
    return worksheet.sheets


def _friction(pipe: Writer, model: str) -> None:
    regime = pipe["regime"]
    if model == "colebrook" and regime != "laminar":
        pipe.given("friction_factor", _("Friction factor"), "f", _("The root of Colebrook's equation."))
        check = "f = 1 / (2 × log10(r / 3.7 + 2.51 / (Re × √(f))))²"
        pipe.derived("friction_factor", _("Colebrook's equation"), check, key="colebrook")
    else:
        if regime == "transitional":
            is_smooth = pipe["reynolds_number"] < (pipe["smooth_limit_reynolds"] or float("inf"))
            regime = "smooth" if is_smooth else "mixed"
        pipe.derived("friction_factor", _("Friction factor"), _FACTORS[regime])
    pipe.derived("friction_loss_m", _("Friction loss"), "h_f = f × 1000 × L / d × v² / (2 × g)")
    pipe.derived("minor_loss_m", _("Minor loss"), "h_m = m × h_f + K × v² / (2 × g)")
    pipe.derived("hydraulic_gradient", _("Hydraulic gradient"), "i = (h_f + h_m) / L", unit="m/m")


def _allowable(rating: Writer) -> None:
    if rating["allowable_pressure_mpa"] is None:
        rating.word("allowable", _("Allowable pressure"), _("Not checked"), _("It needs a zone or a design factor."))
        return
    rating.entered("smys_mpa", _("Specified yield strength"), "S_y")
    rating.entered("smts_mpa", _("Specified tensile strength"), "S_u")
    rating.entered("design_factor", _("Design factor"), "F")
    zone = _("Table {table}, for the product and the zone.").format(table=inputs.ZONES)
    rating.given("yield_coefficient", _("Coefficient on the yield strength"), "K_e", zone)
    rating.given("tensile_coefficient", _("Coefficient on the tensile strength"), "K_s", zone)
    terms = {"K_e": "K_e × S_y", "K_s": "K_s × S_u", "F": "F × S_y"}
    rating.derived(
        "allowable_stress_mpa", _("Allowable stress"), f"S = {least([terms[each] for each in rating.known(*terms)])}"
    )
    rating.derived("allowable_pressure_mpa", _("Allowable pressure"), "P_a = 2 × t × (1 − u / 100) × S / D")
    rating.derived("service_pressure_limit_mpa", _("Service limit"), "P_s = P_a / 1.1")


def section_sheets(revision: StudyRevision, index: int) -> list[Sheet]:
    (worksheet, case), result = _started(revision), revision.result
    given = with_defaults(inputs.Station, revision.input["stations"][index])
    for key, label, symbol in (
        ("density_kg_per_m3", _("Liquid density"), "ρ"),
        ("driver_margin", _("Driver margin"), "m_d"),
        ("vapour_pressure_abs_mpa", _("Vapour pressure (absolute)"), "P_v"),
    ):
        case.given(key, label, symbol, _("From the study's input."))
    case.entered("atmospheric_pressure_abs_mpa", _("Atmospheric pressure (absolute)"), "P_atm")
    weight = result["specific_weight_mpa_per_m"]
    case.derived("weight", _("Pressure of one metre of liquid"), "w = ρ × g / 1000000", value=weight, unit="MPa/m")
    vapour = "h_v = (P_v − P_atm) / w" if case.known("P_v") else "h_v = 0"
    case.derived("vapour_head_m", _("Vapour pressure as a head"), vapour, value=result["vapour_head_m"])

    section = result["sections"][index]
    _section(worksheet.sheet("section", _("Section"), section), given)
    station = worksheet.sheet("station", _("Station"), section["station"])
    station.given(
        "suction_pressure_mpa",
        _("Suction pressure"),
        "P_s",
        _("From the study's input."),
        value=given["suction_pressure_mpa"],
    )
    station.derived("suction_head_m", _("Suction head"), "h_s = P_s / w")
    station.derived("differential_head_m", _("Head to add"), "H_n = H − h_s")
    station.derived("hydraulic_power_kw", _("Hydraulic power"), "W_h = ρ × g × Q / 3600 × max(H_n, 0) / 1000")
    if sets := pump_sets(revision, index):
        for duty, stated, found in sets:
            writer = worksheet.sheet(duty, DUTIES[duty], found)
            _curve(writer, stated, duty)
            _duty(writer, stated, duty)
        _totals(worksheet.sheet("whole", _("The station as a whole"), section["station"]))
    elif given["efficiency"]:
        station.entered("efficiency", _("Efficiency"), "η", value=given["efficiency"])
        station.derived("absorbed_power_kw", _("Power absorbed"), "W = W_h / η")
    return worksheet.sheets


def _section(section: Writer, given: Json) -> None:
    summed = _("Summed over its segments, each of which has its own working.")
    section.entered("length_m", _("Length"), "L")
    section.entered("elevation_change_m", _("Change in elevation"), "Δz")
    section.given("friction_loss_m", _("Friction loss"), "h_f", summed)
    section.given("minor_loss_m", _("Minor loss"), "h_m", summed)
    section.derived("head_loss_m", _("Head loss"), "h = h_f + h_m")
    section.derived("hydraulic_gradient", _("Hydraulic gradient"), "i = h / L", unit="m/m")
    section.word("controlled_by", _("Controlled by"), labels.CONTROLS[section["controlled_by"]])
    section.given("controlling_distance_m", _("Controlling point"), "x_c", _("The point that asks for the most head."))
    section.entered("controlling_rise_m", _("Its height above the station"), "z_c")
    section.given("controlling_loss_m", _("Head lost on the way to it"), "h_c", summed)
    kept = _(
        "The highest of the vapour pressure, the line's least pressure and, at the arrival, the pressure to deliver."
    )
    section.given("controlling_least_head_m", _("Head to keep there"), "h_k", kept)
    section.derived("required_head_m", _("Required head"), "H_r = z_c + h_c + h_k")
    section.derived("required_pressure_mpa", _("Required pressure"), "P_r = w × H_r")
    if given["discharge_pressure_mpa"] is None:
        section.derived("discharge_pressure_mpa", _("Discharge pressure"), "P_d = P_r")
    else:
        section.given("discharge_pressure_mpa", _("Discharge pressure"), "P_d", _("From the study's input."))
    section.derived("discharge_head_m", _("Discharge head"), "H = P_d / w")
    section.derived("arrival_pressure_mpa", _("Arrival pressure"), "P_e = w × (H − h − Δz)")
    on_profile = _("From the profile.")
    section.given("utilisation_distance_m", _("Point nearest to its allowable pressure"), "x_u", on_profile)
    section.given("utilisation_pressure_mpa", _("Flowing pressure"), "P_u", on_profile)
    section.given("utilisation_allowable_pressure_mpa", _("Allowable pressure"), "P_a", on_profile)
    section.derived("pressure_utilisation", _("Pressure / allowable"), "U = P_u / P_a")


def _curve(pumps: Writer, stated: Json, duty: str) -> None:
    source = _("Fitted to its points by least squares.") if pumps["r_squared"] is not None else _("From the records.")
    pumps.given("shutoff_head_m", _("Shut-off head"), "a", source)
    pumps.given("curve_coefficient_h2_per_m5", _("Curve coefficient"), "b", source)
    in_series = stated["count"] if stated["arrangement"] == "series" else 1
    for path, label, symbol, count in (
        ("series", _("In series"), "n_s", in_series),
        ("parallel", _("In parallel"), "n_p", stated["count"] // in_series),
    ):
        pumps.given(path, label, symbol, _("From the study's input."), value=count)
    pumps.derived("rated_head_m", _("Head of the set at rated speed"), f"H_{duty[0]} = n_s × (a − b × (Q / n_p)²)")


def _duty(pumps: Writer, stated: Json, duty: str) -> None:
    if pumps["speed_ratio"] is None:
        pumps.word("status", _("Pumps"), labels.STATUSES["main_pumps_not_needed"])
        return
    is_boosted = duty == "main" and pumps.known("H_b")
    pumps.derived("flow_per_pump_m3_per_hour", _("Flow rate"), "q = Q / n_p")
    lift = "(H_n − H_b)" if is_boosted else "H_n"
    pumps.derived("required_speed_ratio", _("Speed ratio needed"), f"s_r = √(({lift} / n_s + b × q²) / a)")
    is_regulated = pumps["speed_ratio"] == pumps["required_speed_ratio"]
    pumps.derived("speed_ratio", _("Speed ratio"), "s = s_r" if is_regulated else "s = 1")
    for key, label, symbol in (
        ("rated_speed_rpm", _("Rated speed"), "N_0"),
        ("best_efficiency", _("Best efficiency"), "η_0"),
        ("best_efficiency_flow_m3_per_hour", _("Flow at best efficiency"), "q_0"),
    ):
        pumps.entered(key, label, symbol, value=stated.get(key))
    pumps.derived("speed_rpm", _("Speed"), "N = s × N_0")
    pumps.derived("head_per_pump_m", _("Hydraulic head"), "h_p = a × s² − b × q²")
    pumps.derived("relative_flow", _("Flow over that at best efficiency"), "u = q / (s × q_0)")
    pumps.derived("efficiency", _("Efficiency"), "η = η_0 × u × (2 − u)" if pumps.known("u") else "η = η_0")
    pumps.derived("absorbed_power_kw", _("Power absorbed"), "W_p = ρ × g × q / 3600 × h_p / η / 1000")
    pumps.derived("driver_power_kw", _("Driver power needed"), "W_d = m_d × W_p")
    pumps.derived("npsh_available_m", _("NPSH available"), f"NPSH = h_s{' + H_b' if is_boosted else ''} − h_v")


def _totals(station: Writer) -> None:
    heads = " + ".join(station.known("h_s", "H_b", "H_m"))
    station.derived("available_head_m", _("Head available at rated speed"), f"H_a = {heads}")
    station.word("status", _("Pumps"), labels.STATUSES[station["status"]])
    crossing = _("Where the head available at rated speed equals the head required.")
    station.given("operating_flow_m3_per_hour", _("Flow at the operating point"), "Q_o", crossing)
    at_no_flow = _("The suction and the pumps at no flow, at their highest speed.")
    station.given("shutoff_pressure_mpa", _("Shut-off pressure"), "P_0", at_no_flow)
    station.given("absorbed_power_kw", _("Power absorbed"), "W", _("Summed over the running pumps."))
