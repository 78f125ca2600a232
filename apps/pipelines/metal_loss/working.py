"""One feature's working: its equations, its defects, and the same feature under every model."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core.grids import Column, Grid, Styled
from apps.core.worksheet import Sheet, Step, Worksheet, Writer, table_row, with_defaults
from apps.pipelines.labels import GRADES
from apps.pipelines.metal_loss import labels, lists
from apps.pipelines.metal_loss.defects import engine_columns
from apps.pipelines.metal_loss.features import Features
from pressureguard.engine.columns import finite_or_null
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import inputs, models
from pressureguard.engine.tables import rows_by

_FLOW_STRESSES = {"smys_times_1_1": "1.1 × S_y", "smys_plus_69": "S_y + 68.95", "mean_smys_smts": "(S_y + S_u) / 2"}
_DERATED = "S = 0.96 × (S_u − 0.6 × min(max(T − 50, 0), 50) − 0.4 × max(T − 100, 0))"
_FOLIAS = {"b31g": "0.8", "shell_92": "0.805", **dict.fromkeys(models.DNV, "0.31")}


def sheets(features: Features, index: int, found: Json) -> list[Sheet]:
    """`found` is `features.working(index)`."""
    revision, worksheet = features.revision, Worksheet()
    values = with_defaults(inputs.AssessmentSettings, revision.input) | found | found["feature"]
    values |= found["dnv_factors"] or {}
    if len(members := features.members(index)) == 1:
        own = engine_columns(revision.input_columns, members)
        for name, key in (("previous_depth_percent",) * 2, ("own_rate", "corrosion_rate_mm_per_year")):
            values[name] = finite_or_null(own[key])[0] if key in own else None
    _pipe(worksheet.sheet("pipe", _("Pipe and pressure"), values), revision.records)
    _size(worksheet.sheet("size", _("Depth and length"), values), is_measured=bool(features["flags/measured"][index]))
    _failure(worksheet.sheet("failure", _("Failure pressure"), values))
    _safe(worksheet.sheet("safe", _("Safe pressure"), values))
    _limits(worksheet.sheet("limits", _("Limiting sizes"), values, folded=True))
    _life(worksheet.sheet("life", _("Life and category"), values), revision.input)
    return [each for each in worksheet.sheets if each.steps]


def _pipe(sheet: Writer, records: Json) -> None:
    own = _("From the records.") if len(sheet["defects"]) == 1 else _("The least of the cluster's defects.")
    sheet.entered("outside_diameter_mm", _("Outside diameter"), "D")
    sheet.given("wall_thickness_mm", _("Wall"), "t", own)
    for key, label, symbol in (
        ("smys_mpa", _("Specified yield strength"), "S_y"),
        ("smts_mpa", _("Specified tensile strength"), "S_u"),
    ):
        sheet.given(key, label, symbol, " ".join([own, *_grade_row(sheet)]))
    sheet.entered("maop_mpa", _("MAOP"), "P_m")
    if records["hydraulic_study"]:
        source = _("From the hydraulic study “{name}”, revision {revision}.").format(**records["hydraulic_study"])
    else:
        source = _("Between the pressures at both ends.") if sheet["pressure_profile"] else _("The MAOP.")
    sheet.given("pressure_mpa", _("Pressure at the defect"), "P", source)
    sheet.entered("design_factor", _("Design factor"), "F")


def _grade_row(sheet: Writer) -> list[str]:
    rows = rows_by(inputs.GRADES, "grade").items()
    alike = [code for code, row in rows if all(float(row[key]) == sheet[key] for key in ("smys_mpa", "smts_mpa"))]
    return [table_row(inputs.GRADES, GRADES[code]) for code in alike[:1]]


def _size(sheet: Writer, *, is_measured: bool) -> None:
    depth = length = _("Measured in a dig.") if is_measured else _("From the listing.")
    if len(sheet["defects"]) > 1:
        depth = _("The deepest external defect plus the deepest internal one.")
        length = _("From the start of the first defect to the end of the last.")
    sheet.given("reported_depth_percent", _("Reported depth"), "d_r", depth)
    sheet.entered("depth_tolerance_percent", _("Depth tolerance"), "e_d")
    if sheet["dnv_factors"]:
        sheet.derived("depth_percent", _("Assessed depth"), "d = d_r", _("The partial factors cover the tolerance."))
    else:
        sheet.derived("depth_percent", _("Assessed depth"), "d = min(d_r + e_d, 100)")
    sheet.given("reported_length_mm", _("Reported length"), "L_r", length)
    if sheet["effective_length_mm"] is None:
        sheet.entered("length_tolerance_mm", _("Length tolerance"), "e_L")
        sheet.derived("length_mm", _("Assessed length"), "L = L_r + e_L")
    else:
        weakest = _("The weakest stretch between two points of the profile, with the depth tolerance added.")
        sheet.given("effective_length_mm", _("Effective length"), "L", weakest)
        sheet.given("effective_area_mm2", _("Area lost"), "A", _("By trapezoids, over that stretch."), unit="mm²")
    sheet.derived("length_parameter", _("Length parameter"), "z = L² / (D × t)")


def _failure(sheet: Writer) -> None:
    model = sheet["model"]
    sheet.word("model", _("Failure model"), labels.MODELS[model])
    if rule := _FLOW_STRESSES.get(sheet["flow_stress"]):
        sheet.derived(
            "strength_mpa", _("Flow stress"), f"S = min({rule}, S_u)" if sheet.known("S_u") else f"S = {rule}"
        )
    elif sheet["dnv_factors"]:
        sheet.entered("temperature_c", _("Operating temperature"), "T")
        sheet.derived("strength_mpa", _("Tensile strength"), _DERATED)
    else:
        sheet.derived("strength_mpa", _("Tensile strength"), "S = S_u")
    sound = f"P_0 = {1.8 if model == 'shell_92' else 2} × t × S / {'(D − t)' if model in models.DNV else 'D'}"
    sheet.derived("sound_pipe_pressure_mpa", _("Failure pressure of sound pipe"), sound)
    if model in _FOLIAS:
        folias = f"M = √(1 + {_FOLIAS[model]} × z)"
    else:
        is_long = models.is_long(model, np.array(sheet["length_parameter"]))
        folias = "M = 0.032 × z + 3.3" if is_long else "M = √(1 + 0.6275 × z − 0.003375 × z²)"
    sheet.derived("folias_factor", _("Folias factor"), folias)
    sheet.given("area_factor", _("Share of depth × length that is lost"), "k", _("The model's."))
    label = _("Failure pressure")
    if sheet["depth_percent"] >= 100:
        sheet.given("failure_pressure_mpa", label, "P_f", _("The defect goes through the wall."))
    elif model == "pcorrc":
        share = "1 − d / 100 × (1 − exp(−0.157 × L / √(D / 2 × t × (1 − d / 100))))"
        sheet.derived("failure_pressure_mpa", label, f"P_f = P_0 × ({share})")
    else:
        lost = "A / (L × t)" if sheet.known("A") else "k × d / 100"
        bulging = f" / (1 − {lost} / M)" if sheet.known("M") else ""
        sheet.derived("failure_pressure_mpa", label, f"P_f = P_0 × (1 − {lost}){bulging}")


def _safe(sheet: Writer) -> None:
    label = _("Safe pressure")
    if sheet["dnv_factors"]:
        _partial_factors(sheet)
    if not sheet["safe_pressure_mpa"]:
        sheet.given("safe_pressure_mpa", label, "P_s", _("No wall is left to count on."))
    elif sheet["dnv_factors"]:
        lost = "γ_d × (d / 100 + ε_d × a)"
        sheet.derived("safe_pressure_mpa", label, f"P_s = γ_m × P_0 × (1 − {lost}) / (1 − {lost} / M)")
    else:
        sheet.derived("safe_pressure_mpa", label, f"P_s = {_usage(sheet)} × P_f")
    sheet.derived("design_pressure_mpa", _("Design pressure"), "P_d = 2 × t × S_y × F / D")
    sheet.derived("allowable_pressure_mpa", _("Allowable pressure"), "P_a = min(P_s, P_d)")
    sheet.derived("erf", _("Estimated repair factor"), "ERF = P / P_s")
    sheet.derived("erf_at_maop", _("ERF at MAOP"), "ERF_m = P_m / P_s")


def _usage(sheet: Writer) -> str:
    return "0.9 × F" if sheet["model"] == "dnv_rp_f101" else "F"


def _partial_factors(sheet: Writer) -> None:
    safety_class, basis = sheet["safety_class"], sheet["sizing_basis"]
    scatter = _("The depth tolerance over the normal quantile of its certainty, times √2 for an absolute sizing.")
    sheet.entered("sizing_confidence", _("Certainty of the sizing"), "c")
    sheet.given("depth_standard_deviation", _("Standard deviation of the depth"), "a", scatter)
    sheet.given("gamma_m", _("Model factor"), "γ_m", table_row("metal-loss/dnv_model_factor", safety_class, basis))
    sheet.given("gamma_d", _("Depth factor"), "γ_d", table_row("metal-loss/dnv_depth_factor", safety_class))
    if sheet["epsilon_d"]:
        sheet.derived("epsilon_d", _("Fractile factor"), "ε_d = −1.33 + 37.5 × a − 104.2 × a²")
    else:
        sheet.given("epsilon_d", _("Fractile factor"), "ε_d", _("The model's."))


def _limits(sheet: Writer) -> None:
    sheet.entered("depth_limit_percent", _("Depth limit"), "d_max")
    for key, label, symbol, load, meaning in (
        (
            "allowable_depth_percent",
            _("Allowable depth"),
            "d_a",
            f"P / ({_usage(sheet)})",
            _("Where the ERF reaches 1."),
        ),
        ("critical_depth_percent", _("Critical depth"), "d_c", "P", _("Where the pipe fails at this pressure.")),
    ):
        load = load.replace("(F)", "F")
        has_root = sheet[key] and sheet.known("k") and not (sheet["dnv_factors"] and symbol == "d_a")
        if has_root:
            below = f"(P_0 − {load} / M)" if sheet.known("M") else "P_0"
            sheet.derived(key, label, f"{symbol} = min(100 × (P_0 − {load}) / (k × {below}), d_max)", meaning)
        else:
            sheet.given(key, label, symbol, meaning)
    sheet.given("allowable_length_mm", _("Allowable length"), "L_a", _("Where the ERF passes 1, at this depth."))


def _life(sheet: Writer, settings: Json) -> None:
    key, label = "corrosion_rate_mm_per_year", _("Corrosion rate")
    if sheet["own_rate"] is not None:
        sheet.given(key, label, "v", _("The faster of the growth between the runs and the growth up to the dig."))
    elif sheet["previous_depth_percent"] is None:
        of_cluster = _("The fastest external defect plus the fastest internal one.")
        sheet.given(key, label, "v", of_cluster if len(sheet["defects"]) > 1 else _("The line's."))
    else:
        sheet.entered("inspection_date", _("Inspection date"), "T_2")
        sheet.entered("previous_inspection_date", _("Date of the earlier run"), "T_1")
        sheet.given("previous_depth_percent", _("Earlier depth"), "d_1", _("From the comparison of the two runs."))
        sheet.given(key, _("Least rate"), "v_0", _("The line's."), key="least-rate", value=settings.get(key, 0))
        sheet.derived(key, label, f"v = max((d_r − d_1) / 100 × t / ((T_2 − T_1) / {DAYS_PER_YEAR}), v_0)")
    sheet.entered("length_growth_mm_per_year", _("Growth in length"), "v_L")
    sheet.entered("immediate_pressure_ratio", _("Ratio for an immediate repair"), "r")
    sheet.entered("reassessment_interval_years", _("Inspection interval"), "T_i")
    until_immediate = _(
        "From the inspection until the depth reaches its limit, or the failure pressure falls to r × P."
    )
    sheet.given("years_to_immediate", _("Time to an immediate repair"), "T_f", until_immediate, unit=_("years"))
    until_due = _("From the inspection until the ERF passes 1, or the repair becomes immediate.")
    sheet.given("remaining_life_years", _("Remaining life"), "T_r", until_due)
    if sheet["remaining_life_years"] is None:
        sheet.word("none", _("Remaining life"), _("Over 100 years") if sheet.known("v") else _("No growth rate"))
    sheet.word("category", _("Category"), labels.CATEGORIES[sheet["category"]], when=_deciding_condition(sheet))


def _deciding_condition(sheet: Writer) -> str:
    if sheet["category"] == "immediate":
        if sheet["depth_percent"] >= sheet["depth_limit_percent"]:
            return "d ≥ d_max"
        return "P_f ≤ r × P" if sheet["safe_pressure_mpa"] else "P_s ≤ 0"
    if sheet["category"] == "scheduled":
        return "P_s < P"
    if not sheet.known("T_r"):
        return "P_s ≥ P"
    # The engine finds a life to within a second, and counts that second in.
    if sheet["category"] == "monitor":
        return "T_r ≤ T_i" if sheet["remaining_life_years"] <= sheet["reassessment_interval_years"] else ""
    return "P_s ≥ P, T_r > T_i"


def printed(worked: Sequence[Sheet]) -> Grid:
    columns = [Column(_("Quantity"), width=26), Column(_("Equation or source"), width=58), Column(_("Value"))]
    rows = [
        [step.label, " · ".join(filter(None, [_equation(step), step.source])), step.value]
        for sheet in worked
        if not sheet.folded
        for step in sheet.steps
    ]
    return Grid(_("Its working"), columns, [[cell or None for cell in row] for row in rows])


def _equation(step: Step) -> str:
    return " = ".join(filter(None, [step.symbol, step.equation]))


def side_by_side(found: Json) -> Grid:
    shown = lists.coloured([lists.FAILURE, lists.SAFE, lists.ERF, lists.LIFE, lists.CATEGORY])
    rows: list[list[Any]] = []
    for each in found["models"]:
        name = Styled(labels.MODELS[each["model"]], "chosen-model" if each["model"] == found["model"] else "")
        if (feature := each["feature"]) is None:
            needs = (
                _("It needs the tensile strength.")
                if "smts_mpa" in each["needs"]
                else _("It needs a depth tolerance within its range.")
            )
            rows.append([name, None, *[None] * len(shown), needs])
            continue
        values = [one.words[feature[one.name]] if one.words else feature[one.name] for one in shown]
        strength = labels.FLOW_STRESSES.get(each["flow_stress"], "SMTS")
        rows.append([name, strength, *values, lists.FLAG_WORDS.get(" ".join(feature["flags"]))])
    named = [Column(_("Failure model"), width=17), Column(_("Strength"), width=15)]
    columns = [*named, *(each.column for each in shown), lists.FLAGS.column._replace(width=24)]
    return Grid(_("The models side by side"), columns, rows)
