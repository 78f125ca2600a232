"""Refusals of bad input, kept as data so that a caller can show them in its user's language."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Problem:
    """One offending key. `template` completes a sentence that starts with the key's name."""

    path: KeyPath
    template: str
    parameters: Mapping[str, Any] = field(default_factory=dict)
    component: str | None = None

    @property
    def key(self) -> str:
        return next((part for part in reversed(self.path) if isinstance(part, str)), "input")

    def __str__(self) -> str:
        where = ".".join(map(str, self.path)) or "input"
        if self.component:
            where += f" (component {self.component})"
        shown = {name: f"{value:g}" if isinstance(value, float) else value for name, value in self.parameters.items()}
        return f"{where} {self.template.format(**shown)}"


class InputError(ValueError):
    """The input was refused. `str(error)` names each offending key and says what is allowed."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(key: str | KeyPath, template: str, /, **parameters: Any) -> InputError:
    """The error for one key. Raised inside a model's validator, `key` is relative to that model."""
    return InputError([Problem((key,) if isinstance(key, str) else key, template, parameters)])
