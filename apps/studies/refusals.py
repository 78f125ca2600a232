"""Why a run was refused: stored as the engine gave it, and worded for each reader at the place to mend it."""

from typing import NamedTuple

from apps.core import formats
from apps.core.display import label_of
from apps.studies.models import Study
from pressureguard.engine import InputError
from pressureguard.engine.inputs import Json

_MOST_KEPT = 20


class Refusal(NamedTuple):
    """`key` is that of a field of the form, or empty."""

    key: str
    label: str
    text: str
    address: str


def stored(error: InputError) -> list[Json]:
    return [
        {"path": list(each.path), "template": each.template, "parameters": dict(each.parameters)}
        for each in error.problems[:_MOST_KEPT]
    ]


def sentence_of(problem: Json) -> str:
    """For a program, which knows the keys."""
    return f"{'.'.join(map(str, problem['path']))} {formats.fill(problem['template'], problem['parameters'])}".strip()


def refusals_of(study: Study) -> list[Refusal]:
    found, fields = [], study.parameter_fields
    for problem in study.refusals:
        place = study.definition.place_of(study, tuple(problem["path"]))
        text = formats.sentence(formats.fill(problem["template"], problem["parameters"]))
        if place.key in fields:
            found.append(Refusal(place.key, place.label or label_of(fields[place.key]), text, ""))
        else:
            found.append(Refusal("", place.label or place.key, text, place.address))
    return found
