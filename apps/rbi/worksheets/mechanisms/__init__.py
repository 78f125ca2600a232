"""The worksheet of each damage mechanism. A new one is a module, and a line here."""

from collections.abc import Callable
from typing import NamedTuple

from apps.core.worksheet import Writer
from apps.rbi.worksheets.mechanisms import outside, thinning


class Layout(NamedTuple):
    """`write` must define DF_<suffix>, and Δt_<suffix> if the mechanism takes wall.

    Its writer holds the mechanism's result, with its input under "input" and the component's under "component".
    """

    suffix: str
    write: Callable[[Writer, str], None]


LAYOUTS = {
    "thinning": Layout("thin", thinning.write),
    "external_corrosion": Layout("ext", outside.write_bare),
    "cui": Layout("cui", outside.write_insulated),
}
