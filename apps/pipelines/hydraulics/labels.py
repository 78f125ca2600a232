"""The words for the codes of a hydraulic result."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.fields import Labels
from apps.core.grids import Styled

FRICTION_MODELS: Labels = {"colebrook": "Colebrook", "blasius_altshul": _("Blasius and Altshul")}
REGIMES = {
    "laminar": _("Laminar"),
    "transitional": pgettext_lazy("flow", "Transitional"),
    "turbulent": _("Turbulent"),
    "smooth": _("Turbulent, smooth"),
    "mixed": _("Turbulent, mixed"),
    "rough": _("Turbulent, rough"),
}
CONTROLS = {"arrival": _("The arrival"), "inlet": _("The inlet"), "high_point": _("A high point")}
STATUSES = {
    "ok": pgettext_lazy("margin", "Sufficient"),
    "low_margin": _("Low margin"),
    "exceeded": pgettext_lazy("pressure", "Exceeded"),
    "insufficient": pgettext_lazy("pumps", "Insufficient"),
    "main_pumps_not_needed": _("Main pumps not needed"),
    "overloaded": pgettext_lazy("driver", "Overloaded"),
    "cavitation": _("Cavitation"),
    None: _("Not checked"),
}
_STYLES = {"low_margin": "caution"} | dict.fromkeys(("exceeded", "insufficient", "overloaded", "cavitation"), "over")


def status(code: str | None) -> Styled:
    return Styled(STATUSES[code], _STYLES.get(code or "", ""))
