"""The words shown for the codes of an assessment."""

from django.utils.translation import gettext_lazy as _

from apps.accounts.models import criteria
from apps.compliance.labels import DATE_KINDS

RISK_LEVELS = criteria.RISK_LEVELS
OUTCOMES = {
    "acceptable": _("Within targets"),
    "inspect": _("Inspect"),
    "mitigate": _("Inspection is not enough"),
}
CRITERIA = {
    "thickness": _("Wall thickness"),
    "financial_risk": _("Financial risk"),
    "safety_risk": _("Safety risk"),
    "area_risk": _("Area risk"),
    "pof": _("Probability of failure"),
    "damage_factor": _("Damage factor"),
}
# In the order that settles a tie.
DUE_BASES = {
    "regulation": _("Regulatory inspection"),
    "requalification": _("Requalification"),
    "programme": DATE_KINDS["programme"],
    "mitigation": _("Remedy beyond inspection"),
    "risk": _("Risk-based inspection"),
    "maximum_interval": _("Site's longest interval"),
    "thickness": _("Thickness measurement"),
    "first_measurement": _("First thickness measurement"),
    "plan_end": _("End of the plan"),
}
RATE_BASES = {
    "measured": _("Measured"),
    "estimated": _("Estimated"),
    "co2": _("Estimated from CO₂"),
    "chosen": _("Chosen by the engineer"),
}
CONSEQUENCE_KINDS = {"overall": _("Overall"), "area": _("Area"), "safety": _("Safety"), "financial": _("Cost")}
COSTS = {
    "repair_usd": _("Repair"),
    "surrounding_usd": _("Surrounding equipment"),
    "production_usd": _("Lost production"),
    "injury_usd": _("Injuries"),
    "environment_usd": _("Clean-up"),
}
