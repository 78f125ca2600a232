"""Section 3: the damage review as the assessment stored it."""

from collections import defaultdict
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.display import label_of, show
from apps.core.grids import Column, Grid
from apps.equipment.models import Component, DamageFacts
from apps.equipment.models.damage import CO2, FIELDS, READING_PWHT, SUBJECTS, default_of
from apps.rbi.coverage import counted_mechanisms, follows_third_edition
from apps.rbi.models import Assessment
from apps.reports.facts import Fact
from apps.reviews.conditions import condition_of, variable_label
from apps.reviews.labels import RESULTS, STATES, STATUSES, mechanism_name
from pressureguard.engine.inputs import Json


def section(assessment: Assessment) -> dict[str, Any]:
    review, count = assessment.records.get("review"), len(assessment.records["components"])
    return {
        "counted": counted_mechanisms(assessment.result),
        "follows_third_edition": follows_third_edition(assessment.result),
        "damage_facts": _damage_facts(assessment),
        "review_status": STATUSES[review["status"] if review else "not_started"],
        "zones": [_zone(group, count) for group in review["groups"]] if review else [],
        "decisions": _decisions(review["decisions"] if review else [], count),
        "coverage": Grid(
            _("Treatment in the risk"),
            [Column(_("Mechanism"), width=26), Column(_("Components"), width=22), Column(_("Treatment in the risk"))],
            [
                [each["label"], named(each["components"], count), f"{each['state_label']}, {each['treatment_label']}"]
                for each in assessment.coverage()
            ],
        ),
        "not_included": [each | {"where": named(each["components"], count)} for each in assessment.not_included()],
    }


def named(components: list[str], count: int) -> str:
    return _("all components") if len(components) == count else ", ".join(components)


def _damage_facts(assessment: Assessment) -> Grid:
    """What the factors other than corrosion read, once for the components that read the same."""
    components, alike = assessment.input["components"], defaultdict(list)
    for name in SUBJECTS:
        for each in components:
            holder = each["mechanisms"]["thinning"] if name == CO2 else each["mechanisms"]
            if name in holder:
                alike[name, _facts_text(name, holder[name], each)].append(each["name"])
    notes = [(each["mechanism"], each["note"]) for each in assessment.records.get("review", {}).get("damage_facts", [])]
    columns = [
        *(Column(_("Mechanism"), width=17), Column(_("Components"), width=15), Column(_("Facts"))),
        Column(_("Source"), width=18),
    ]
    rows = [
        [
            SUBJECTS[name],
            named(names, len(components)),
            text,
            " · ".join(note for of, note in notes if of == name and note),
        ]
        for (name, text), names in alike.items()
    ]
    return Grid(_("Damage factors with facts of their own"), columns, rows)


def _facts_text(mechanism: str, given: Json, component: Json) -> str:
    stated = given | {"coated": "coating" in given}
    facts: list[tuple[Any, Any]] = [
        (DamageFacts._meta.get_field(name), stated.get(name, default_of(mechanism, name))) for name in FIELDS[mechanism]
    ]
    if mechanism in READING_PWHT:
        facts.append((Component._meta.get_field("pwht"), component.get("pwht", False)))
    return " · ".join(f"{label_of(field)} = {show(field, value)}" for field, value in facts if value is not None)


def _zone(group: Json, count: int) -> Json:
    """The components that answer the screening alike."""
    screening = sorted(group["screening"].items(), key=lambda each: list(RESULTS).index(each[1]["result"]))
    conditions = [each for _name, found in screening for rule in found["rules"] for each in rule["conditions"]]
    answers = {each["variable"]: condition_of(each) for each in conditions if each["value"] is not None}
    unanswered = dict.fromkeys(each["variable"] for each in conditions if each["variable"] not in answers)
    rows = [
        [mechanism_name(name), _unverified(RESULTS[found["result"]], found), _why(found)]
        for name, found in screening
        if found["result"] != "no"
    ]
    columns = [Column(_("Mechanism"), width=26), Column(_("Screening"), width=22), Column(_("Why"))]
    return {
        "components": named([each["name"] for each in group["components"]], count),
        "answers": [Fact(each.label, each.value) for each in answers.values()],
        "unanswered": list(map(variable_label, unanswered)),
        "screening": Grid(_("Screening"), columns, rows),
        "ruled_out": [_unverified(mechanism_name(name), found) for name, found in screening if found["result"] == "no"],
    }


def _unverified(text: object, found: Json) -> str:
    return f"{text} ({_('unverified')})" if found["unverified"] else str(text)


def _why(found: Json) -> str | None:
    met = next((each for each in found["rules"] if each["answer"] and each["outcome"] == found["result"]), None)
    reasons = list(map(_reason, met["conditions"] if met else []))
    if found["missing"]:
        reasons.append(_("Not recorded: {facts}").format(facts=", ".join(map(variable_label, found["missing"]))))
    return " · ".join(reasons) or None


def _reason(condition: Json) -> str:
    """Of a list of choices, only the one that was met."""
    words = condition_of(condition)
    return f"{words.label} = {words.value}" if condition["operator"] == "in" else f"{words.label} {words.test}"


def _decisions(decisions: list[Json], count: int) -> Grid:
    columns = [
        *(Column(_("Mechanism"), width=17), Column(_("Components"), width=19), Column(_("Decision"), width=9)),
        *(Column(_("Reason")), Column(_("Decided by"), width=27)),
    ]
    rows = [
        [
            *(mechanism_name(each["mechanism"], each["name"]), named(each["components"], count)),
            *(STATES[each["state"]], each["reason"]),
            f"{each['created_by_name']}, {formats.day(timezone.localdate(datetime.fromisoformat(each['created_at'])))}",
        ]
        for each in sorted(decisions, key=lambda each: list(STATES).index(each["state"]))
    ]
    return Grid(_("Decisions"), columns, rows)
