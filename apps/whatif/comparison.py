"""What the page that compares two assessments shows."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.tables import heading
from apps.rbi.labels import CRITERIA
from apps.whatif.facts import facts
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS


def criteria(answer: Json) -> list[str]:
    """Those that both assessments hold."""
    return [name for name, key in UPPER_LIMITS.items() if answer["change"][key] is not None]


def common_components(answer: Json) -> list[str]:
    return [name for name in answer["after"]["components"] if name in answer["before"]["components"]]


class Waterfall:
    """One quantity from the earlier assessment to the later: of one component, or with None of the worst."""

    def __init__(self, answer: Json, criterion: str, component: str | None) -> None:
        self.answer, self.key, self.component = answer, UPPER_LIMITS[criterion], component
        self.heading = heading(CRITERIA[criterion], self.key)
        self.before, self.after = self._value(answer["before"]), self._value(answer["after"])
        self.change = self.after - self.before
        self.rows = list(self._rows())

    def _value(self, state: Json) -> float:
        return float((state["components"][self.component] if self.component else state["worst"])[self.key])

    def _rows(self) -> Iterator[Json]:
        states = [self.answer["before"], *(step["state"] for step in self.answer["steps"])]
        values = list(map(self._value, states))
        span = max(values) or 1
        for step, previous, start, end in zip(self.answer["steps"], states, values, values[1:], strict=False):
            state = step["state"]
            told = [fact for cause in step["causes"] for fact in facts(cause["differences"])]
            yield {
                "titles": [title for cause in step["causes"] if (title := self._title(cause))],
                "facts": told,
                "refusals": step["refusals"],
                "change": end - start,
                "signed": signed(end - start),
                "value": end,
                # In whole thousandths, which no language writes with a comma.
                "bar": {
                    "x": round(994 * min(start, end) / span),
                    "width": max(round(994 * abs(end - start) / span), 6),
                },
                "target_date": state["target_date"],
                "next_inspection_date": state["next_inspection_date"],
                "target_moved": state["target_date"] != previous["target_date"],
                "next_moved": state["next_inspection_date"] != previous["next_inspection_date"],
            }

    def _title(self, cause: Json) -> str:
        side = self.answer["before" if cause["kind"] == "software_earlier" else "after"]
        texts = {
            "time": _("The passing of time"),
            "added": _("Component added: {components}"),
            "removed": _("Component removed: {components}"),
            "replaced": _("Component replaced: {components}"),
            "software_earlier": _("Software: this version does not repeat the earlier result, made with {version}"),
            "software_later": _("Software: this version does not repeat the later result, made with {version}"),
        }
        text = texts.get(cause["kind"], "")
        return text.format(components=", ".join(cause["components"]), version=side["software_version"])

    @property
    def signed(self) -> str:
        return signed(self.change)

    @property
    def headline(self) -> str:
        before, after = (formats.quantity(each, self.key) for each in (self.before, self.after))
        text = _("Up from {before} to {after}.") if self.change > 0 else _("Down from {before} to {after}.")
        return (text if before != after else _("Unchanged at {after}.")).format(before=before, after=after)

    @property
    def largest(self) -> str:
        """The cause that moved it furthest."""
        row = max(self.rows, key=lambda each: abs(each["change"]), default=None)
        if not row or not row["change"]:
            return ""
        return ", ".join(row["titles"] or dict.fromkeys(fact.label for fact in row["facts"]))

    def export(self) -> Iterator[list[Any]]:
        yield [_("Step"), _("Cause"), _("Components"), _("Before"), _("After"), _("Change"), self.heading]
        yield [0, _("Earlier assessment"), None, None, None, None, self.before]
        for number, row in enumerate(self.rows, 1):
            lines = [[title, None, None, None] for title in row["titles"]]
            lines += [[each.label, ", ".join(each.components), each.before, each.after] for each in row["facts"]]
            for place, line in enumerate(lines):
                yield [number, *line, *((None, None) if place else (row["change"], row["value"]))]


def signed(change: float) -> str:
    return ("+" if change > 0 else "−" if change < 0 else "") + formats.number(abs(change))
