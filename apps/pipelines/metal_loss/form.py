"""What a metal-loss study asks, and the settings that it adds to those of any study of a run's defects."""

from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.core import fields
from apps.pipelines.metal_loss import basis_form, labels
from apps.pipelines.metal_loss.basis_form import instead, of_line, setting
from apps.pipelines.metal_loss.features import KIND
from apps.pipelines.metal_loss.gathering import first_given
from apps.pipelines.models import Pipeline
from apps.studies.kinds import Gathered
from apps.studies.models import Study, studies_of
from apps.studies.parameters import Group, Pick
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json

OF_ANOTHER_RUN = gettext_noop("must be a study of the same inspection run")
# Twenty to a decade, so that a curve is smooth on a logarithmic axis.
_CURVE_LENGTHS_MM = [float(f"{each:.3g}") for each in np.geomspace(1, 100_000, 101)]
_OF_FORM = ("immediate_pressure_ratio", "reassessment_interval_years", "safety_class")


def groups(line: Pipeline) -> list[Group]:
    interval = _("From the run to the next. What falls due within it goes on the dig list.")
    compared = _("Another study of the same run, such as at normal flow for a station trip. The report compares them.")
    method = {
        **basis_form.model_fields(),
        **setting("reassessment_interval_years", _("inspection interval"), interval),
        "reference": Pick(_("compared with"), studies_of(line, KIND).exclude(latest=None), compared),
    }
    ratio = _("A repair is immediate when the failure pressure is at most this many times the pressure.")
    criteria = {
        **instead(
            "design_factor", _("design factor"), _("If left blank: the lowest of the pipe studied, or else 0.72.")
        ),
        **setting("immediate_pressure_ratio", _("ratio for an immediate repair"), ratio),
        **instead("length_tolerance_mm", _("length tolerance"), _("If left blank: the run's, or else 0.")),
        **instead("temperature_c", _("operating temperature"), of_line(line, "temperature_c")),
        "safety_class": fields.choice(
            _("safety class"), labels.SAFETY_CLASSES, _("For DNV-RP-F101 Part A."), default="medium"
        ),
        "sizing_basis": fields.choice(
            _("sizing basis"), labels.SIZING_BASES, _("For DNV-RP-F101 Part A. If left blank: by the run's tool.")
        ),
    }
    return [
        basis_form.run_group(line),
        basis_form.pressure_group(line),
        Group(_("Method"), method),
        Group(_("Criteria"), criteria, folded=True),
        basis_form.details_group(),
    ]


def with_own_settings(gathered: Gathered, line: Pipeline, values: Json) -> Gathered:
    run, records = line.runs.get(pk=values["run"]), gathered.records
    settings = {
        **gathered.input,
        **first_given(_OF_FORM, values),
        **first_given(["design_factor"], values, records),
        **first_given(["length_tolerance_mm"], values, vars(run)),
        **first_given(["temperature_c"], values, vars(line)),
        "sizing_basis": values["sizing_basis"] or ("absolute" if run.technology == "ultrasonic" else "relative"),
        "curve_lengths_mm": _CURVE_LENGTHS_MM,
    }
    raised = {
        "design_factor_assumed": "design_factor" not in settings,
        "lowest_design_factor": values["design_factor"] is None and records["has_several_design_factors"],
    }
    warnings = [*records["warnings"], *({"code": code} for code, applies in raised.items() if applies)]
    sources = list(gathered.sources)
    if (reference := Study.objects.filter(pk=values["reference"]).first()) and reference.latest:
        if reference.latest.parameters["run"] != run.pk:
            raise refusal("reference", OF_ANOTHER_RUN)
        sources.append(reference.latest)
    return replace(gathered, input=settings, records=records | {"warnings": warnings}, sources=sources)
