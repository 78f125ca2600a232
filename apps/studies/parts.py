"""A result is laid out once, in parts, and shown alike on the page and in the PDF."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from apps.core.grids import Grid


class Tile(NamedTuple):
    """`style` is "alert", "caution" or empty. `address` leads to the working."""

    label: StrOrPromise
    value: StrOrPromise
    note: StrOrPromise = ""
    style: str = ""
    address: str = ""


class Figure(NamedTuple):
    """`svg` comes from `render_chart`. Two that are not wide stand side by side."""

    caption: StrOrPromise
    svg: SafeString
    is_wide: bool = True


@dataclass(frozen=True)
class Part:
    """Shown in the order of its fields. `template` gets `part.context`, for what the others cannot show."""

    title: StrOrPromise = ""
    text: Sequence[StrOrPromise] = ()
    tiles: Sequence[Tile] = ()
    figures: Sequence[Figure] = ()
    grids: Sequence[Grid] = ()
    template: str = ""
    context: Mapping[str, Any] = field(default_factory=dict)
