"""What a reliability study asks, and the settings that it adds to those of any study of a run's defects."""

from dataclasses import replace
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.core import fields
from apps.pipelines.metal_loss import basis_form
from apps.pipelines.metal_loss.gathering import first_given
from apps.pipelines.models import Pipeline
from apps.pipelines.reliability import labels
from apps.pipelines.reliability.stored import KIND
from apps.studies.kinds import Gathered
from apps.studies.models import Study, studies_of
from apps.studies.parameters import Group, Pick
from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.limits import Limits, limits_of
from pressureguard.engine.pipelines.metal_loss.inputs import Distribution, ReliabilitySettings

NEEDS_DISTRIBUTION = gettext_noop("is required once a mean or a scatter is given")
ONE_MEAN = gettext_noop("must be left blank when the ratio of the mean is given")
ONE_SCATTER = gettext_noop("give either this or the standard deviation")
WARNINGS = {
    "common_mean": gettext_noop("A mean was entered for a variable. It replaces the own value of every feature."),
    "short_run": gettext_noop(
        "The defects lie along less than half of the length that divides the failure rate. If the run covers only a "
        "part of the line, study that reach."
    ),
}
_OF_FORM = (
    *("horizon_years", "target_probability_per_km", "target_basis", "solver", "samples", "seed", "variable_set"),
    *("design_point_year", "line_length_m"),
)
_LARGEST_SEED = 10**9


def _limits(key: str) -> Limits:
    return limits_of(ReliabilitySettings, key)


def groups(line: Pipeline) -> list[Group]:
    model = basis_form.model_fields(without=("effective_area", "dnv_rp_f101_part_a"))
    return [
        basis_form.run_group(line),
        basis_form.pressure_group(line),
        _target(line),
        Group(_("Method"), model | _solver()),
        basis_form.details_group(),
        *(_variable(name) for name in labels.VARIABLES),
    ]


def _target(line: Pipeline) -> Group:
    target = _("Repairs are planned to hold each kilometre to it. No regulation stands behind the default.")
    compared = _("Another reliability study of the line. The report compares them.")
    own = {
        **basis_form.setting("target_probability_per_km", _("target probability per km"), target, ReliabilitySettings),
        "target_basis": fields.choice(_("probability counted"), labels.BASES, default="cumulative"),
        "horizon_years": fields.required_whole(_("horizon"), _limits("horizon_years"), _("From the inspection."), 10),
        "line_length_m": fields.quantity(
            _("length for the failure rate"),
            _limits("line_length_m"),
            _("If left blank: what the run covers of the reach."),
        ),
        "reference": Pick(_("compared with"), studies_of(line, KIND).exclude(latest=None), compared),
    }
    return Group(_("Target"), own)


def _solver() -> dict[str, Any]:
    variables = _("What is uncertain. Any variable can be given its own distribution below.")
    solver = _("FORM suits a whole run. Sampling suits a short reach, and any one feature can be sampled afterwards.")
    samples = _("For each feature. If left blank: 100 000 for Monte Carlo, 10 000 for importance sampling.")
    seed = _("The same seed gives the same samples.")
    return {
        "variable_set": fields.choice(
            _("set of variables"), labels.VARIABLE_SETS, variables, default="sizing_and_growth"
        ),
        "solver": fields.choice(_("solver"), labels.SOLVERS, solver, default="form"),
        "samples": fields.whole(_("number of samples"), _limits("samples"), samples),
        "seed": fields.required_whole(_("seed"), Limits(0, _LARGEST_SEED), seed, 0),
        "design_point_year": fields.whole(
            _("year of the sensitivities"), _limits("design_point_year"), _("If left blank: the horizon.")
        ),
    }


def _variable(name: str) -> Group:
    def number(key: str, label: str, help_text: str = "", *, has_unit: bool = False) -> dict[str, Any]:
        field = fields.quantity(label, limits_of(Distribution, key), help_text)
        # A field reads its unit from the end of its name.
        field.name = f"{key}_{name}" if has_unit else key
        return {key: field}

    own = {
        "distribution": fields.choice(_("distribution"), labels.DISTRIBUTIONS, _("If left blank: as in the set.")),
        **number("mean_ratio", _("ratio of the mean"), _("To each feature's own value. If left blank: 1.")),
        **number("mean", _("mean"), _("In place of the ratio: the same for every feature."), has_unit=True),
        **number("coefficient_of_variation", _("coefficient of variation"), _("0.1 stands for 10 % of the mean.")),
        **number("standard_deviation", _("standard deviation"), _("In place of the coefficient."), has_unit=True),
    }
    title = _("Distribution: {variable}").format(variable=labels.VARIABLES[name])
    return Group(title, {f"variables.{name}.{key}": field for key, field in own.items()}, folded=True)


def _distributions(stated: Json) -> Json:
    given = {name: own for name, entry in stated.items() if (own := first_given(entry, entry))}
    problems = [
        Problem(("variables", name, key), template)
        for name, entry in given.items()
        for key, template, is_wrong in (
            ("distribution", NEEDS_DISTRIBUTION, "distribution" not in entry),
            ("mean", ONE_MEAN, "mean" in entry and "mean_ratio" in entry),
            (
                "coefficient_of_variation",
                ONE_SCATTER,
                entry.get("distribution", "fixed") != "fixed"
                and ("standard_deviation" in entry) == ("coefficient_of_variation" in entry),
            ),
        )
        if is_wrong
    ]
    if problems:
        raise InputError(problems)
    return given


def with_own_settings(gathered: Gathered, values: Json) -> Gathered:
    records, variables = gathered.records, _distributions(values["variables"])
    reach = {"line_length_m": max(records["covered_m"], 1)}
    settings: Json = gathered.input | first_given(_OF_FORM, values, reach) | {"variables": variables}
    raised = {
        "common_mean": any("mean" in entry for name, entry in variables.items() if name != "model_error"),
        "short_run": np.ptp(gathered.columns["distance_m"]) < settings["line_length_m"] / 2,
    }
    warnings = [*records["warnings"], *({"code": code} for code, applies in raised.items() if applies)]
    reference = Study.objects.filter(pk=values["reference"]).first()
    sources = [*gathered.sources, *([reference.latest] if reference and reference.latest else [])]
    return replace(gathered, input=settings, records=records | {"warnings": warnings}, sources=sources)
