"""The day on which a quantity passes its limit, with the two values that it lies between."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core.equations import Value
from apps.core.units import unit_of
from apps.core.worksheet import Writer

_ROUNDED_DOWN = "d_1 + floor((d_2 − d_1) × ({limit} − q_1) / (q_2 − q_1))"


class Course(NamedTuple):
    """A quantity's values by date, and the symbol of its limit. Only the wall falls towards its limit."""

    name: str
    key: str
    points: Sequence[tuple[str, float]]
    limit: str
    source: str

    @property
    def falls(self) -> bool:
        return self.key == "remaining_thickness_mm"


def write_crossing(w: Writer, course: Course, label: str, symbol: str, day: str | None) -> None:
    """Defines `symbol` as `day`, the engine's date for the crossing, if there is one."""
    limit, sign = float(w.symbols[course.limit].value), -1 if course.falls else 1
    past, within = ("<", "≥") if course.falls else (">", "≤")
    at = f"{symbol}.{course.key}"

    def point(number: int, text: str, position: int) -> None:
        on, value = course.points[position]
        values: dict[str, Value] = {f"d_{number}": on, f"q_{number}": value}
        w.row(f"{at}.{number}", text.format(quantity=course.name), values, course.source, unit_of(course.key))

    excesses = [sign * (value - limit) for _day, value in course.points]
    worst = excesses.index(max(excesses))
    if day is None:
        point(1, _("{quantity}: worst value"), worst)
        w.word(at, label, _("Not within the plan"), when=f"q_1 {within} {course.limit}")
        return
    after = next((position for position, excess in enumerate(excesses) if excess > 0), worst)
    if after == 0:
        point(1, _("{quantity}: first value"), 0)
        w.word(f"{at}.past", _("Against its limit"), _("Already past"), when=f"q_1 {past} {course.limit}")
        w.derived(at, label, f"{symbol} = d_1", value=day)
        return
    point(1, _("{quantity}: last value within the limit"), after - 1)
    point(2, _("{quantity}: first value past it"), after)
    w.derived(at, label, f"{symbol} = {_ROUNDED_DOWN.format(limit=course.limit)}", value=day)
