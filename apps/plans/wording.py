"""A task in the reader's language: the same words on the page, in the exports and in the PDF."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core import formats
from apps.inspections.labels import GRADES
from apps.plans import labels
from apps.plans.models import Task
from apps.rbi.remedies import REMEDIES
from pressureguard.engine.inputs import Json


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
        damage = labels.CRITERIA_TABLES[self.task.criteria_table]
        return _("{damage}, grade {grade}").format(damage=damage, grade=GRADES[self.task.grade])

    @property
    def instruction(self) -> str:
        task = self.task
        return str(REMEDIES[task.criterion] if task.criterion else labels.INSTRUCTIONS.get(task.kind, ""))

    @property
    def options(self) -> list[Option]:
        return [
            Option(
                str(labels.APPROACHES[option["approach"]]),
                [Condition(str(labels.MEASURES[each["measure"]]), _coverage(each)) for each in option["conditions"]],
                bool(option["warnings"]),
            )
            for option in self.task.options
        ]

    @property
    def notes(self) -> list[str]:
        task, notes = self.task, []
        if task.options and all(option["approach"] == "intrusive" for option in task.options):
            notes.append(_("No inspection from outside earns this grade: the equipment must be opened."))
        if task.grade:
            notes.append(_("Also measure the wall at each location: only a new reading updates the corrosion rate."))
        small = [place["component"] for place in task.places if place["small_bore"]]
        if small and task.kind != "mitigation":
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
        return " ".join(formats.fill(labels.REASONS[reason["code"]], reason) for reason in self.task.reasons)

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
    def performer(self) -> str:
        return str(labels.PERFORMERS.get(self.task.kind, labels.INSPECTOR))


def _coverage(condition: Json) -> str:
    percent = condition["percent"]
    share = formats.with_unit(str(percent), "%")
    if condition["operator"] == ">":
        return _("more than {share}").format(share=share) if percent else _("any coverage")
    return share if percent == 100 else _("at least {share}").format(share=share)
