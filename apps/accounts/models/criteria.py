"""What an owner accepts: the risk targets, and the level of each cell of the matrix."""

from dataclasses import replace
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core import fields, formats
from pressureguard.engine import InputError
from pressureguard.engine.limits import limits_of
from pressureguard.engine.rbi import matrix
from pressureguard.engine.rbi.planning.inputs import RbiInput, Targets

RISK_LEVELS = {
    "low": pgettext_lazy("risk", "Low"),
    "medium": pgettext_lazy("risk", "Medium"),
    "medium_high": pgettext_lazy("risk", "Medium-high"),
    "high": pgettext_lazy("risk", "High"),
}
TARGET_FIELDS = frozenset(f"target_{key}" for key in Targets.model_fields)
_target = partial(limits_of, RbiInput, "targets")


class MatrixField(fields.PlainField, models.JSONField[Any, Any]):
    """Null is the standard matrix."""

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        try:
            levels = matrix.checked(value)
        except InputError as error:
            [problem] = error.problems
            raise ValidationError(formats.sentence(formats.fill(problem.template, problem.parameters))) from error
        return None if levels == matrix.STANDARD else levels

    def show(self, value: dict[str, str]) -> str:
        """The cells that depart from the standard matrix."""
        own = (cell for cell, level in matrix.STANDARD.items() if value[cell] != level)
        return ", ".join(f"{cell.upper()} {RISK_LEVELS[value[cell]]}" for cell in own)


class RiskTargets(models.Model):
    target_damage_factor = fields.quantity(
        _("damage factor target"), _target("damage_factor"), _("100 is the top of probability category 3.")
    )
    target_pof_per_year = fields.quantity(
        _("probability of failure target"),
        replace(_target("pof_per_year"), high=1),
        _("0.00306 is the top of probability category 3."),
    )
    target_area_risk_m2_per_year = fields.quantity(
        _("area risk target"), _target("area_risk_m2_per_year"), _("Probability times the area damaged.")
    )
    target_safety_risk_per_year = fields.quantity(
        _("safety risk target"), _target("safety_risk_per_year"), _("Probability times the serious injuries expected.")
    )
    target_financial_risk_usd_per_year = fields.quantity(
        _("financial risk target"),
        _target("financial_risk_usd_per_year"),
        _("Probability times the cost of a failure. It needs the site's costs."),
    )
    target_thickness_margin_mm = fields.quantity(
        _("thickness margin"),
        _target("thickness_margin_mm"),
        _("Inspect when a wall is this near its minimum. If left blank: at half its remaining life."),
    )
    target_maximum_interval_years = fields.whole(
        _("longest interval"),
        _target("maximum_interval_years"),
        _("Your own cap on the time between inspections."),
    )

    class Meta:
        abstract = True
