"""A task in the reader's language: the same words on the page, in the exports and in the PDF."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.tables import heading
from apps.equipment.labels import with_names
from apps.equipment.labels.corrosion import CRACKING
from apps.inspections.labels import GRADES
from apps.inspections.techniques import TECHNIQUES
from apps.plans import labels
from apps.plans.models import Task
from apps.rbi.labels import CRITERIA, RISK_LEVELS
from apps.rbi.remedies import advice
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.effectiveness import techniques_for
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS


class Condition(NamedTuple):
    work: str
    coverage: str


class Option(NamedTuple):
    approach: str
    conditions: list[Condition]
    unverified: bool


@dataclass(frozen=True)
class Wording:
    task: Task

    @property
    def title(self) -> str:
        return str(labels.TASK_KINDS[self.task.kind])

    @property
    def aim(self) -> str:
        """The damage sought and the grade to earn; empty for a task that is not graded."""
        if not self.task.grade:
            return ""
        damage = CRACKING.get(self.task.mechanism) or labels.CRITERIA_TABLES[self.task.criteria_table]
        return _("{damage}, grade {grade}").format(damage=damage, grade=GRADES[self.task.grade])

    @property
    def instruction(self) -> str:
        task = self.task
        if task.kind == "added":
            return task.instructions
        if any(reason["code"] == "attack_found" for reason in task.reasons):
            return str(labels.ATTACK_INSTRUCTION)
        lasting = [each["mechanism"] for each in task.reasons if each["code"] == "no_inspection_credit"]
        return (
            advice(task.criterion, lasting)
            if task.criterion
            else str(labels.INSTRUCTIONS.get(task.duty or task.kind, ""))
        )

    @property
    def all_options(self) -> list[Option]:
        return [
            Option(
                str(labels.APPROACHES[option["approach"]]),
                [Condition(str(labels.MEASURES[each["measure"]]), _coverage(each)) for each in option["conditions"]],
                bool(option["warnings"]),
            )
            for option in self.task.options
        ]

    @property
    def options(self) -> list[Option]:
        """Only the one that the engineer chose, if any."""
        number = self.task.option_number
        return [self.all_options[number - 1]] if number else self.all_options

    @property
    def notes(self) -> list[str]:
        task, notes = self.task, []
        if task.technique:
            notes.append(_("Technique: {technique}.").format(technique=TECHNIQUES[task.technique]))
        if task.instructions and task.kind != "added":
            notes.append(task.instructions)
        if task.options and all(option["approach"] == "intrusive" for option in task.options):
            notes.append(_("No inspection from outside earns this grade: the equipment must be opened."))
        if task.mechanism in CRACKING:
            return notes + _cracking_notes(task)
        if task.grade:
            notes.append(_("Also measure the wall at each location: only a new reading updates the corrosion rate."))
        small = [place["component"] for place in task.places if place["small_bore"]]
        if small and task.kind != "mitigation" and all(each["code"] != "attack_found" for each in task.reasons):
            text = _("Small bore, 50.8 mm nominal or less: measure {components} by profile radiography or micro-probe.")
            notes.append(text.format(components=", ".join(small)))
        return notes

    @property
    def close_look(self) -> str:
        return str(labels.CLOSE_LOOKS.get(self.task.mechanism, ""))

    @property
    def defects(self) -> str:
        return str(labels.DEFECTS.get(self.task.mechanism, ""))

    @property
    def why(self) -> str:
        if self.task.kind == "added":
            return str(self.task.adjustments[0]["reason"])
        return " ".join(
            formats.fill(labels.REASONS[reason["code"]], with_names(reason)) for reason in self.task.reasons
        )

    @property
    def planning(self) -> str:
        """Empty unless the engineer chose a day."""
        task = self.task
        if task.planned_date is None:
            return ""
        if not task.is_planned_late:
            text = _("Planned for {date}.")
        elif task.is_legal:
            text = _("Planned for {date}, which is too late: a legal date cannot be deferred.")
        else:
            text = _("Planned for {date}, which is too late: the due date stands.")
        return text.format(date=formats.day(task.planned_date))

    @property
    def sooner(self) -> str:
        """Empty unless the law or a newer assessment has overtaken the plan's date."""
        task = self.task
        if task.sooner_legal_date:
            text = _("The legal date in force is {date}, earlier than the plan's. It is the one to meet.")
            return text.format(date=formats.day(task.sooner_legal_date))
        if task.is_asked_sooner:
            text = _("The current assessment asks for this work by {date}, earlier than the approved plan.")
            return text.format(date=formats.day(task.reassessed_date))
        return ""

    @property
    def overtaken(self) -> str:
        """Empty unless the thicknesses that an open task quotes may no longer be the latest."""
        plan = self.task.plan
        if not self.task.is_open:
            return ""
        standing = plan.equipment.standing
        if not standing.is_stale and standing.assessment_id == plan.assessment_id:
            return ""
        if standing.has_thin_wall:
            return _(
                "A wall was found below its minimum. Ask the engineer before you start: the figures here are older."
            )
        text = _("The figures here are those of the plan of {date}. The records or the assessment have changed since.")
        return text.format(date=formats.day(plan.assessment.rbi_date))

    @property
    def adjustments(self) -> list[str]:
        task, found = self.task, []
        if task.is_dropped:
            found.append(_("Dropped from the plan."))
        elif task.computed_date:
            text = _("Moved from {computed}, the assessment's date, to {date}.")
            found.append(text.format(computed=formats.day(task.computed_date), date=formats.day(task.due_date)))
        return found + [f"{each['reason']} — {each['user_name']}" for each in task.adjustments]

    @property
    def added_risk(self) -> Json | None:
        return risk_table(self.task.added_risk)

    @property
    def performer(self) -> str:
        return str(labels.PERFORMERS.get(self.task.duty or self.task.kind, labels.INSPECTOR))


