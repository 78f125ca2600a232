from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from apps.pipelines.metal_loss.labels import CATEGORIES
from pressureguard.engine.pipelines.digs.field_work import LEFT_OUT

STATES = {
    "open": pgettext_lazy("dig", "To dig"),
    "started": pgettext_lazy("dig", "Under way"),
    "closed": pgettext_lazy("dig", "Closed"),
    "cancelled": pgettext_lazy("dig", "Cancelled"),
}
# The categories of a dig list, the most urgent first.
PRIORITIES = {code: label for code, label in CATEGORIES.items() if code != "acceptable"}
OUTCOMES = {
    "measured": _("Found and measured"),
    "nothing_found": _("Nothing found"),
    "sound_wall": _("Nothing found: joint confirmed, wall scanned by ultrasound"),
}
SURFACES = {"external": pgettext_lazy("dig", "External"), "internal": pgettext_lazy("dig", "Internal")}
REPAIRS = {
    "sleeve": _("Welded sleeve that holds pressure (type B)"),
    "reinforcing_sleeve": _("Reinforcing sleeve (type A)"),
    "composite_wrap": _("Composite wrap"),
    "cut_out": _("Cut-out"),
    "recoating": _("Recoating alone"),
}
# What a study made of a defect.
FATES = {
    **REPAIRS,
    **OUTCOMES,
    "measured": _("The measured size replaces the tool's"),
    "unreported": _("Found in the dig, and not reported by the tool"),
    "measured_larger": _("Enlarged to the size measured after another run"),
    "nothing_found": _("Nothing found, but not confirmed: the tool's size stands"),
    "partly_covered": _("Not surely inside the repair over its whole length"),
    "not_external": _("The repair does not stop internal corrosion, which is not ruled out"),
    "too_deep": _("Too deep for a repair that holds no leak"),
    "not_located": _("Near a repair that cannot be surely placed in this run"),
    "new_pipe": _("Found in the new pipe of a cut-out"),
}


def outcome_of(fate: str) -> str:
    template = gettext("{reason}. No longer assessed.") if fate in LEFT_OUT else gettext("{reason}. Still assessed.")
    return template.format(reason=FATES[fate])
