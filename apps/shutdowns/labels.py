"""The words shown for the planner's codes."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.rbi.labels import CRITERIA, DUE_BASES

TASKS = {
    "access": _("Isolation and access, for each visit"),
    "regulation": DUE_BASES["regulation"],
    "requalification": _("Requalification, on top of the regulatory inspection"),
    "grade_a": _("Grade A inspection, for each component"),
    "grade_b": _("Grade B inspection, for each component"),
    "grade_c": _("Grade C inspection, for each component"),
}
MEASURES = {name: CRITERIA[name] for name in ("financial_risk", "area_risk", "safety_risk", "pof")}
PLAIN_GRADES = {grade: grade.upper() for grade in "abc"}
STATUSES = {
    "optimal": pgettext_lazy("schedule", "Found"),
    "feasible": pgettext_lazy("schedule", "Found, search cut short"),
    "infeasible": pgettext_lazy("schedule", "Nothing fits"),
    "out_of_time": pgettext_lazy("schedule", "Out of time"),
}
STRATEGIES = {
    "schedule": _("This schedule"),
    "plain": _("Everything every 36 months"),
    "uninspected": _("No inspection"),
}
CAUSES = {
    "overdue": _("Already overdue"),
    "before_first_window": _("Before its first shutdown"),
    "no_window": _("No shutdown in time"),
    "window_full": _("The shutdown is full"),
}
OMISSIONS = {"unassessed": _("Not assessed"), "stale": _("Stale")}
SEPARATE_STOP = _("Separate stop")
