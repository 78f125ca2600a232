"""The words for the codes of a line and of its runs."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.fields import Labels
from pressureguard.engine.pipelines.metal_loss.inputs import GRADES as GRADE_TABLE
from pressureguard.engine.tables import rows_by

PRODUCTS = {"liquid": _("Liquid"), "liquefied_gas": _("Liquefied gas"), "gas": _("Gas")}
GRADES = {code: code.upper() for code in rows_by(GRADE_TABLE, "grade")}
ZONES = {"i": _("I: built-up"), "ii": _("II: rural"), "iii": _("III: desert, or over 1 km from dwellings")}
REGULATIONS = {"speed": _("By speed"), "throttle": _("By throttling")}
DUTIES = {"main": _("Main pumps"), "booster": _("Booster pumps")}
ARRANGEMENTS = {"series": _("In series"), "parallel": _("In parallel")}
TECHNOLOGIES: Labels = {"magnetic": _("Magnetic flux leakage"), "ultrasonic": pgettext_lazy("tool", "Ultrasonic")}
SURFACES: Labels = {"external": pgettext_lazy("surface", "External"), "internal": pgettext_lazy("surface", "Internal")}
ROW_KINDS = {
    "metal_loss": _("Metal loss"),
    "weld": _("Girth weld"),
    "dent": _("Dent or deformation"),
    "crack": _("Crack"),
    "gouge": _("Gouge"),
    "manufacturing": _("Manufacturing anomaly"),
    "weld_anomaly": _("Weld anomaly"),
    "other_anomaly": _("Other anomaly"),
    "unsized": _("Metal loss without a depth or a length"),
    "off_the_line": _("Metal loss before the inlet"),
    "fitting": _("Fitting or marker"),
}
STATUSES = {
    "matched": _("Found in both runs"),
    "new": _("New"),
    "not_found": _("Not found again"),
    "not_compared": _("Not compared"),
}
ALIGNMENTS = {
    "joint_lengths": _("The sequence of joint lengths"),
    "position": _("The distances of the welds"),
    "joint_numbers": _("The joint numbers"),
}
