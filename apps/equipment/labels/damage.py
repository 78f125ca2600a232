"""The words for the facts of cracking, hydrogen attack, embrittlement, fatigue and CO₂ corrosion."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.fields import Labels

CRACKS = {
    "none": pgettext_lazy("damage", "Not found"),
    "repaired": _("Found and repaired"),
    "present": _("Found and still there"),
}
SUSCEPTIBILITIES = {
    "none": pgettext_lazy("susceptibility", "Not susceptible"),
    "low": pgettext_lazy("susceptibility", "Low"),
    "medium": pgettext_lazy("susceptibility", "Medium"),
    "high": pgettext_lazy("susceptibility", "High"),
}
AMINES: Labels = {"mea": "MEA", "dipa": "DIPA", "dea": "DEA", "other": _("Another, such as MDEA")}
SOLUTIONS = {"lean": _("Lean amine"), "rich": _("Rich amine only"), "fresh": _("Fresh amine only")}
# Each mechanism takes some of these.
STEELS = {
    "high_sulfur": _("Plate with over 0.01 percent of sulfur"),
    "low_sulfur": _("Low-sulfur plate"),
    "seamless": _("Seamless or extruded pipe"),
    "carbon": _("Carbon steel"),
    "low_alloy": _("Low-alloy steel"),
    "c_half_mo": _("C-½Mo steel"),
    "cr_mo": _("Cr-Mo steel"),
}
ALLOYS = {
    "regular": _("Regular 300 series, alloy 600 or 800"),
    "h_grade": _("H grade"),
    "l_grade": _("L grade"),
    "type_321": _("Type 321"),
    "type_347": _("Type 347, alloy 20 or 625, weld overlay"),
}
HEAT_TREATMENTS = {
    "solution_annealed": _("Solution annealed"),
    "stabilized_before_welding": _("Stabilized before welding"),
    "stabilized_after_welding": _("Stabilized after welding"),
}
ATTACKS = {"none": CRACKS["none"], "replaced_in_kind": _("Found, and replaced in kind"), "present": CRACKS["present"]}
EXEMPTION_CURVES = {letter: letter.upper() for letter in "abcd"}
SHAKINGS = {
    "minor": _("Minor or no shaking"),
    "moderate": _("Moderate shaking"),
    "severe": _("Severe shaking"),
}
CYCLIC_SOURCES = {
    "reciprocating_machinery": _("Reciprocating machinery"),
    "relief_valve_chatter": _("Chattering relief valve"),
    "high_pressure_drop_valve": _("Valve with a high pressure drop"),
    "none": _("No such source"),
}
CORRECTIVE_ACTIONS = {
    "engineering_analysis": _("Modified after an engineering analysis"),
    "experience": _("Modified from experience"),
    "none": _("Not modified"),
}
BRANCH_DESIGNS = {
    "threaded_socket_or_saddle_on": _("Threaded, socket-welded or saddle-on"),
    "saddle_in": _("Saddle-in"),
    "tee_or_weldolet": _("Tee or weldolet"),
    "sweepolet": _("Sweepolet"),
}
