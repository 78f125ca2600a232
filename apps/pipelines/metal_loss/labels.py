"""The words for the codes of a metal-loss study."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.fields import Labels

MODELS: Labels = {
    "b31g": "ASME B31G",
    "modified_b31g": _("Modified B31G"),
    "effective_area": _("Effective area"),
    "dnv_rp_f101": _("DNV-RP-F101 Part B"),
    "dnv_rp_f101_part_a": _("DNV-RP-F101 Part A"),
    "shell_92": "Shell-92",
    "pcorrc": "PCORRC",
}
FLOW_STRESSES: Labels = {
    "smys_times_1_1": _("1.1 × SMYS"),
    "smys_plus_69": _("SMYS + 68.95 MPa"),
    "mean_smys_smts": "(SMYS + SMTS) / 2",
}
INTERACTION_RULES = {
    "3t": _("Within 3 walls"),
    "6t": _("Within 6 walls"),
    "dnv": _("Within the spacings of DNV-RP-F101"),
    "none": _("Each defect alone"),
}
PIPE_SOURCES = {
    "weaker": _("The weaker of the segment's and the listing's"),
    "segments": _("The segment's"),
    "listing": _("The listing's, or else the segment's"),
}
SAFETY_CLASSES = {
    "low": pgettext_lazy("safety class", "Low"),
    "medium": pgettext_lazy("safety class", "Medium"),
    "high": pgettext_lazy("safety class", "High"),
    "very_high": pgettext_lazy("safety class", "Very high"),
}
SIZING_BASES = {"relative": _("Relative (magnetic tool)"), "absolute": _("Absolute (ultrasonic tool)")}
CATEGORIES = {
    "immediate": pgettext_lazy("repair", "Immediate"),
    "scheduled": pgettext_lazy("repair", "Scheduled"),
    "monitor": pgettext_lazy("repair", "Monitor"),
    "acceptable": pgettext_lazy("repair", "Acceptable"),
}
CATEGORY_STYLES = {"immediate": "over", "scheduled": "caution"}
# Short, for tables. The engine has the sentences.
FLAGS = {
    "depth_beyond_model_range": _("Deeper than the model's range"),
    "grade_beyond_model_range": _("Steel beyond the model's range"),
    "no_growth_rate": _("No growth rate"),
    "no_profile": _("No profile"),
    "opposite_surfaces": _("Both surfaces"),
    "pressure_above_design": _("Above the design pressure"),
    "measured": _("Measured in a dig"),
}
STAGES = {
    "as_found": _("As the line is"),
    "after_too_deep": _("After repairing what is too deep for the model"),
    "after_immediate": _("After the immediate repairs"),
    "after_scheduled": _("After the scheduled repairs too"),
    "next_inspection": _("At the next inspection, with the whole dig list done"),
}
DEPTH_CLASSES = (_("Below 40 %"), "40–60 %", "60–80 %", _("Above 80 %"))
