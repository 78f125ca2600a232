"""What stops a calculation, traced to the record and the field where a person can mend it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from django.apps import apps
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext

from apps.core import formats
from apps.core.display import label_of
from apps.core.records import Record
from apps.equipment.labels import with_names
from apps.equipment.models import Component
from pressureguard.engine import messages
from pressureguard.engine.errors import Problem

# Engine keys whose field is named neither like them nor "<outer key>_<key>".
_FIELD_BY_KEY = {"unit_area_m2": "area_m2", "first_service_date": "in_service_date", "driver": "external_driver"}


@dataclass(frozen=True)
class Obstacle:
    """Holds only JSON values and untranslated text, so that a job can store it for readers of any language.

    With a `field_name`, `template` follows that field's label; without, it is a whole sentence.
    """

    record_type: str
    record_id: int
    record_name: str
    template: str
    field_name: str = ""
    parameters: dict[str, Any] = field(default_factory=dict)
    components: list[str] = field(default_factory=list)
    page: str = "edit"

    @classmethod
    def at(cls, record: Record, field_name: str = "", template: str = messages.REQUIRED, **details: Any) -> "Obstacle":
        return cls(record._meta.label_lower, record.pk, str(record), template, field_name, **details)

    @property
    def model(self) -> Any:
        return apps.get_model(self.record_type)

    @property
    def place(self) -> str:
        return f"{capfirst(self.model._meta.verbose_name)} {self.record_name}"

    @property
    def text(self) -> str:
        message = formats.fill(self.template, with_names(self.parameters))
        if not self.field_name:
            return message
        label = label_of(self.model._meta.get_field(self.field_name))
        return formats.sentence(gettext("{field} {message}").format(field=label, message=message))

    def described(self) -> dict[str, Any]:
        """For a page or the API. `url` is the page on which it is mended."""
        return {
            "record_type": self.record_type,
            "record_id": self.record_id,
            "place": self.place,
            "field": self.field_name or None,
            "components": self.components,
            "message": self.text,
            "url": reverse(f"{self.model.kind_name()}-{self.page}", args=[self.record_id]),
        }


class BlockedError(Exception):
    """The records do not allow the calculation."""

    def __init__(self, obstacles: Iterable[Obstacle]) -> None:
        self.obstacles = merged(obstacles)
        super().__init__(self.obstacles)


def merged(obstacles: Iterable[Obstacle]) -> list[Obstacle]:
    """One line for each thing to mend, naming all the components that it stops."""
    lines: dict[str, Obstacle] = {}
    for obstacle in obstacles:
        key = repr(replace(obstacle, components=[]))
        known = lines[key].components if key in lines else []
        lines[key] = replace(obstacle, components=list(dict.fromkeys(known + obstacle.components)))
    return list(lines.values())


def obstacle_of(problem: Problem, component: Component) -> Obstacle:
    """An engine's refusal of `component`, pointed at the record that states the fact, or that should."""
    records = [component, *component.providers(), component.equipment.unit]
    keys = [part for part in problem.path if isinstance(part, str)]
    names = [_FIELD_BY_KEY.get(problem.key, problem.key), "_".join(keys[-2:]), f"target_{problem.key}"]
    for name in names:
        holders = [record for record in records if any(each.name == name for each in record.stated_fields())]
        if holders:
            record = component.stating(name) or holders[-1]
            named = [problem.component] if problem.component and record != component else []
            return Obstacle.at(record, name, problem.template, parameters=dict(problem.parameters), components=named)
    return Obstacle.at(component, template="{problem}", parameters={"problem": str(problem)})
