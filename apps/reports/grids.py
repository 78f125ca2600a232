"""What documents build their tables from."""

from datetime import date

from apps.core.grids import Column, Grid, Styled, alarm

__all__ = ["Column", "Grid", "Styled", "alarm", "day_of"]


def day_of(iso: str | None) -> date | None:
    return date.fromisoformat(iso) if iso else None
