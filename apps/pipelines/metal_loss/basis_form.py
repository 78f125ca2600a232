"""What every study of a run's defects asks: the run, the pressure, the growth and the model."""

from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext as _

from apps.core import fields, formats
from apps.pipelines.hydraulics.loads import case_field
from apps.pipelines.metal_loss import labels
from apps.pipelines.models import Pipeline, ranges
from apps.studies.parameters import Group, Pick
from pressureguard.engine.limits import limits_of
from pressureguard.engine.pipelines.metal_loss.inputs import AssessmentSettings


def setting(key: str, label: str, help_text: str = "", model: Any = AssessmentSettings) -> dict[str, Any]:
    """A number of the engine's settings, with its range and its default."""
    default = model.model_fields[key].default
    return {key: fields.required_quantity(label, limits_of(model, key), help_text, default=default)}


def instead(key: str, label: str, help_text: str) -> dict[str, Any]:
    """A number of the engine's settings that the records give when it is left blank."""
    return {key: fields.quantity(label, limits_of(AssessmentSettings, key), help_text)}


def of_line(line: Pipeline, key: str, otherwise: str = "") -> str:
    if (value := getattr(line, key)) is None:
        return otherwise
    return _("If left blank: {value}, from {record}.").format(value=formats.quantity(value, key, None), record=line)


def run_group(line: Pipeline) -> Group:
    earlier = _("Compared with the run beforehand. Each defect found in both then gets its own growth rate.")
    floor = _("A measured rate is never below it.")
    rate = of_line(line, "corrosion_rate_mm_per_year", _("Without a rate, a defect has no remaining life."))
    own = {
        "run": Pick(_("inspection run"), line.runs.all(), required=True),
        "earlier_run": Pick(_("earlier run"), line.runs.all(), earlier),
        **instead("corrosion_rate_mm_per_year", _("corrosion rate"), f"{floor} {rate}"),
        **instead("depth_tolerance_percent", _("depth tolerance"), _("In % of the wall. If left blank: the run's.")),
    }
    return Group(_("Defects"), own)


def pressure_group(line: Pipeline) -> Group:
    own = instead("maop_mpa", _("MAOP"), of_line(line, "maop_mpa"))
    if line.product == "gas":
        limits = limits_of(AssessmentSettings, "pressure_profile", "inlet_pressure_mpa")
        own["pressure_profile.inlet_pressure_mpa"] = fields.quantity(_("inlet pressure"), limits)
        own["pressure_profile.outlet_pressure_mpa"] = fields.quantity(_("outlet pressure"), limits)
        note = _("Every defect bears the MAOP, unless you give the pressures at both ends of the line.")
    else:
        own["hydraulic_study"] = case_field(line, _("hydraulic study"))
        own["is_blocked"] = fields.flag(
            _("against a closed valve"), _("That study's pressure with the flow stopped and the pumps running.")
        )
        note = _("Every defect bears the MAOP, unless you choose a hydraulic study for its local pressure.")
    return Group(_("Pressure"), own, note)


def model_fields(without: Collection[str] = ()) -> dict[str, Any]:
    models = {code: label for code, label in labels.MODELS.items() if code not in without}
    flow_stress = _("For the B31G models. If left blank: 1.1 × SMYS for ASME B31G, and otherwise SMYS + 68.95 MPa.")
    return {
        "model": fields.choice(_("failure model"), models, default="modified_b31g"),
        "flow_stress": fields.choice(_("flow stress"), labels.FLOW_STRESSES, flow_stress),
        "interaction_rule": fields.choice(
            _("interaction rule"), labels.INTERACTION_RULES, _("Defects this close are assessed as one."), default="3t"
        ),
        **setting("depth_limit_percent", _("depth limit"), _("In % of the wall, whatever the pressure.")),
    }


def details_group() -> Group:
    own = {
        "start_m": fields.quantity(_("start of the reach"), ranges.DISTANCE, _("To study a part of the line.")),
        "end_m": fields.quantity(_("end of the reach"), ranges.LENGTH),
        "pipe_source": fields.choice(_("wall and steel of a defect"), labels.PIPE_SOURCES, default="weaker"),
        **instead("sizing_confidence", _("certainty of the sizing"), _("If left blank: the run's, or else 0.8.")),
        **setting("length_growth_mm_per_year", _("growth in length")),
    }
    return Group(_("Reach, pipe and sizing"), own, folded=True)
