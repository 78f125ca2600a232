"""An assessment in words: what to do, to which component, by when and why."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.compliance.rules.decree_21_261 import requalification_reason
from apps.core import formats
from apps.equipment.labels.corrosion import MECHANISMS
from apps.rbi.deadlines import Deadline, deadlines, next_basis
from apps.rbi.labels import CRITERIA
from apps.rbi.models import Assessment
from apps.rbi.remedies import advice, lasting_mechanisms, remedies
from pressureguard.engine.inputs import Json


class Verdict(NamedTuple):
    headline: str
    more: list[str]


def verdict_of(assessment: Assessment) -> Verdict:
    """Speaks as of the assessment's own date, so that it reads the same whenever it is printed.

    A wall under its minimum comes first, then an inspection that is already due, and otherwise the earliest deadline.
    """
    result = assessment.result
    due = deadlines(result, assessment.thickness)
    inspection = next(each for each in due if each.basis == next_basis(result))
    pressing = [each for each in due if each.date <= max(inspection.date, assessment.rbi_date)]
    if inspection.date <= assessment.rbi_date:
        pressing.sort(key=lambda each: each != inspection)
    sentences = [_sentence(assessment, each) for each in pressing if each.basis != "plan_end" or each == inspection]
    after_inspection = sentences.index(_sentence(assessment, inspection)) + 1
    sentences[after_inspection:after_inspection] = _remedy_sentences(result)
    headline, *more = _urgent_sentences(assessment) + sentences
    return Verdict(headline, more)


def _remedy_sentences(result: Json) -> list[str]:
    """The earliest remedy in full, then the names of the other components that need one."""
    if not (needed := remedies(result)):
        return []
    first, *others = needed
    values = {"component": first.component, "date": formats.day(first.date), "limit": _lower(CRITERIA[first.criterion])}
    text = _("One inspection is not enough: even with it, {component} is past its limit ({limit}) from {date}.")
    if lasting := lasting_mechanisms(result, first.component):
        text = _("No inspection is enough: {component} is past its limit ({limit}) from {date}.")
    elif first.is_before_inspection:
        text = _("{component} is past a limit from {date}, and still is after the planned inspection.")
    sentences = [f"{text.format(**values)} {advice(first.criterion, lasting)}"]
    if first.wall_sound_until:
        text = _("The wall of {component} falls under its minimum in the six months after {date}.")
        sentences.append(text.format(component=first.component, date=formats.day(first.wall_sound_until)))
    if others:
        text = _("Inspection is not enough for these either: {components}.")
        sentences.append(text.format(components=", ".join(each.component for each in others)))
    return sentences


def _urgent_sentences(assessment: Assessment) -> list[str]:
    measured = [wall["name"] for wall in assessment.thickness if wall["result"].get("status") == "below_minimum"]
    warnings = assessment.result["warnings"]
    attacked = [each["component"] for each in warnings if each["code"] == "fitness_for_service_required"]
    expected = [
        each["name"]
        for each in assessment.result["components"]
        if each["probability"]["below_minimum_thickness"] and each["name"] not in measured
    ]
    found = _("Have the fitness for service of {components} assessed now: the measured wall is below its minimum.")
    feared = _("Measure {components} now: at the present rate the wall is already below its minimum.")
    attack = _("Have the fitness for service of {components} assessed now: hydrogen attack has been found.")
    urgent = ((found, measured), (attack, attacked), (feared, expected))
    return [text.format(components=", ".join(names)) for text, names in urgent if names]


def _sentence(assessment: Assessment, deadline: Deadline) -> str:
    result = assessment.result
    values = {"tag": result["name"], "when": _when(assessment, deadline), "date": formats.day(deadline.date)}
    match deadline.basis:
        case "risk" | "mitigation":
            return _risk_sentence(assessment, deadline)
        case "regulation":
            text = _(
                "Carry out the regulatory inspection of {tag} {when}: decree 21-261 allows {months} months at most."
            )
            return text.format(months=result["regulation"]["inspection_interval_months"], **values)
        case "requalification" if cause := result["regulation"].get("requalification_due_basis"):
            return _("Requalify {tag} {when}. {why}").format(why=requalification_reason(cause, deadline.date), **values)
        case "requalification":
            text = _("Requalify {tag} {when}: decree 21-261 allows {years} years at most.")
            if result["regulation"]["requalification_start_basis"] != "last_requalification":
                text = _(
                    "Requalify {tag} {when}: no requalification is on record, and the decree allows {years} years."
                )
            return text.format(years=result["regulation"]["requalification_interval_months"] // 12, **values)
        case "thickness":
            wall = " · ".join(dict.fromkeys([deadline.component, deadline.location]))
            text = _("Measure the thickness of {wall} {when}: that is the limit set by its last readings.")
            return text.format(wall=wall, **values)
        case "first_measurement":
            text = _("Measure the thickness of {component} {when}: it has never been measured.")
            return text.format(component=deadline.component, **values)
        case "maximum_interval":
            return _("Inspect {tag} {when}: the site's longest interval between inspections ends.").format(**values)
    return _("Assess {tag} again {when}: no component passes a target before the plan ends.").format(**values)


def _risk_sentence(assessment: Assessment, deadline: Deadline) -> str:
    result = assessment.result
    component = next(each for each in result["components"] if each["name"] == deadline.component)
    work = ", ".join(
        _("{mechanism} (grade {grade})").format(mechanism=_lower(MECHANISMS[name]), grade=grade.upper())
        for name, grade in component["inspections"].items()
    )
    criterion, passed = component["governing_criterion"], deadline.date <= assessment.rbi_date
    if criterion == "thickness":
        why = (
            _("its predicted wall is already inside the margin above its minimum")
            if passed
            else _("its predicted wall then enters the margin above its minimum")
        )
    else:
        why = _("its {quantity} is already over the target") if passed else _("its {quantity} then passes the target")
    text = _("Inspect {component} for {work} {when}: {why}.")
    if not work or deadline.basis == "mitigation":
        # Damage that no inspection helps outweighs the rest.
        text = _("Lower the risk of {component} {when}: {why}.")
    return text.format(
        component=deadline.component,
        work=work,
        when=_when(assessment, deadline),
        why=why.format(quantity=_lower(CRITERIA[criterion])),
    )


def _when(assessment: Assessment, deadline: Deadline) -> str:
    text = _("by {date}") if deadline.date > assessment.rbi_date else _("now (due {date})")
    return text.format(date=formats.day(deadline.date))


def _lower(label: object) -> str:
    text = str(label)
    return text[:1].lower() + text[1:]