def suitable_techniques(mechanism: str, *, magnetic: bool = True) -> str:
    names = [
        f"{TECHNIQUES[code]} ({_('unverified')})" if is_unverified else str(TECHNIQUES[code])
        for code, is_unverified in techniques_for(mechanism, magnetic=magnetic).items()
    ]
    return _("Suitable techniques: {techniques}.").format(techniques=", ".join(names))


def _cracking_notes(task: Task) -> list[str]:
    judged = [
        _("No criteria are supplied for this grade. Agree the coverage with the engineer, who judges the grade."),
        suitable_techniques(task.mechanism),
    ]
    found = _("Report any crack to the engineer at once. Thickness readings earn nothing against cracking.")
    return [found] if task.options else [*judged, found]


def risk_table(risk: Json | None) -> Json | None:
    """An added risk, for templates/plans/added_risk.html."""
    return risk and risk | {"components": [each | {"rows": _risk_rows(each)} for each in risk["components"]]}


def _risk_rows(component: Json) -> list[Json]:
    before, after = component["walls_mm"]
    minimum = component["minimum_thickness_mm"]
    figures = [
        each
        | {
            "label": heading(CRITERIA[each["criterion"]], UPPER_LIMITS[each["criterion"]]),
            "over": each["target"] is not None and each["after"] > each["target"],
        }
        for each in component["figures"]
    ]
    wall = {"label": heading(CRITERIA["thickness"], "thickness_mm"), "before": before, "after": after}
    rows = [*figures, wall | {"target": minimum, "over": after < minimum}]
    levels = dict(zip(("before", "after"), (RISK_LEVELS[each] for each in component["risk_levels"]), strict=True))
    return [
        {"label": _("Risk level"), **levels, "added": formats.BLANK, "target": formats.BLANK, "over": False},
        *(
            row
            | {name: formats.number(row[name]) for name in ("before", "after", "target")}
            | {"added": formats.number(row["after"] - row["before"], 3)}
            for row in rows
        ),
    ]


def _coverage(condition: Json) -> str:
    percent = condition["percent"]
    share = formats.with_unit(str(percent), "%")
    if condition["operator"] == ">":
        return _("more than {share}").format(share=share) if percent else _("any coverage")
    return share if percent == 100 else _("at least {share}").format(share=share)
