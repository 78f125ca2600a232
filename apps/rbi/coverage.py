"""What an assessment says of the damage review that it stored."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from apps.equipment.labels.corrosion import MECHANISMS, WALL_LOSS
from apps.reviews.factor_doubts import DOUBTS, worded
from apps.reviews.labels import STATES, mechanism_name
from pressureguard.engine.inputs import Json

REVIEW_CAUTIONS = {
    "not_included_no_model": gettext_noop(
        "{damages}: active, but not included in the risk, since the calculation does not model it. "
        "Assess it and plan its inspection separately."
    ),
    "not_included_by_data": gettext_noop(
        "{damages}: active, but not included in the risk, since the component's outside surface or temperature "
        "rules it out. Correct those, or split a partly insulated component in two."
    ),
    "not_included_facts_missing": gettext_noop(
        "{damages}: active, but not included in the risk, since its facts are missing. The risk shown may be far "
        "too low. Enter them on the Damage review tab."
    ),
    "damage_facts_unused": gettext_noop(
        "{damages}: facts are on record but unused, since the screening rules it out on every component. "
        "To count them, mark the mechanism active."
    ),
    "dismissed_from_risk": gettext_noop(
        "{damages}: dismissed by an engineer and left out of the risk. Reason: {reason}"
    ),
    "no_damage_review": gettext_noop(
        "No damage review is on record. Mechanisms that are not included in the risk may be active."
    ),
    "mechanisms_undecided": gettext_noop("These mechanisms apply and await a decision: {damages}."),
    "mechanisms_to_consider": gettext_noop("These mechanisms are to consider and await a decision: {damages}."),
    "decisions_outdated": gettext_noop(
        "The screening has changed since these were decided on: {damages}. "
        "Such a dismissal takes nothing out of the risk."
    ),
    "screening_incomplete": gettext_noop("Facts are missing to screen these mechanisms: {damages}."),
    "local_as_general": gettext_noop(
        "{damages} is active and localised, yet thinning is assessed as general. Check the extent of thinning."
    ),
} | DOUBTS
# The treatments that leave an active mechanism out of the risk, each with its warning.
NOT_INCLUDED = {
    "facts_missing": "not_included_facts_missing",
    "not_modelled": "not_included_no_model",
    "not_in_data": "not_included_by_data",
}
NOT_INCLUDED_CODES = frozenset(NOT_INCLUDED.values())
# In the order in which they are shown.
_TREATMENTS = {
    "facts_missing": _("not included in the risk: its facts are missing"),
    "not_modelled": _("not included in the risk: the calculation does not model it"),
    "not_in_data": _("not included in the risk: the component's data rule it out"),
    "removed": _("left out of the risk"),
    "thinning_rate": _("covered by the thinning rate, as far as the readings or the estimate show it"),
    "own_factor": _("included in the risk"),
}
_WHEN_DISMISSED = {"thinning_rate": _("thinning is assessed all the same"), "facts_missing": _TREATMENTS["removed"]}


def with_damage_names(warning: Json) -> Json:
    if warning["code"] in DOUBTS:
        return worded(warning)
    if "damages" not in warning:
        return warning
    return warning | {"damages": ", ".join(mechanism_name(*each) for each in warning["damages"])}


def counted_mechanisms(result: Json) -> list[str]:
    """The names of the damage factors in the risk of at least one component."""
    factors = [each["probability"]["damage_factors"] for each in result["components"]]
    return [
        str(label)
        for name, label in MECHANISMS.items()
        if any(name in each and each[name].get("applicable", True) for each in factors)
    ]


def follows_third_edition(result: Json) -> bool:
    """Whether it holds a factor other than corrosion."""
    return any(each["probability"]["mechanism_groups"].keys() - WALL_LOSS.keys() for each in result["components"])


def not_included(records: Json) -> list[Json]:
    """The active mechanisms that the risk leaves out."""
    return [each for each in coverage_lines(records) if each["state"] == "active" and each["treatment"] in NOT_INCLUDED]


def coverage_lines(records: Json) -> list[Json]:
    """The stored lines with their words. Assessments made before reviews existed have none."""
    lines = records.get("review", {}).get("coverage", [])
    ordered = sorted(
        lines, key=lambda each: (list(STATES).index(each["state"]), list(_TREATMENTS).index(each["treatment"]))
    )
    return [
        each
        | {
            "label": mechanism_name(each["mechanism"], each["name"]),
            "state_label": str(STATES[each["state"]]),
            "treatment_label": _treatment_label(each),
            "is_everywhere": len(each["components"]) == len(records["components"]),
        }
        for each in ordered
    ]


def _treatment_label(line: Json) -> str:
    labels = _TREATMENTS | _WHEN_DISMISSED if line["state"] == "dismissed" else _TREATMENTS
    return str(labels[line["treatment"]])
