from django.utils.translation import gettext_lazy as _

from apps.rbi.labels import CRITERIA
from apps.risk import curves

MEASURES = {name: CRITERIA[name] for name in curves.MEASURES}
SIDES = {"without_plans": _("Without the plans"), "with_plans": _("With the plans")}
PLANS = {"approved": _("Approved only"), "all": _("Approved and drafted")}
GROUPS = {"unit": _("Unit"), "loop": _("Corrosion loop"), "mechanism": _("Mechanism")}
RESERVATIONS = {
    "stale": _("Stale"),
    "no_costs": _("No costs"),
    "unapproved": _("Plan not approved"),
    "altered": _("Inspection put off"),
    "late": _("Inspection late"),
    "recoloured": _("Assessed with other colours"),
}
