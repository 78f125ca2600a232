from functools import partial

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models.criteria import TARGET_FIELDS, RiskTargets
from apps.accounts.models.organisations import Organisation
from apps.core import fields
from apps.core.records import Record
from pressureguard.engine.limits import Limits, limits_of
from pressureguard.engine.rbi.planning.inputs import RbiInput, Targets
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput

RULES = {
    "decree_21_261": _("Algerian decree 21-261"),
    "api_510_570": _("API 510 and API 570 only, no legal dates"),
}
_cost = partial(limits_of, RbiInput, "consequence", "costs")


class Site(RiskTargets, Record):
    """A plant. It holds what all its equipment shares: rules, targets, costs and the management score."""

    parent_field = "organisation"
    unique_field = "name"
    descriptive_fields = frozenset({"name", "description", "is_invented", "reassess_after_days"})
    inherited_fields = TARGET_FIELDS

    organisation = models.ForeignKey(Organisation, models.PROTECT, "sites", verbose_name=_("organisation"))
    name = fields.line(_("name"), required=True)
    description = fields.paragraph(_("description"))
    is_invented = fields.flag(
        _("invented data"), _("For training and trials. Every page and document of the site then says so.")
    )
    rules = fields.choice(_("rules"), RULES, _("They set the legal dates."), default="decree_21_261")
    plan_years = fields.required_whole(
        _("plan period"),
        limits_of(RbiInput, "plan_years"),
        _("Risk is computed every half year over this period."),
        default=RbiInput.model_fields["plan_years"].default,
    )
    reassess_after_days = fields.whole(
        _("age at which to assess again"),
        Limits(1, 3650),
        _("Every night, what is this old, stale or never assessed is assessed. If left blank: no nightly run."),
        default=90,
    )
    management_score_percent = fields.quantity(
        _("management score"),
        limits_of(RbiInput, "management_score"),
        _("From the API 581 management audit. Without one the management factor is 1, as for a score of 72."),
    )
    minimum_corrosion_rate_mm_per_year = fields.required_quantity(
        _("least corrosion rate"),
        limits_of(ThicknessInput, "minimum_corrosion_rate_mm_per_year"),
        _("A floor under every measured or estimated rate."),
        default=0.025,
    )

    equipment_usd_per_m2 = fields.quantity(
        _("value of the plant"), _cost("equipment_usd_per_m2"), _("Replacement value per square metre of a unit.")
    )
    production_usd_per_day = fields.quantity(
        _("production loss"), _cost("production_usd_per_day"), _("For each day that the unit is down.")
    )
    injury_usd = fields.quantity(_("cost of an injury"), _cost("injury_usd"), _("For one serious injury or death."))
    cleanup_usd_per_m3 = fields.quantity(
        _("clean-up cost"), _cost("cleanup_usd_per_m3"), _("Of a spill. Multiply a cost per barrel by 6.29.")
    )
    escalation_factor = fields.quantity(
        _("price escalation"),
        _cost("escalation_factor"),
        _("Today's repair prices over those of 2001. If left blank: 1."),
    )

    class Meta:
        verbose_name = _("site")
        verbose_name_plural = _("sites")
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["organisation", "name"], name="unique_site_name")]

    def __str__(self) -> str:
        return self.name

    def providers(self) -> list[Record]:
        return [self.organisation] if self.organisation_id else []

    def targets(self) -> dict[str, float]:
        """The engine's `targets`: the site's own, and the organisation's for those that it leaves blank."""
        found = {key: self.fact(f"target_{key}") for key in Targets.model_fields}
        return {key: value for key, value in found.items() if value is not None}
