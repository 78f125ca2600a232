"""The words for the codes of a line and of its runs."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

PRODUCTS = {"liquid": _("Liquid"), "liquefied_gas": _("Liquefied gas"), "gas": _("Gas")}
GRADES = {code: code.upper() for code in ("a", "b", "x42", "x46", "x52", "x56", "x60", "x65", "x70", "x80")}
ZONES = {"i": _("I: built-up"), "ii": _("II: rural"), "iii": _("III: desert, or over 1 km from dwellings")}
REGULATIONS = {"speed": _("By speed"), "throttle": _("By throttling")}
DUTIES = {"main": _("Main pumps"), "booster": _("Booster pumps")}
ARRANGEMENTS = {"series": _("In series"), "parallel": _("In parallel")}
TECHNOLOGIES = {"magnetic": _("Magnetic flux leakage"), "ultrasonic": pgettext_lazy("tool", "Ultrasonic")}
